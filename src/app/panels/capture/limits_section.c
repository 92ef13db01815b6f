/* The datasheets' limits and the charge model, on the capture's own edges. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/shell/status_bar.h"
#include "files/catalog.h"

static const CcdDiagnostics *findings(const CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;

    return results && results->verdicts ? results->verdicts->diagnostics : NULL;
}

static guint count(const CcdCaptureSection *self)
{
    return findings(self) ? self->state->results->verdicts->margins->len : 0;
}

static char *tally(const CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;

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
    return ccd_findings_tally(verdicts->diagnostics, FALSE);
}

static CcdItemText describe(const CcdCaptureSection *self, guint index)
{
    return ccd_margin_item(
        &g_array_index(self->state->results->verdicts->margins, CcdMargin, index));
}

static void on_sensor_chosen(CcdCaptureSection *self, G_GNUC_UNUSED GParamSpec *property,
                             GtkDropDown *menu)
{
    const GPtrArray *sensors = self->own; /* As the menu lists them after its first item */
    const guint position = gtk_drop_down_get_selected(menu);

    ccd_open_capture_set_sensor(self->opened, position > 0 ? sensors->pdata[position - 1] : NULL);
}

static GtkWidget *sensor_menu_new(CcdCaptureSection *self)
{
    GtkStringList *names = gtk_string_list_new((const char *[]){_("The part’s own limits"), NULL});
    GPtrArray *sensors = ccd_catalog_list();
    guint position = 0;

    self->own = sensors;
    self->free_own = (GDestroyNotify)g_ptr_array_unref;
    for (guint i = 0; i < sensors->len;) {
        const CcdDevice *device = sensors->pdata[i];
        if (device->kind == CCD_PART_GENERATOR) {
            g_ptr_array_remove_index(sensors, i);
            continue;
        }
        gtk_string_list_take(names, g_strdup_printf(_("Those of the %s too"), device->name));
        i++;
        position = device == self->state->sensor ? i : position;
    }

    GtkWidget *menu = ccd_drop_down_new(names, _("Limits to apply"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(menu), position);
    ccd_listen(menu, "notify::selected", G_CALLBACK(on_sensor_chosen), self);
    return menu;
}

static void build(CcdCaptureSection *self)
{
    if (ccd_view_state_model(self->state->view)->setup->device->kind == CCD_PART_GENERATOR)
        ccd_box_add(ccd_box_add(self, ccd_column_new(0, "capture-form")), sensor_menu_new(self));
    self->message = ccd_box_add(self, ccd_paragraph_new(NULL, "empty"));
    ccd_capture_section_add_list(self, _("List of limits"));
}

static void refresh(CcdCaptureSection *self)
{
    const GError *error = self->state->results ? self->state->results->verdicts_error : NULL;

    ccd_capture_show_message(self->message, error ? error->message : NULL);
}

const CcdCaptureSectionKind ccd_limits_section = {
    .title = N_("Limits and sensor"),
    .tally = tally,
    .build = build,
    .refresh = refresh,
    .findings = findings,
    .count = count,
    .describe = describe,
};
