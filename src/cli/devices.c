#include "cli/print.h"
#include "cli/table.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

static void print_json(CcdCall *call, const GPtrArray *devices)
{
    g_autoptr(CcdJsonWriter) writer = ccd_json_writer_new();

    ccd_json_begin_array(writer, NULL, CCD_JSON_BLOCK);
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = g_ptr_array_index(devices, i);

        ccd_json_begin_object(writer, NULL, CCD_JSON_INLINE);
        ccd_json_write_string(writer, "id", device->id);
        ccd_json_write_string(writer, "name", device->name);
        ccd_json_write_string(writer, "summary", device->summary);
        ccd_json_end(writer);
    }
    ccd_json_end(writer);
    ccd_print_json(call, writer);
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
