/* Where the capture lies, how fast its crystal runs, and how far an edge may be off. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"

typedef struct {
    CcdCaptureSection parent_instance;
    GtkLabel *facts;
    GtkWidget *entries[CCD_CAPTURE_TIME_COUNT];
    GtkLabel *problem;
} CcdAlignmentSection;

typedef CcdCaptureSectionClass CcdAlignmentSectionClass;
G_DEFINE_FINAL_TYPE(CcdAlignmentSection, ccd_alignment_section, CCD_TYPE_CAPTURE_SECTION)

static char *tally(CcdOpenCapture *opened)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    /* A time that the user gave may be why there is no comparison, so it must stay in reach. */
    for (CcdCaptureTime which = 0; !comparison && which < CCD_CAPTURE_TIME_COUNT; which++) {
        if (ccd_open_capture_state(opened)->times[which])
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

static void on_entered(CcdAlignmentSection *self)
{
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);

    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        GtkWidget *entry = self->entries[which];
        g_autoptr(GError) error = NULL;

        ccd_open_capture_set_time(opened, which, gtk_editable_get_text(GTK_EDITABLE(entry)),
                                  &error);
        ccd_entry_show_problem(entry, self->problem, error ? error->message : NULL);
        if (error)
            return;
    }
}

static void build(CcdCaptureSection *section)
{
    CcdAlignmentSection *self = (CcdAlignmentSection *)section;
    GtkWidget *form = ccd_capture_section_add_form(self);

    self->facts = ccd_box_add(form, ccd_paragraph_new(NULL, NULL));
    self->entries[CCD_CAPTURE_TOLERANCE] = ccd_capture_form_add_entry(
        form, ccd_capture_field_label(CCD_FIELD_TOLERANCE), _("Automatic"));
    self->entries[CCD_CAPTURE_START] = ccd_capture_form_add_entry(
        form, ccd_capture_field_label(CCD_FIELD_START), _("Field:line:clock"));
    self->entries[CCD_CAPTURE_FROM] =
        ccd_capture_form_add_entry(form, ccd_capture_field_label(CCD_FIELD_FROM), _("Its start"));
    self->entries[CCD_CAPTURE_TO] =
        ccd_capture_form_add_entry(form, ccd_capture_field_label(CCD_FIELD_TO), _("Its end"));
    self->problem = ccd_box_add(form, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_text(self->problem, NULL);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        GtkEventController *focus = gtk_event_controller_focus_new();

        g_signal_connect_swapped(self->entries[which], "activate", G_CALLBACK(on_entered), self);
        g_signal_connect_object(focus, "leave", G_CALLBACK(on_entered), self, G_CONNECT_SWAPPED);
        gtk_widget_add_controller(self->entries[which], focus);
    }
}

static char *describe(const CcdComparison *comparison)
{
    g_autofree char *start = ccd_alignment_describe_start(comparison->alignment);
    g_autofree char *crystal = ccd_alignment_describe_crystal(comparison->alignment);
    g_autofree char *tolerance = ccd_format_duration(
        ccd_ticks_to_seconds(comparison->tolerance,
                             ccd_timeline_ticks_per_second(comparison->timeline)),
        3);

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

static void refresh(CcdCaptureSection *section)
{
    CcdAlignmentSection *self = (CcdAlignmentSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);
    g_autofree char *facts = comparison ? describe(comparison) : NULL;

    ccd_label_show_text(self->facts, facts);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        GtkWidget *entry = self->entries[which];
        const char *text = ccd_open_capture_state(opened)->times[which];
        const gboolean typing =
            (gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;

        if (!typing && !gtk_widget_has_css_class(entry, "error"))
            gtk_editable_set_text(GTK_EDITABLE(entry), text ? text : "");
    }
}

static void ccd_alignment_section_class_init(CcdCaptureSectionClass *class)
{
    class->title = N_("Alignment");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_alignment_section_init(G_GNUC_UNUSED CcdAlignmentSection *self)
{
}
