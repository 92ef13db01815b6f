#include "compare/capture_results.h"

#include "base/quantity.h"
#include "compare/replay.h"

#include <glib/gi18n-lib.h>

CcdCaptureResults *ccd_capture_results_new(CcdModel *model)
{
    CcdCaptureResults *self = g_atomic_rc_box_new0(CcdCaptureResults);

    self->model = ccd_model_ref(model);
    self->warnings = ccd_diagnostics_new();
    return self;
}

gboolean ccd_capture_results_set_time(CcdCaptureResults *self, CcdCaptureTime which,
                                      const char *text, GError **error)
{
    CcdPosition position = {.kind = CCD_POSITION_TIME};

    if (text == NULL)
        return TRUE;
    if (!(which == CCD_CAPTURE_TOLERANCE ? ccd_seconds_parse(text, &position.seconds, error)
                                         : ccd_position_parse(text, &position, error)) ||
        !ccd_timeline_resolve(self->model->timeline, &position, &self->times[which], error))
        return FALSE;
    self->has_time[which] = which == CCD_CAPTURE_START || self->times[which] >= 0;
    if (!self->has_time[which])
        ccd_fail(error, CCD_ERROR_BAD_VALUE, _("it cannot be negative"));
    return self->has_time[which];
}

const CcdTicks *ccd_capture_results_time(const CcdCaptureResults *self, CcdCaptureTime which)
{
    return self->has_time[which] ? &self->times[which] : NULL;
}

static CcdTicks in_capture(const CcdCaptureResults *self, CcdCaptureTime which)
{
    const CcdCapture *const capture = self->capture;

    return capture->span.start + MIN(ccd_scale(self->times[which], capture->ticks_per_second,
                                               self->model->figures.ticks_per_second),
                                     capture->span.end - capture->span.start + 1);
}

static gboolean match(CcdCaptureResults *self)
{
    const CcdCapture *const capture = self->capture;
    const CcdSpan span = {in_capture(self, CCD_CAPTURE_FROM),
                          self->has_time[CCD_CAPTURE_TO] ? in_capture(self, CCD_CAPTURE_TO) - 1
                                                         : capture->span.end};

    if (span.end <= span.start && capture->span.end > capture->span.start) {
        g_autofree char *length = ccd_format_duration(ccd_capture_duration_s(capture), 4);
        return ccd_fail(
            &self->error, CCD_ERROR_BAD_VALUE, _("%s leaves nothing of %s, which lasts %s."),
            self->times[CCD_CAPTURE_FROM] > 0 ? "--from" : "--to", capture->name, length);
    }
    self->matching = ccd_matching_new(capture, span, self->model->setup->device,
                                      (const char *const *)self->maps, &self->error);
    if (self->matching != NULL)
        ccd_diagnostics_merge(self->warnings, self->matching->warnings);
    return self->matching != NULL;
}

static void calibrate(CcdCaptureResults *self, const CcdProgress *progress)
{
    const CcdSetup *const setup = self->model->setup;

    self->calibration = ccd_calibration_new(self->matching, setup,
                                            ccd_capture_results_time(self, CCD_CAPTURE_START),
                                            progress, &self->error);
    if (self->calibration == NULL)
        return;
    ccd_diagnostics_merge(self->warnings, self->calibration->warnings);
    self->calibrated = ccd_calibration_apply(self->calibration, setup, NULL, &self->error);
}

static void compare(CcdCaptureResults *self, gboolean with_traces, const CcdProgress *progress)
{
    const CcdProgress quiet = {.cancellable = progress->cancellable};
    g_autoptr(CcdTimeline) timeline = self->calibrated != NULL
                                          ? ccd_timeline_new(self->calibrated, NULL)
                                          : ccd_timeline_ref(self->model->timeline);
    g_autoptr(CcdAlignment) alignment = ccd_alignment_new_near(
        self->matching, timeline, ccd_capture_results_time(self, CCD_CAPTURE_START), &quiet,
        &self->error);

    if (alignment != NULL)
        self->comparison = ccd_comparison_of_capture(
            alignment, self->calibrated ? self->calibrated : self->model->setup,
            ccd_capture_results_time(self, CCD_CAPTURE_TOLERANCE), with_traces, progress,
            &self->error);
    if (self->comparison != NULL)
        ccd_diagnostics_merge(self->warnings, self->comparison->warnings);
}

static void decode(CcdCaptureResults *self, const CcdProgress *progress)
{
    self->decoding = ccd_decoding_new(self->model->setup);
    self->words = ccd_capture_listen(self->matching, self->serial_edge, self->decoding, progress,
                                     &self->words_error);
}

void ccd_capture_results_run(CcdCaptureResults *self, CcdCaptureSteps steps,
                             const CcdProgress *progress)
{
    const double share = 1.0 / MAX(__builtin_popcount(steps & ~(guint)CCD_CAPTURE_TRACES), 1);
    double done = 0;

    ccd_diagnostics_merge(self->warnings, self->capture->warnings);
    if (!match(self))
        return;
    for (guint step = CCD_CAPTURE_CALIBRATE; step <= CCD_CAPTURE_MEASURE; step <<= 1) {
        if (!(steps & step))
            continue;

        const CcdProgress *const part = CCD_PROGRESS_PART(progress, done, done + share);
        if (step == CCD_CAPTURE_CALIBRATE)
            calibrate(self, part);
        else if (step == CCD_CAPTURE_COMPARE && self->error == NULL)
            compare(self, (steps & CCD_CAPTURE_TRACES) != 0, part);
        else if (step == CCD_CAPTURE_DECODE)
            decode(self, part);
        else if (step == CCD_CAPTURE_CHECK)
            self->verdicts = ccd_check_capture(self->matching, self->model, self->sensor, part,
                                               &self->verdicts_error);
        else if (step == CCD_CAPTURE_MEASURE && self->error == NULL)
            self->figures =
                ccd_capture_figures_new(self->matching, self->model, self->warnings, &self->error);
        done += share;
    }
    self->can_replay =
        (self->words && self->words->len > 0) || ccd_replay_has_only_pins(self->matching);
}

static void clear_results(gpointer data)
{
    CcdCaptureResults *self = data;

    g_clear_pointer(&self->calibration, ccd_calibration_free);
    g_clear_pointer(&self->calibrated, ccd_setup_free);
    g_clear_pointer(&self->comparison, ccd_comparison_free);
    g_clear_pointer(&self->decoding, ccd_decoding_free);
    g_clear_pointer(&self->words, g_array_unref);
    g_clear_pointer(&self->verdicts, ccd_verdicts_free);
    g_clear_pointer(&self->figures, ccd_capture_figures_free);
    g_clear_pointer(&self->matching, ccd_matching_unref);
    g_clear_pointer(&self->sensor, ccd_device_unref);
    g_clear_pointer(&self->capture, ccd_capture_unref);
    g_clear_error(&self->error);
    g_clear_error(&self->words_error);
    g_clear_error(&self->verdicts_error);
    g_strfreev(self->maps);
    ccd_diagnostics_free(self->warnings);
    ccd_model_unref(self->model);
}

CcdCaptureResults *ccd_capture_results_ref(const CcdCaptureResults *results)
{
    return g_atomic_rc_box_acquire((CcdCaptureResults *)results);
}

void ccd_capture_results_unref(CcdCaptureResults *results)
{
    g_atomic_rc_box_release_full(results, clear_results);
}
