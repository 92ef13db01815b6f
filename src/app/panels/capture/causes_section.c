/* Lists what explains the differences, each cause with its count and its cure. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

typedef struct {
    CcdCaptureSection parent_instance;
    CcdItemList *list;
} CcdCausesSection;

typedef CcdCaptureSectionClass CcdCausesSectionClass;
G_DEFINE_FINAL_TYPE(CcdCausesSection, ccd_causes_section, CCD_TYPE_CAPTURE_SECTION)

static guint count_causes(CcdOpenCapture *opened)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    return comparison ? comparison->cause_count : 0;
}

static char *tally(CcdOpenCapture *opened)
{
    return count_causes(opened) > 0 ? g_strdup_printf("%u", count_causes(opened)) : NULL;
}

static CcdItemText describe(gpointer opened, guint index)
{
    if (index >= count_causes(opened))
        return (CcdItemText){.title = g_strdup("")};

    const CcdRootCause *cause = &ccd_open_capture_comparison(opened)->causes[index];
    return (CcdItemText){g_strdup(cause->message),
                         g_strdup_printf("%s %u", cause->assumed ? "≈" : "✗", cause->count),
                         cause->assumed ? "assumed" : "bad", ccd_capture_name_fields(cause->cure)};
}

static void on_opened(CcdOpenCapture *opened, guint index)
{
    const CcdIndex parameter = ccd_open_capture_comparison(opened)->causes[index].parameter;

    ccd_open_capture_choose_cause(opened, index);
    if (parameter != CCD_NONE)
        ccd_view_state_want_parameter(ccd_open_capture_state(opened)->view, parameter);
}

static void build(CcdCaptureSection *section)
{
    CcdOpenCapture *opened = ccd_capture_section_open_capture(section);
    CcdItemList *list =
        ccd_box_add(section, ccd_item_list_new(_("List of causes"), NULL, describe, opened));

    ((CcdCausesSection *)section)->list = list;
    g_signal_connect_swapped(list, "chosen", G_CALLBACK(ccd_open_capture_choose_cause), opened);
    g_signal_connect_swapped(list, "opened", G_CALLBACK(on_opened), opened);
}

static void refresh(CcdCaptureSection *section)
{
    ccd_item_list_reload(((CcdCausesSection *)section)->list,
                         count_causes(ccd_capture_section_open_capture(section)));
}

static void ccd_causes_section_class_init(CcdCaptureSectionClass *class)
{
    class->title = N_("Causes");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_causes_section_init(G_GNUC_UNUSED CcdCausesSection *self)
{
}
