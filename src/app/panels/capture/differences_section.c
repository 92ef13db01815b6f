/* The differences in order of time, each at a known or an assumed edge; and what explains them,
 * each cause with its count and its cure. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "base/quantity.h"

static guint count_differences(const CcdCaptureSection *self)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);

    return comparison ? comparison->difference_count : 0;
}

static char *tally_differences(const CcdCaptureSection *self)
{
    if (count_differences(self) == 0)
        return NULL;
    return g_strdup_printf(ccd_open_capture_comparison(self->opened)->cut ? _("The first %u")
                                                                          : "%u",
                           count_differences(self));
}

static CcdItemText describe_difference(const CcdCaptureSection *self, guint index)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);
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

static CcdIndex parameter_of_difference(const CcdComparison *comparison, guint index)
{
    return comparison->differences[index].parameter;
}

static void select_chosen(CcdCaptureSection *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        ccd_item_list_select(self->list, self->state->chosen);
}

static void build_differences(CcdCaptureSection *self)
{
    ccd_capture_section_add_list(self, _("List of differences"));
    ccd_listen(self->opened, "stepped", G_CALLBACK(select_chosen), self);
    g_signal_connect_after(self, "map", G_CALLBACK(select_chosen), NULL);
}

const CcdCaptureSectionKind ccd_differences_section = {
    .title = N_("Differences"),
    .tally = tally_differences,
    .build = build_differences,
    .refresh = select_chosen,
    .count = count_differences,
    .describe = describe_difference,
    .choose = ccd_open_capture_choose,
    .parameter = parameter_of_difference,
};

static guint count_causes(const CcdCaptureSection *self)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);

    return comparison ? comparison->cause_count : 0;
}

static char *tally_causes(const CcdCaptureSection *self)
{
    return count_causes(self) > 0 ? g_strdup_printf("%u", count_causes(self)) : NULL;
}

static CcdItemText describe_cause(const CcdCaptureSection *self, guint index)
{
    const CcdRootCause *cause = &ccd_open_capture_comparison(self->opened)->causes[index];

    return (CcdItemText){g_strdup(cause->message),
                         g_strdup_printf("%s %u", cause->assumed ? "≈" : "✗", cause->count),
                         cause->assumed ? "assumed" : "bad", ccd_capture_name_fields(cause->cure)};
}

static CcdIndex parameter_of_cause(const CcdComparison *comparison, guint index)
{
    return comparison->causes[index].parameter;
}

static void build_causes(CcdCaptureSection *self)
{
    ccd_capture_section_add_list(self, _("List of causes"));
}

const CcdCaptureSectionKind ccd_causes_section = {
    .title = N_("Causes"),
    .tally = tally_causes,
    .build = build_causes,
    .count = count_causes,
    .describe = describe_cause,
    .choose = ccd_open_capture_choose_cause,
    .parameter = parameter_of_cause,
};
