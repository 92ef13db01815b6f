#include "cli/print.h"
#include "cli/setup_options.h"
#include "cli/words.h"

#include <glib/gi18n-lib.h>

static void print_json(const CcdModel *model, CcdCall *call)
{
    const CcdParameters *const parameters = model->setup->parameters;
    g_autoptr(json_object) json = json_object_new_object();

    json_object *const words = ccd_json_add_array(json, "words");
    for (CcdIndex i = 0; i < model->setup->device->word_count; i++) {
        json_object *const item = ccd_json_add_object(words, NULL);
        ccd_print_word_json(item, parameters, i, ccd_word_encode(parameters, i, model->values));
    }
    ccd_print_word_notes_json(json, parameters);
    ccd_print_json(call, json);
}

static gboolean run(CcdCall *call, GError **error)
{
    g_auto(CcdSetupOptions) options = {0};
    g_autofree char *name = NULL;
    g_autofree char *at = NULL;
    CcdSpelling spelling = CCD_SPELLING_NUMBER;
    const GOptionEntry entries[] = {
        {"spelling", 0, 0, G_OPTION_ARG_STRING, &name,
         N_("hex (default), wire, spi-msb or spi-lsb"), N_("NAME")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Use the settings in force at this position"),
         N_("POS")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_setup_options_parse(&options, call, entries, error))
        return FALSE;
    if (name != NULL && !ccd_spelling_parse(name, &spelling, error))
        return ccd_option_blame("--spelling", name, error);

    g_autoptr(CcdModel) model = ccd_setup_options_model(&options, call, NULL, at, error);
    if (model == NULL || !ccd_word_check_size(model->setup->device, 0, error))
        return FALSE;
    ccd_print_diagnostics_as_messages(model->diagnostics, call);
    if (call->json) {
        print_json(model, call);
        return TRUE;
    }

    g_autofree char *text =
        ccd_spell_settings(model->setup->parameters, model->values, CCD_NONE, spelling);
    g_string_append(call->out, text);
    return TRUE;
}

const CcdCommand ccd_command_encode = {
    .name = "encode",
    .synopsis = N_("[FILE] [OPTION…]"),
    .summary = N_("Print the serial words to send"),
    .details = N_("As numbers, as bits in wire order, or as bytes for an SPI port that shifts the "
                  "MSB or the LSB first. The JSON has all four."),
    .examples =
        "  ccd-timing encode --device cxd2492r --set SMD=1 --set SHD=200 --spelling spi-msb\n",
    .has_json = TRUE,
    .max_arguments = 1,
    .run = run,
};
