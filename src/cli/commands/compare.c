#include "base/paths.h"
#include "cli/capture_options.h"
#include "cli/commands/compare_print.h"
#include "cli/job.h"
#include "cli/setup_options.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

typedef struct {
    CcdSetupOptions setup;
    CcdCaptureArguments capture;
    char *other;
    gboolean calibrate;
    gboolean list_all;
    char *output;
} Options;

static void clear_options(Options *options)
{
    ccd_setup_options_clear(&options->setup);
    ccd_capture_arguments_clear(&options->capture);
    g_free(options->other);
    g_free(options->output);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static gboolean parse(Options *options, CcdCall *call, GError **error)
{
    char **const times = options->capture.times;
    const GOptionEntry entries[] = {
        {"with", 'w', 0, G_OPTION_ARG_FILENAME, &options->other,
         N_("Compare with another settings file"), N_("FILE")},
        CCD_CAPTURE_FROM_ENTRY(&options->capture),
        {"to", 0, 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_TO], N_("Compare only up to here"),
         N_("POS")},
        {"tolerance", 't', 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_TOLERANCE],
         N_("How far an edge may be off"), N_("TIME")},
        {"start", 0, 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_START],
         N_("About where the capture starts, if that is ambiguous"), N_("POS")},
        {"list", 0, 0, G_OPTION_ARG_NONE, &options->list_all,
         N_("List every difference, and not only the first few"), NULL},
        CCD_PINS_ENTRY(&options->setup),
        {"calibrate", 0, 0, G_OPTION_ARG_NONE, &options->calibrate,
         N_("Measure the assumed parameters on the capture"), NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
         N_("Save the calibrated settings"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_setup_options_parse(&options->setup, call,
                                 ccd_capture_arguments_entries(&options->capture, entries),
                                 error) ||
        !ccd_capture_arguments_check(&options->capture, call, error))
        return FALSE;
    if ((options->capture.file == NULL) == (options->other == NULL))
        return ccd_call_fail(call, error, _("Give either --capture or --with."));
    if (options->other != NULL && options->calibrate)
        return ccd_call_fail(call, error, _("%s needs --capture."), "--calibrate");
    if (options->other != NULL && options->setup.pins != NULL)
        return ccd_call_fail(call, error, _("%s needs --capture."), "--pins");
    if (options->output != NULL && !options->calibrate)
        return ccd_call_fail(call, error, _("-o needs --calibrate."));
    if (g_strcmp0(options->output, "-") == 0)
        return ccd_call_fail(call, error,
                             _("Standard output has the results, so -o needs a file."));
    return TRUE;
}

static gboolean compare_with_file(const Options *options, const CcdCaptureResults *request,
                                  CcdCall *call, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_settings_file_read(options->other, NULL, call->messages, error);
    const CcdTicks *const end = ccd_capture_results_time(request, CCD_CAPTURE_TO);

    if (setup == NULL)
        return FALSE;
    if (end != NULL && *end == 0)
        return ccd_call_fail(call, error, _("--to must be later than time 0."));

    g_autoptr(CcdTimeline) other = ccd_timeline_new(setup, error);
    if (other == NULL)
        return ccd_option_blame("--with", options->other, error);

    g_autoptr(CcdJob) job = ccd_job_begin();
    g_autoptr(CcdComparison) comparison = ccd_comparison_of_timelines(
        request->model->setup, request->model->timeline, other, end,
        request->times[CCD_CAPTURE_TOLERANCE], ccd_job_progress(job), error);
    if (comparison != NULL)
        ccd_print_comparison(comparison, NULL, options->list_all, call);
    return comparison != NULL;
}

static gboolean check_output(const Options *options, const CcdDevice *device, GError **error)
{
    if (ccd_path_is_same_file(options->capture.file, options->output)) {
        ccd_fail(error, CCD_ERROR_BAD_VALUE, _("that is the capture, which would be lost"));
        return ccd_option_blame("-o", options->output, error);
    }
    return ccd_setup_options_check_output(&options->setup, device, options->output, TRUE, error);
}

static gboolean run(CcdCall *call, GError **error)
{
    g_auto(Options) options = {0};

    if (!parse(&options, call, error))
        return FALSE;

    g_autoptr(CcdModel) model = ccd_setup_options_model(&options.setup, call, NULL, NULL, error);
    g_autoptr(CcdCaptureResults) results =
        model ? ccd_capture_arguments_request(&options.capture, model, error) : NULL;
    if (results == NULL)
        return FALSE;
    if (options.other != NULL)
        return compare_with_file(&options, results, call, error);
    if ((options.output && !check_output(&options, model->setup->device, error)) ||
        !ccd_capture_arguments_run(
            &options.capture, results,
            CCD_CAPTURE_COMPARE | (options.calibrate ? CCD_CAPTURE_CALIBRATE : 0), call, error) ||
        (options.output && !ccd_settings_file_write(results->calibrated, options.output, error)))
        return FALSE;
    ccd_print_comparison(results->comparison, results->calibration, options.list_all, call);
    return TRUE;
}

const CcdCommand ccd_command_compare = {
    .name = "compare",
    .synopsis = N_("[FILE] [OPTION…] --capture FILE | --with FILE"),
    .summary = N_("Hold a capture, or other settings, against the model"),
    .details =
        N_("Channels are matched to pins by name, and the capture may start anywhere in a "
           "frame. Differences are grouped by their causes, and any gives exit status 1. A capture "
           "that shows too little for a verdict gives 2. With --calibrate, the differences "
           "are those that the new values leave."),
    .examples =
        "  ccd-timing export -d cxd2492r --param id_clock=120 --to 2:0:0 -o board.vcd\n"
        "  ccd-timing compare -d cxd2492r --capture board.vcd --calibrate -o measured.json\n"
        "  ccd-timing compare measured.json --capture board.vcd --map WEN= --json\n"
        "  ccd-timing compare -d cxd2492r --param id_clock=120 --with measured.json\n",
    .has_json = TRUE,
    .max_arguments = 1,
    .run = run,
};
