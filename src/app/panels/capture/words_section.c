/* The words on the serial wires, their faults, and their replay as events. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "compare/replay.h"
#include "serial/decoding_text.h"
#include "serial/spelling.h"

typedef struct {
    CcdCaptureResults *results;
    CcdDiagnostics *warnings;
    CcdSetup *setup;
} Replay;

typedef struct {
    CcdCaptureSection parent_instance;
    GtkLabel *message;
    CcdItemList *list;
    GtkWidget *foot;
} CcdWordsSection;

typedef CcdCaptureSectionClass CcdWordsSectionClass;
G_DEFINE_FINAL_TYPE(CcdWordsSection, ccd_words_section, CCD_TYPE_CAPTURE_SECTION)

/* NULL unless the wires could be read. */
static const CcdCaptureResults *heard_in(CcdOpenCapture *opened)
{
    const CcdCaptureResults *results = ccd_open_capture_state(opened)->results;

    return results && results->words ? results : NULL;
}

static char *tally(CcdOpenCapture *opened)
{
    const CcdCaptureResults *results = ccd_open_capture_state(opened)->results;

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

    g_autofree char *findings = ccd_capture_findings_tally(results->decoding->diagnostics);
    return g_strdup_printf("%u · %s", results->words->len, findings);
}

/* The findings come first, and then each word. */
static CcdItemText describe(gpointer self, guint index)
{
    const CcdCaptureResults *heard = heard_in(ccd_capture_section_open_capture(self));
    const guint findings = heard ? ccd_diagnostics_length(heard->decoding->diagnostics) : 0;

    if (!heard || index >= findings + heard->words->len)
        return (CcdItemText){.title = g_strdup("")};
    if (index < findings)
        return ccd_capture_finding_item(heard,
                                        ccd_diagnostics_get(heard->decoding->diagnostics, index));

    const CcdDecodedWord *word =
        &g_array_index(heard->decoding->words, CcdDecodedWord, index - findings);
    return (CcdItemText){
        ccd_spell_word(heard->decoding->parameters, word->bit_count, word->bits,
                       CCD_SPELLING_NUMBER),
        ccd_capture_moment_text(heard,
                                g_array_index(heard->words, CcdHeardWord, index - findings).strobe),
        NULL, ccd_format_verdict(heard->decoding, word)};
}

static void on_chosen(CcdOpenCapture *opened, guint index)
{
    const CcdCaptureResults *heard = heard_in(opened);
    const CcdDiagnostics *findings = heard->decoding->diagnostics;
    const guint count = ccd_diagnostics_length(findings);

    if (index >= count)
        ccd_open_capture_go_to(
            opened, g_array_index(heard->words, CcdHeardWord, index - count).strobe, NULL);
    else if (ccd_diagnostics_get(findings, index)->placed)
        ccd_open_capture_go_to(opened, ccd_diagnostics_get(findings, index)->time,
                               ccd_diagnostics_get(findings, index)->signal);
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

    if (!ccd_setup_equal(setup, replay->results->model->setup)) {
        g_set_error_literal(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                            _("The document changed meanwhile. Try again."));
        return FALSE;
    }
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

static void on_replay(CcdWordsSection *self)
{
    Replay *replay = g_new0(Replay, 1);

    replay->results = ccd_capture_results_ref(
        ccd_open_capture_state(ccd_capture_section_open_capture(self))->results);
    replay->warnings = ccd_diagnostics_new();
    ccd_job_run(GTK_WINDOW(ccd_capture_section_window(self)), _("Placing the words…"),
                replay_on_thread, on_replayed, replay);
}

static void build(CcdCaptureSection *section)
{
    CcdWordsSection *self = (CcdWordsSection *)section;

    self->message = ccd_box_add(self, ccd_paragraph_new(NULL, "empty"));
    self->list = ccd_box_add(self, ccd_item_list_new(_("List of words"), NULL, describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(on_chosen),
                             ccd_capture_section_open_capture(self));
    self->foot = ccd_box_add(self, ccd_line_new(8, "panel-foot"));
    ccd_box_add(self->foot,
                ccd_filling_paragraph_new(
                    _("They replace the events for words and for captured pins."), "caption"));
    ccd_box_add(self->foot, ccd_button_new(_("Make Events"), G_CALLBACK(on_replay), self));
}

static void refresh(CcdCaptureSection *section)
{
    CcdWordsSection *self = (CcdWordsSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    const CcdCaptureResults *results = ccd_open_capture_state(opened)->results;
    const CcdCaptureResults *heard = heard_in(opened);
    g_auto(GStrv) notes =
        heard && heard->words->len > 0 ? ccd_decoding_notes(heard->decoding) : NULL;
    g_autofree char *assumed = notes ? g_strjoinv(" ", notes) : NULL;

    ccd_capture_show_message(
        self->message, results && results->words_error ? results->words_error->message : assumed);
    ccd_item_list_reload(self->list, heard ? ccd_diagnostics_length(heard->decoding->diagnostics) +
                                                 heard->words->len
                                           : 0);
    gtk_widget_set_visible(self->foot, results && results->can_replay);
}

static void ccd_words_section_class_init(CcdCaptureSectionClass *class)
{
    class->title = N_("Serial words");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_words_section_init(G_GNUC_UNUSED CcdWordsSection *self)
{
}
