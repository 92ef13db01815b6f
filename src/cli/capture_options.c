/* The capture that a call names. */
#include "cli/command.h"

static gboolean take_options(const CcdCaptureArguments *arguments, CcdCaptureOptions *options,
                             GError **error)
{
    const char *const given[][2] = {
        {"separator", arguments->separator},
        {"decimal", arguments->decimal},
        {"time-unit", arguments->time_unit},
        {"sample-rate", arguments->sample_rate},
    };

    options->split_vectors = arguments->split_vectors;
    for (gsize i = 0; i < G_N_ELEMENTS(given); i++) {
        if (given[i][1] && !ccd_capture_options_set(options, given[i][0], given[i][1], error))
            return FALSE;
    }
    for (GStrv text = arguments->thresholds; text != NULL && *text != NULL; text++) {
        if (!ccd_capture_options_set(options, "threshold", *text, error))
            return FALSE;
    }
    return TRUE;
}

CcdCapture *ccd_call_read_capture(const CcdCall *call, GError **error)
{
    const char *const path =
        g_str_equal(call->capture.file, "-") ? CCD_STANDARD_INPUT : call->capture.file;
    g_auto(CcdCaptureOptions) options = {0};

    if (!take_options(&call->capture, &options, error))
        return NULL;

    g_autoptr(CcdJob) job = ccd_job_begin();
    return ccd_capture_read(path, &options, ccd_job_progress(job), error);
}

CcdCaptureResults *ccd_call_request(const CcdCall *call, CcdModel *model, GError **error)
{
    static const char *const names[CCD_CAPTURE_TIME_COUNT] = {"--tolerance", "--start", "--from",
                                                              "--to"};
    const CcdCaptureArguments *const arguments = &call->capture;

    if (model == NULL)
        return NULL;

    g_autoptr(CcdCaptureResults) results = ccd_capture_results_new(model);
    results->maps = g_strdupv(arguments->maps);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        if (!ccd_capture_results_set_time(results, which, arguments->times[which], error)) {
            ccd_option_blame(names[which], arguments->times[which], error);
            return NULL;
        }
    }
    return g_steal_pointer(&results);
}

gboolean ccd_call_run_capture(CcdCall *call, CcdCaptureResults *results, CcdCaptureSteps steps,
                              GError **error)
{
    results->capture = ccd_call_read_capture(call, error);
    if (results->capture == NULL)
        return FALSE;

    g_autoptr(CcdJob) job = ccd_job_begin();
    ccd_capture_results_run(results, steps, ccd_job_progress(job));
    ccd_diagnostics_merge(call->messages, results->warnings);

    const GError *const failure = results->error ? results->error : results->verdicts_error;
    if (failure != NULL)
        g_propagate_error(error, g_error_copy(failure));
    return failure == NULL;
}
