#include "files/examples.h"

#include "base/json.h"
#include "files/device/bundle.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

static void example_free(gpointer data)
{
    CcdExample *const example = data;

    g_free(example->name);
    g_free(example->device_id);
    g_free(example->title);
    g_free(example);
}

GPtrArray *ccd_examples_list(void)
{
    GPtrArray *const examples = g_ptr_array_new_with_free_func(example_free);
    g_auto(GStrv) names = ccd_bundle_list("examples");

    for (GStrv name = names; *name != NULL; name++) {
        g_autoptr(CcdJsonDocument) document =
            ccd_json_parse(ccd_bundle_text("examples", *name), *name, NULL);
        const CcdJson root = ccd_json_root(document);
        CcdExample *const example = g_new(CcdExample, 1);
        example->name = g_strdup(*name);
        example->device_id = g_strdup(ccd_json_text(ccd_json_member(root, "device")));
        example->title = g_strdup(_(ccd_json_text(ccd_json_member(root, "title"))));
        g_ptr_array_add(examples, example);
    }
    return examples;
}

CcdSetup *ccd_examples_open(const char *name, GError **error)
{
    const char *const text = ccd_bundle_text("examples", name);

    if (text == NULL) {
        g_auto(GStrv) names = ccd_bundle_list("examples");
        ccd_error_unknown_name(error, name, (const char *const *)names,
                               _("there is no example “%s”"), name);
        return NULL;
    }

    CcdSetup *const setup = ccd_settings_file_parse(text, name, NULL, NULL, NULL, error);
    if (setup != NULL) {
        g_autofree char *title = setup->title;
        setup->title = g_strdup(_(title));
    }
    return setup;
}
