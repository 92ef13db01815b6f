/* The datasheets' limits and the charge model, on the capture's own edges. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "files/catalog.h"

typedef struct {
    CcdCaptureSection parent_instance;
    GPtrArray *sensors; /* Of CcdDevice, as the menu lists them after its first item */
    GtkLabel *problem;
    CcdItemList *list;
} CcdLimitsSection;

typedef CcdCaptureSectionClass CcdLimitsSectionClass;
G_DEFINE_FINAL_TYPE(CcdLimitsSection, ccd_limits_section, CCD_TYPE_CAPTURE_SECTION)

static const CcdVerdicts *verdicts_of(CcdOpenCapture *opened)
{
    return ccd_open_capture_state(opened)->results
               ? ccd_open_capture_state(opened)->results->verdicts
               : NULL;
}

static char *tally(CcdOpenCapture *opened)
{
    const CcdCaptureResults *results = ccd_open_capture_state(opened)->results;

    if (!results || !results->matching)
        return NULL;

    const CcdVerdicts *verdicts = results->verdicts;
    if (!verdicts)
        return g_strdup(_("Not judged"));

    guint unjudged = 0;
    for (guint i = 0; i < verdicts->margins->len; i++)
        unjudged +=
            g_array_index(verdicts->margins, CcdMargin, i).standing == CCD_STANDING_UNJUDGED;
    /* A tick would claim more than the capture shows. */
    if (unjudged > 0 && ccd_diagnostics_count(verdicts->diagnostics, CCD_SEVERITY_ERROR) == 0)
        return g_strdup_printf(_("Not judged: %u"), unjudged);
    return ccd_capture_findings_tally(verdicts->diagnostics);
}

/* The findings come first, and then each limit. */
static CcdItemText describe(gpointer self, guint index)
{
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    const CcdVerdicts *verdicts = verdicts_of(opened);
    const guint findings = verdicts ? ccd_diagnostics_length(verdicts->diagnostics) : 0;

    if (!verdicts || index >= findings + verdicts->margins->len)
        return (CcdItemText){.title = g_strdup("")};
    if (index >= findings)
        return ccd_margin_item(&g_array_index(verdicts->margins, CcdMargin, index - findings));
    return ccd_capture_finding_item(ccd_open_capture_state(opened)->results,
                                    ccd_diagnostics_get(verdicts->diagnostics, index));
}

static void on_chosen(CcdOpenCapture *opened, guint index)
{
    const CcdDiagnostics *findings = verdicts_of(opened)->diagnostics;
    const CcdDiagnostic *finding =
        index < ccd_diagnostics_length(findings) ? ccd_diagnostics_get(findings, index) : NULL;

    if (finding && finding->placed)
        ccd_open_capture_go_to(opened, finding->time, finding->signal);
}

static void on_sensor_chosen(CcdLimitsSection *self, G_GNUC_UNUSED GParamSpec *property,
                             GtkDropDown *menu)
{
    const guint position = gtk_drop_down_get_selected(menu);

    ccd_open_capture_set_sensor(ccd_capture_section_open_capture(self),
                                position > 0 ? self->sensors->pdata[position - 1] : NULL);
}

static GtkWidget *sensor_menu_new(CcdLimitsSection *self)
{
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    GtkStringList *names = gtk_string_list_new((const char *[]){_("The part’s own limits"), NULL});
    guint position = 0;

    self->sensors = ccd_catalog_list();
    for (guint i = 0; i < self->sensors->len;) {
        const CcdDevice *device = self->sensors->pdata[i];
        if (device->kind == CCD_PART_GENERATOR) {
            g_ptr_array_remove_index(self->sensors, i);
            continue;
        }
        gtk_string_list_take(names, g_strdup_printf(_("Those of the %s too"), device->name));
        i++;
        position = device == ccd_open_capture_state(opened)->sensor ? i : position;
    }

    GtkWidget *menu = ccd_drop_down_new(names, _("Limits to apply"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(menu), position);
    g_signal_connect_object(menu, "notify::selected", G_CALLBACK(on_sensor_chosen), self,
                            G_CONNECT_SWAPPED);
    return menu;
}

static void build(CcdCaptureSection *section)
{
    CcdLimitsSection *self = (CcdLimitsSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);

    if (ccd_view_state_model(ccd_open_capture_state(opened)->view)->setup->device->kind ==
        CCD_PART_GENERATOR)
        ccd_box_add(ccd_box_add(self, ccd_column_new(0, "capture-form")), sensor_menu_new(self));
    self->problem = ccd_box_add(self, ccd_paragraph_new(NULL, "empty"));
    self->list = ccd_box_add(self, ccd_item_list_new(_("List of limits"), NULL, describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(on_chosen), opened);
}

static void refresh(CcdCaptureSection *section)
{
    CcdLimitsSection *self = (CcdLimitsSection *)section;
    CcdOpenCapture *opened = ccd_capture_section_open_capture(self);
    const CcdCaptureResults *results = ccd_open_capture_state(opened)->results;
    const CcdVerdicts *verdicts = verdicts_of(opened);
    const GError *error = results ? results->verdicts_error : NULL;

    ccd_capture_show_message(self->problem, error ? error->message : NULL);
    ccd_item_list_reload(self->list, verdicts ? ccd_diagnostics_length(verdicts->diagnostics) +
                                                    verdicts->margins->len
                                              : 0);
}

static void ccd_limits_section_finalize(GObject *object)
{
    CcdLimitsSection *self = (CcdLimitsSection *)object;

    g_clear_pointer(&self->sensors, g_ptr_array_unref);
    G_OBJECT_CLASS(ccd_limits_section_parent_class)->finalize(object);
}

static void ccd_limits_section_class_init(CcdCaptureSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_limits_section_finalize;
    class->title = N_("Limits and sensor");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_limits_section_init(G_GNUC_UNUSED CcdLimitsSection *self)
{
}
