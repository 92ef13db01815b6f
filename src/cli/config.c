#include "cli/print.h"
#include "cli/setup_options.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

static gboolean run(CcdCall *call, GError **error)
{
    g_auto(CcdSetupOptions) options = {0};
    g_autofree char *output = NULL;
    g_autofree char *title = NULL;
    const GOptionEntry entries[] = {
        {"title", 0, 0, G_OPTION_ARG_STRING, &title, N_("Give the settings a title"), N_("TEXT")},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("The file to write, or - for standard output"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_setup_options_parse(&options, call, entries, error))
        return FALSE;
    if (!output)
        return ccd_call_fail(call, error, _("Name the file to write with -o."));

    /* Working out the waveform proves that the file will open again. */
    g_autoptr(CcdModel) model = ccd_setup_options_model(&options, call, NULL, NULL, error);

    if (!model ||
        !ccd_setup_options_check_output(&options, model->setup->device, output, TRUE, error))
        return FALSE;

    g_autoptr(CcdSetup) setup = ccd_setup_copy(model->setup);

    if (title) {
        g_free(setup->title);
        setup->title = g_steal_pointer(&title);
    }
    ccd_print_diagnostics_as_messages(model->diagnostics, call);
    return ccd_settings_file_write(setup, output, error);
}

const CcdCommand ccd_command_config = {
    .name = "config",
    .synopsis = N_("[FILE] [OPTION…] -o FILE"),
    .summary = N_("Save a settings file"),
    .details = N_("The output may be FILE itself. Its events, view and unknown keys are kept."),
    .examples = "  ccd-timing config --device cxd2492r --set SMD=1 --set SHD=200 -o camera.json\n"
                "  ccd-timing config camera.json --param 'oscillator_hz=27 MHz' -o camera.json\n",
    .max_arguments = 1,
    .run = run,
};
