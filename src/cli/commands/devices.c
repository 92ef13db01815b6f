#include "cli/print.h"
#include "cli/table.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

static void print_json(CcdCall *call, const GPtrArray *devices)
{
    g_autoptr(json_object) json = json_object_new_array();

    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = g_ptr_array_index(devices, i);
        json_object *const item = ccd_json_add_object(json, NULL);

        ccd_json_add_string(item, "id", device->id);
        ccd_json_add_string(item, "name", device->name);
        ccd_json_add_string(item, "summary", device->summary);
    }
    ccd_print_json(call, json);
}

static void print_table(CcdCall *call, const GPtrArray *devices)
{
    const char *headings[] = {_("ID"), _("Name"), _("What it is")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = g_ptr_array_index(devices, i);

        ccd_table_add(table, device->id, device->name, device->summary);
    }
    ccd_table_append(table, NULL, call->out);
}

static gboolean run(CcdCall *call, GError **error)
{
    if (!ccd_call_parse(call, NULL, NULL, error))
        return FALSE;

    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GPtrArray) problems = ccd_catalog_problems();

    for (guint i = 0; i < problems->len; i++)
        ccd_diagnostics_warn(call->messages, _("this device file is left out: %s"),
                             (const char *)problems->pdata[i]);
    if (call->json)
        print_json(call, devices);
    else
        print_table(call, devices);
    return TRUE;
}

const CcdCommand ccd_command_devices = {
    .name = "devices",
    .synopsis = "[--json]",
    .summary = N_("List the parts"),
    .examples = "  ccd-timing devices\n",
    .has_json = TRUE,
    .run = run,
};
