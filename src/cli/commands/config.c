#include "analysis/sequence/steps.h"
#include "analysis/solver/solution_text.h"
#include "base/quantity.h"
#include "cli/print.h"

#include <glib/gi18n-lib.h>

/* More than a shutter's step of one line makes at usual exposures. */
#define NOTABLE_ERROR 0.05
#define DIGITS 4

static void note_misses(const CcdSetup *setup, const CcdSpan *pictures, CcdCall *call)
{
    const gint64 second =
        ccd_parameters_oscillator_hz(setup->parameters) * CCD_TICKS_PER_OSCILLATOR;

    for (guint i = 0; i < setup->steps->len; i++) {
        const CcdSeconds wanted = g_array_index(setup->steps, CcdSequenceStep, i).exposure;
        const double wanted_s = (double)wanted.numerator / (double)wanted.denominator;
        const double found_s = ccd_ticks_to_seconds(pictures[i].end - pictures[i].start, second);

        if (ABS(found_s - wanted_s) <= NOTABLE_ERROR * wanted_s)
            continue;
        g_autofree char *length = ccd_format_duration(found_s, DIGITS);
        g_autofree char *miss = ccd_format_exposure_error(found_s, wanted_s);
        ccd_diagnostics_warn(call->messages, _("Step %u gets about %s, which is %s."), i + 1,
                             length, miss);
    }
}

static gboolean add_steps(CcdSetup *setup, GStrv texts, CcdCall *call, GError **error)
{
    CcdSpan pictures[CCD_MAX_SEQUENCE_STEPS];

    for (; *texts; texts++) {
        CcdSequenceStep step;

        if (!ccd_sequence_step_parse(*texts, &step, error))
            return ccd_option_blame("--step", *texts, error);
        g_array_append_val(setup->steps, step);
    }
    if (!ccd_sequence_write_events(setup, pictures, error)) {
        g_prefix_error(error, "--step: ");
        return FALSE;
    }
    note_misses(setup, pictures, call);
    return TRUE;
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *output = NULL;
    const char *title = NULL;
    GStrv steps = NULL;
    const GOptionEntry entries[] = {
        {"step", 0, 0, G_OPTION_ARG_STRING_ARRAY, &steps,
         N_("Add a step: preview, focus, still, long or trigger"), N_("KIND[:VALUE]")},
        {"title", 0, 0, G_OPTION_ARG_STRING, &title, N_("Give the settings a title"), N_("TEXT")},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("The file to write, or - for standard output"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    if (!output)
        return ccd_call_fail(call, error, _("Name the file to write with -o."));

    /* Working out the waveform proves that the file will open again. */
    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, NULL, error);

    if (!model || !ccd_call_check_output(call, model->setup->device, output, TRUE, error))
        return FALSE;

    g_autoptr(CcdSetup) setup = ccd_setup_copy(model->setup);

    if (title) {
        g_free(setup->title);
        setup->title = g_strdup(title);
    }
    if (steps) {
        g_clear_pointer(&model, ccd_model_unref);
        model = add_steps(setup, steps, call, error) ? ccd_model_new(setup, NULL, error) : NULL;
        if (!model)
            return FALSE;
    } else if (!ccd_sequence_is_current(setup, NULL)) {
        ccd_diagnostics_warn(call->messages, "%s",
                             _("The events no longer match the steps. They are kept as they are."));
    }
    ccd_print_diagnostics_as_messages(model->diagnostics, call);
    return ccd_settings_file_write(setup, output, error);
}

const CcdCommand ccd_command_config = {
    .name = "config",
    .synopsis = N_("[FILE] [OPTION…] -o FILE"),
    .summary = N_("Save a settings file"),
    .details = N_("The output may be FILE itself. Its events, view and unknown keys are kept. "
                  "--step may be repeated, and writes the events of all the steps afresh. Preview "
                  "and focus take a count of fields, and the others an exposure."),
    .examples = "  ccd-timing config --device cxd2492r --set SMD=1 --set SHD=200 -o camera.json\n"
                "  ccd-timing config camera.json --param 'oscillator_hz=27 MHz' -o camera.json\n"
                "  ccd-timing config -d cxd2492r --step focus:3 --step still:1/60 -o still.json\n",
    .takes = CCD_TAKES_SETUP,
    .max_arguments = 1,
    .run = run,
};
