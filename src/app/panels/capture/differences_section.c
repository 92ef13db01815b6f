/* The differences in order of time, each at a known or an assumed edge. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "formats/quantity.h"

typedef struct {
    CcdCaptureSection parent_instance;
    CcdItemList *list;
} CcdDifferencesSection;

typedef CcdCaptureSectionClass CcdDifferencesSectionClass;
G_DEFINE_FINAL_TYPE(CcdDifferencesSection, ccd_differences_section, CCD_TYPE_CAPTURE_SECTION)

static char *tally(CcdStudy *study)
{
    const CcdComparison *comparison = ccd_study_comparison(study);

    if (!comparison || comparison->difference_count == 0)
        return NULL;
    return g_strdup_printf(comparison->cut ? _("The first %u") : "%u",
                           comparison->difference_count);
}

static CcdItemText describe(gpointer self, guint index)
{
    const CcdComparison *comparison = ccd_study_comparison(ccd_capture_section_study(self));
    if (!comparison || index >= comparison->difference_count)
        return (CcdItemText){.title = g_strdup("")};

    const CcdDifference *difference = &comparison->differences[index];
    const CcdDevice *device = ccd_timeline_device(comparison->timeline);
    g_autofree char *place = ccd_format_raster_point(ccd_comparison_place(comparison, difference));
    g_autofree char *what = ccd_difference_describe(difference, comparison->timeline);

    return (CcdItemText){
        g_strdup_printf(_("%s at %s"), device->signals[difference->signal].name, place),
        g_strdup(difference->assumed ? _("≈ Assumed edge") : _("✗ Known edge")),
        difference->assumed ? "assumed" : "bad",
        difference->parameter == CCD_NONE
            ? g_strdup(what)
            : g_strdup_printf("%s · %s", what, device->parameters[difference->parameter].name)};
}

static void on_stepped(CcdDifferencesSection *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        ccd_item_list_select(self->list, ccd_study_chosen(ccd_capture_section_study(self)));
}

static void on_opened(CcdStudy *study, guint index)
{
    const CcdIndex parameter = ccd_study_comparison(study)->differences[index].parameter;

    ccd_study_choose(study, index);
    if (parameter != CCD_NONE)
        ccd_view_state_want_parameter(ccd_study_view(study), parameter);
}

static void build(CcdCaptureSection *section)
{
    CcdDifferencesSection *self = (CcdDifferencesSection *)section;
    CcdStudy *study = ccd_capture_section_study(self);

    self->list =
        ccd_box_add(self, ccd_item_list_new(_("List of differences"), NULL, describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(ccd_study_choose), study);
    g_signal_connect_swapped(self->list, "opened", G_CALLBACK(on_opened), study);
    g_signal_connect_object(study, "stepped", G_CALLBACK(on_stepped), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(on_stepped), NULL);
}

static void refresh(CcdCaptureSection *section)
{
    CcdDifferencesSection *self = (CcdDifferencesSection *)section;
    CcdStudy *study = ccd_capture_section_study(self);
    const CcdComparison *comparison = ccd_study_comparison(study);

    ccd_item_list_reload(self->list, comparison ? comparison->difference_count : 0);
    ccd_item_list_select(self->list, ccd_study_chosen(study));
}

static void ccd_differences_section_class_init(CcdCaptureSectionClass *class)
{
    class->title = N_("Differences");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_differences_section_init(G_GNUC_UNUSED CcdDifferencesSection *self)
{
}
