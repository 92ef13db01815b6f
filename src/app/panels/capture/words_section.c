/* The words on the serial wires, their faults, and their replay as events. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/shell/status_bar.h"
#include "app/widgets/job.h"
#include "compare/replay.h"
#include "serial/decoding.h"
#include "serial/spelling.h"

typedef struct {
    CcdCaptureResults *results;
    CcdDiagnostics *warnings;
    CcdSetup *setup;
} Replay;

/* NULL unless the wires could be read. */
static const CcdDiagnostics *findings(const CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;

    return results && results->words ? results->decoding->diagnostics : NULL;
}

static guint count(const CcdCaptureSection *self)
{
    return findings(self) ? self->state->results->words->len : 0;
}

static char *tally(const CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;

    if (!results)
        return NULL;
    if (results->can_replay && (!results->words || results->words->len == 0))
        return g_strdup(_("Input pins only"));
    if (!results->decoding)
        return NULL;
    if (!results->words)
        return g_strdup(_("Not captured"));
    if (results->words->len == 0)
        return g_strdup(_("None"));

    g_autofree char *faults = ccd_findings_tally(results->decoding->diagnostics, FALSE);
    return g_strdup_printf("%u · %s", results->words->len, faults);
}

static CcdItemText describe(const CcdCaptureSection *self, guint index)
{
    const CcdCaptureResults *heard = self->state->results;
    const CcdDecodedWord *word = &g_array_index(heard->decoding->words, CcdDecodedWord, index);

    return (CcdItemText){
        ccd_spell_word(heard->decoding->parameters, word->bit_count, word->bits,
                       CCD_SPELLING_NUMBER),
        ccd_capture_moment_text(heard, g_array_index(heard->words, CcdHeardWord, index).strobe),
        NULL, ccd_format_verdict(heard->decoding, word)};
}

static void choose(CcdOpenCapture *opened, guint index)
{
    const GArray *words = ccd_open_capture_state(opened)->results->words;

    ccd_open_capture_go_to(opened, g_array_index(words, CcdHeardWord, index).strobe, NULL);
}

static gboolean replay_on_thread(gpointer data, const CcdProgress *progress, GError **error)
{
    Replay *replay = data;
    const CcdCaptureResults *heard = replay->results;
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(CcdHeardWord));

    replay->setup =
        ccd_replay_words(heard->model->setup, heard->matching, heard->words ? heard->words : none,
                         replay->warnings, progress, error);
    return replay->setup != NULL;
}

static gboolean take_events(CcdSetup *setup, gconstpointer data, GError **error)
{
    const Replay *replay = data;

    if (!ccd_setup_equal(setup, replay->results->model->setup))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("The document changed meanwhile. Try again."));
    g_ptr_array_unref(setup->events);
    setup->events = g_ptr_array_ref(replay->setup->events);
    return TRUE;
}

static void on_replayed(GtkWindow *window, gpointer data, const GError *error)
{
    g_autofree Replay *replay = data;
    g_autoptr(GError) refusal = error ? g_error_copy(error) : NULL;

    if (gtk_widget_get_visible(GTK_WIDGET(window))) {
        if (!error && ccd_document_edit(ccd_window_document(CCD_WINDOW(window)), take_events,
                                        replay, &refusal)) {
            ccd_window_show_warnings(CCD_WINDOW(window), replay->warnings);
            ccd_window_confirm(CCD_WINDOW(window), _("The events now replay the capture"));
        } else if (!g_error_matches(refusal, CCD_ERROR, CCD_ERROR_CANCELLED)) {
            ccd_alert_show(window, _("No events were made"), refusal->message);
        }
    }
    g_clear_pointer(&replay->setup, ccd_setup_free);
    ccd_diagnostics_free(replay->warnings);
    ccd_capture_results_unref(replay->results);
}

static void on_replay(CcdCaptureSection *self)
{
    Replay *replay = g_new0(Replay, 1);

    replay->results = ccd_capture_results_ref(self->state->results);
    replay->warnings = ccd_diagnostics_new();
    ccd_job_run(GTK_WINDOW(ccd_capture_section_window(self)), _("Placing the words…"),
                replay_on_thread, on_replayed, replay);
}

static void build(CcdCaptureSection *self)
{
    self->message = ccd_box_add(self, ccd_paragraph_new(NULL, "empty"));
    ccd_capture_section_add_list(self, _("List of words"));

    GtkWidget *foot = ccd_box_add(self, ccd_line_new(8, "panel-foot"));
    ccd_box_add(foot,
                ccd_filling_paragraph_new(
                    _("They replace the events for words and for captured pins."), "caption"));
    ccd_box_add(foot, ccd_button_new(_("Make Events"), G_CALLBACK(on_replay), self));
}

static void refresh(CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;
    g_auto(GStrv) notes = results && count(self) > 0 ? ccd_decoding_notes(results->decoding) : NULL;
    g_autofree char *assumed = notes ? g_strjoinv(" ", notes) : NULL;
    GtkWidget *foot = gtk_widget_get_last_child(GTK_WIDGET(self));

    ccd_capture_show_message(
        self->message, results && results->words_error ? results->words_error->message : assumed);
    gtk_widget_set_visible(foot, results && results->can_replay);
}

const CcdCaptureSectionKind ccd_words_section = {
    .title = N_("Serial words"),
    .tally = tally,
    .build = build,
    .refresh = refresh,
    .findings = findings,
    .count = count,
    .describe = describe,
    .choose = choose,
};
