/* The differences in order of time, each at a known or an assumed edge. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"

typedef struct {
    CcdCaptureSection parent_instance;
    CcdItemList *list;
} CcdDifferencesSection;

typedef CcdCaptureSectionClass CcdDifferencesSectionClass;
G_DEFINE_FINAL_TYPE(CcdDifferencesSection, ccd_differences_section, CCD_TYPE_CAPTURE_SECTION)

static char *tally(CcdOpenCapture *opened)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    if (!comparison || comparison->difference_count == 0)
        return NULL;
    return g_strdup_printf(comparison->cut ? _("The first %u") : "%u",
                           comparison->difference_count);
}

static CcdItemText describe(gpointer self, guint index)
{
    const CcdComparison *comparison =
        ccd_open_capture_comparison(ccd_capture_section_open_capture(self));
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
        ccd_item_list_select(
            self->list, ccd_open_capture_state(ccd_capture_section_open_capture(self))->chosen);
}

static void on_opened(CcdOpenCapture *opened, guint index)
{
    const CcdIndex parameter = ccd_open_capture_comparison(opened)->differences[index].parameter;

    ccd_open_capture_choose(opened, index);
    if (parameter != CCD_NONE)
        ccd_view_state_want_parameter(ccd_open_capture_state(opened)->view, parameter);
}

static void build(CcdCaptureSection *section)
{
    CcdDifferencesSection *self = (CcdDifferencesSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);

    self->list =
        ccd_box_add(self, ccd_item_list_new(_("List of differences"), NULL, describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(ccd_open_capture_choose), opened);
    g_signal_connect_swapped(self->list, "opened", G_CALLBACK(on_opened), opened);
    g_signal_connect_object(opened, "stepped", G_CALLBACK(on_stepped), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(on_stepped), NULL);
}

static void refresh(CcdCaptureSection *section)
{
    CcdDifferencesSection *self = (CcdDifferencesSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    ccd_item_list_reload(self->list, comparison ? comparison->difference_count : 0);
    ccd_item_list_select(self->list, ccd_open_capture_state(opened)->chosen);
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
