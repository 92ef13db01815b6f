#include "cli/commands/describe.h"

#include "cli/print.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

static gboolean run(CcdCall *call, GError **error)
{
    if (!ccd_call_parse(call, NULL, NULL, error))
        return FALSE;
    if (!call->arguments[0])
        return ccd_call_fail(call, error, _("Name a part. “ccd-timing devices” lists them."));

    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(call->arguments[0], error);

    if (!device)
        return FALSE;

    g_autoptr(CcdParameters) parameters = ccd_parameters_new(device);

    if (call->json) {
        g_autoptr(json_object) json = json_object_new_object();

        ccd_describe_json(parameters, json);
        ccd_print_json(call, json);
    } else {
        ccd_describe_text(parameters, call->out);
    }
    return TRUE;
}

const CcdCommand ccd_command_describe = {
    .name = "describe",
    .synopsis = "ID [--json]",
    .summary = N_("List a part’s pins, signals, words, settings, parameters and charts"),
    .examples = "  ccd-timing describe cxd2492r\n",
    .has_json = TRUE,
    .max_arguments = 1,
    .run = run,
};
