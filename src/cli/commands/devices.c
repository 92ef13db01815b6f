#include "cli/print.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

static gboolean run(CcdCall *call, GError **error)
{
    if (!ccd_call_parse(call, NULL, error))
        return FALSE;

    const char *headings[] = {_("ID"), _("Name"), _("What it is")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GPtrArray) problems = ccd_catalog_problems();

    for (guint i = 0; i < problems->len; i++)
        ccd_diagnostics_warn(call->messages, _("this device file is left out: %s"),
                             (const char *)problems->pdata[i]);
    if (call->json) {
        json_object_put(call->json);
        call->json = json_object_new_array();
    }
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = g_ptr_array_index(devices, i);

        if (call->json) {
            json_object *const item = ccd_json_add_object(call->json, NULL);
            ccd_json_add_string(item, "id", device->id);
            ccd_json_add_string(item, "name", device->name);
            ccd_json_add_string(item, "summary", device->summary);
        } else {
            ccd_table_add(table, device->id, device->name, device->summary);
        }
    }
    ccd_table_append(table, NULL, call->out);
    return TRUE;
}

const CcdCommand ccd_command_devices = {
    .name = "devices",
    .synopsis = "[--json]",
    .summary = N_("List the parts"),
    .examples = "  ccd-timing devices\n",
    .takes = CCD_TAKES_JSON,
    .run = run,
};
