#include "base/quantity.h"
#include "cli/capture_options.h"
#include "cli/compare_print.h"
#include "cli/job.h"
#include "cli/setup_options.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

typedef struct {
    CcdSetupOptions setup;
    CcdCaptureArguments capture;
    char *other;
    char *tolerance;
    char *start;
    char *to;
    gboolean calibrate;
    char *output;
} Options;

static void clear_options(Options *options)
{
    ccd_setup_options_clear(&options->setup);
    ccd_capture_arguments_clear(&options->capture);
    g_free(options->other);
    g_free(options->tolerance);
    g_free(options->start);
    g_free(options->to);
    g_free(options->output);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static gboolean parse(Options *options, CcdCall *call, GError **error)
{
    const GOptionEntry entries[] = {
        {"with", 'w', 0, G_OPTION_ARG_FILENAME, &options->other,
         N_("Compare with another settings file"), N_("FILE")},
        {"to", 0, 0, G_OPTION_ARG_STRING, &options->to, N_("With --with: stop at this position"),
         N_("POS")},
        {"tolerance", 't', 0, G_OPTION_ARG_STRING, &options->tolerance,
         N_("How far an edge may be off"), N_("TIME")},
        {"start", 0, 0, G_OPTION_ARG_STRING, &options->start,
         N_("About where the capture starts, if that is ambiguous"), N_("POS")},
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
    if (options->other != NULL && (options->calibrate || options->start != NULL))
        return ccd_call_fail(call, error, _("%s needs --capture."),
                             options->calibrate ? "--calibrate" : "--start");
    if (options->other == NULL && options->to != NULL)
        return ccd_call_fail(call, error, _("--to needs --with: a capture is compared whole."));
    if (options->output != NULL && !options->calibrate)
        return ccd_call_fail(call, error, _("-o needs --calibrate."));
    if (g_strcmp0(options->output, "-") == 0)
        return ccd_call_fail(call, error,
                             _("Standard output has the results, so -o needs a file."));
    return TRUE;
}

static gboolean compare_with_file(const Options *options, const CcdModel *model, CcdTicks tolerance,
                                  CcdCall *call, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_settings_file_read(options->other, NULL, call->messages, error);
    CcdTicks end = 1;

    if (setup == NULL || !ccd_option_position("--to", options->to, model->timeline, &end, error))
        return FALSE;
    if (end <= 0)
        return ccd_call_fail(call, error, _("--to must be later than time 0."));

    g_autoptr(CcdTimeline) other = ccd_timeline_new(setup, error);
    if (other == NULL)
        return ccd_option_blame("--with", options->other, error);

    g_autoptr(CcdJob) job = ccd_job_begin();
    g_autoptr(CcdComparison) comparison = ccd_comparison_of_timelines(
        model->timeline, other, options->to ? &end : NULL, tolerance, ccd_job_progress(job), error);
    if (comparison != NULL)
        ccd_print_comparison(comparison, NULL, call);
    return comparison != NULL;
}

static gboolean check_output(const Options *options, const CcdDevice *device, GError **error)
{
    GStatBuf capture;
    GStatBuf output;

    if (g_stat(options->capture.file, &capture) == 0 && g_stat(options->output, &output) == 0 &&
        capture.st_dev == output.st_dev && capture.st_ino == output.st_ino) {
        g_set_error_literal(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                            _("that is the capture, which would be lost"));
        return ccd_option_blame("-o", options->output, error);
    }
    return ccd_setup_options_check_output(&options->setup, device, options->output, TRUE, error);
}

static gboolean compare_with_capture(const Options *options, const CcdModel *model,
                                     CcdTicks tolerance, CcdCall *call, GError **error)
{
    const CcdDevice *const device = model->setup->device;
    CcdTicks given = 0;
    const CcdTicks *const start = options->start != NULL ? &given : NULL;

    if (!ccd_option_position("--start", options->start, model->timeline, &given, error) ||
        (options->output != NULL && !check_output(options, device, error)))
        return FALSE;

    g_autoptr(CcdMatching) matching =
        ccd_capture_arguments_match(&options->capture, call, device, error);
    if (matching == NULL)
        return FALSE;

    g_autoptr(CcdJob) job = ccd_job_begin();
    const CcdProgress *const progress = ccd_job_progress(job);
    g_autoptr(CcdCalibration) calibration = NULL;
    g_autoptr(CcdSetup) setup = NULL;
    if (options->calibrate) {
        calibration = ccd_calibration_new(matching, model->setup, start, progress, error);
        setup = calibration ? ccd_calibration_apply(calibration, model->setup, NULL, error) : NULL;
        if (setup == NULL)
            return FALSE;
    }

    g_autoptr(CcdTimeline) timeline =
        setup ? ccd_timeline_new(setup, error) : ccd_timeline_ref(model->timeline);
    g_autoptr(CcdAlignment) alignment =
        timeline ? ccd_alignment_new_near(matching, timeline, start, progress, error) : NULL;
    g_autoptr(CcdComparison) comparison =
        alignment ? ccd_comparison_of_capture(alignment, tolerance, FALSE, progress, error) : NULL;
    if (comparison == NULL ||
        (options->output != NULL && !ccd_settings_file_write(setup, options->output, error)))
        return FALSE;
    ccd_print_comparison(comparison, calibration, call);
    return TRUE;
}

static gboolean run(CcdCall *call, GError **error)
{
    g_auto(Options) options = {0};
    CcdTicks tolerance = CCD_DEFAULT_TOLERANCE;

    if (!parse(&options, call, error))
        return FALSE;

    g_autoptr(CcdModel) model = ccd_setup_options_model(&options.setup, call, NULL, NULL, error);
    if (model == NULL)
        return FALSE;
    if (options.tolerance != NULL &&
        !ccd_tolerance_parse(options.tolerance, model->timeline, &tolerance, error))
        return ccd_option_blame("--tolerance", options.tolerance, error);
    return options.other != NULL ? compare_with_file(&options, model, tolerance, call, error)
                                 : compare_with_capture(&options, model, tolerance, call, error);
}

const CcdCommand ccd_command_compare = {
    .name = "compare",
    .synopsis = N_("[FILE] [OPTION…] --capture FILE | --with FILE"),
    .summary = N_("Hold a capture, or other settings, against the model"),
    .details = N_("Channels are matched to pins by name, and the capture may start anywhere in a "
                  "frame. Any difference gives exit status 1. With --calibrate, the differences "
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
