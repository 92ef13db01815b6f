/* Where the capture lies, how fast its crystal runs, and how far an edge may be off. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "base/quantity.h"

static const struct {
    CcdCaptureField field;
    const char *placeholder;
} times[CCD_CAPTURE_TIME_COUNT] = {
    [CCD_CAPTURE_TOLERANCE] = {CCD_FIELD_TOLERANCE, N_("Automatic")},
    [CCD_CAPTURE_START] = {CCD_FIELD_START, N_("Field:line:clock")},
    [CCD_CAPTURE_FROM] = {CCD_FIELD_FROM, N_("Its start")},
    [CCD_CAPTURE_TO] = {CCD_FIELD_TO, N_("Its end")},
};

typedef struct {
    GtkLabel *facts;
    GtkWidget *entries[CCD_CAPTURE_TIME_COUNT];
} Form;

static char *tally(const CcdCaptureSection *self)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);

    /* A time that the user gave may be why there is no comparison, so it must stay in reach. */
    for (CcdCaptureTime which = 0; !comparison && which < CCD_CAPTURE_TIME_COUNT; which++) {
        if (self->state->times[which])
            return g_strdup("");
    }
    if (!comparison)
        return NULL;
    if (ccd_alignment_is_ambiguous(comparison->alignment))
        return g_strdup(_("⚠ Ambiguous"));

    g_autofree char *start = ccd_format_raster_point(
        ccd_comparison_point(comparison, comparison->alignment->span.start, TRUE));
    return g_strdup_printf(_("From %s"), start);
}

static void on_entered(CcdCaptureSection *self)
{
    Form *form = self->own;

    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        GtkWidget *entry = form->entries[which];
        g_autoptr(GError) error = NULL;

        ccd_open_capture_set_time(self->opened, which, gtk_editable_get_text(GTK_EDITABLE(entry)),
                                  &error);
        ccd_entry_show_problem(entry, self->message, error ? error->message : NULL);
        if (error)
            return;
    }
}

static void build(CcdCaptureSection *self)
{
    Form *form = self->own = g_new0(Form, 1);
    GtkWidget *column = ccd_capture_section_add_form(self);

    form->facts = ccd_box_add(column, ccd_paragraph_new(NULL, NULL));
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        form->entries[which] =
            ccd_capture_form_add_entry(column, times[which].field, _(times[which].placeholder));
        ccd_entry_on_done(form->entries[which], G_CALLBACK(on_entered), self);
    }
    self->message = ccd_box_add(column, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_text(self->message, NULL);
}

static char *describe(const CcdComparison *comparison)
{
    g_autofree char *start = ccd_alignment_describe_start(comparison->alignment);
    g_autofree char *crystal = ccd_alignment_describe_crystal(comparison->alignment);
    g_autofree char *tolerance =
        ccd_format_duration(ccd_timeline_seconds(comparison->timeline, comparison->tolerance), 3);

    GString *const text = g_string_new(NULL);

    g_string_printf(text, _("Starts at %s\nCrystal: %s\nAn edge may be %s off"), start, crystal,
                    tolerance);
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *signal = &comparison->signals[i];
        g_autofree char *delay = ccd_comparison_describe_delay(comparison, signal);

        if (delay)
            g_string_append_printf(
                text, _("\nSteady delay of %s: %s"),
                ccd_timeline_device(comparison->timeline)->signals[signal->signal].name, delay);
    }
    return g_string_free(text, FALSE);
}

static void refresh(CcdCaptureSection *self)
{
    Form *form = self->own;
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);
    g_autofree char *facts = comparison ? describe(comparison) : NULL;

    ccd_label_show_text(form->facts, facts);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        GtkWidget *entry = form->entries[which];
        const char *text = self->state->times[which];
        const gboolean typing =
            (gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;

        if (!typing && !gtk_widget_has_css_class(entry, "error"))
            gtk_editable_set_text(GTK_EDITABLE(entry), text ? text : "");
    }
}

const CcdCaptureSectionKind ccd_alignment_section = {
    .title = N_("Alignment"), .tally = tally, .build = build, .refresh = refresh};
