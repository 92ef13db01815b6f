#include "app/panels/capture/capture_results.h"

#include <glib/gi18n-lib.h>

#include "chart/extras.h"
#include "compare/replay.h"

typedef enum {
    STEP_ALIGN,
    STEP_COMPARE,
    STEP_LISTEN,
    STEP_CHECK,
    STEP_COUNT,
} Step;

typedef struct {
    const CcdProgress *whole;
    Step step;
} Share;

static void report_share(double fraction, gpointer data)
{
    const Share *share = data;

    ccd_progress_update(share->whole, ((double)share->step + fraction) / (double)STEP_COUNT, NULL);
}

CcdCaptureResults *ccd_capture_results_new(const CcdCapture *capture, CcdModel *model)
{
    CcdCaptureResults *self = g_atomic_rc_box_new0(CcdCaptureResults);

    self->capture = ccd_capture_ref(capture);
    self->model = ccd_model_ref(model);
    self->tolerance = CCD_DEFAULT_TOLERANCE;
    return self;
}

void ccd_capture_results_run(CcdCaptureResults *self, const CcdProgress *progress)
{
    const CcdModel *model = self->model;
    Share share = {progress, STEP_ALIGN};
    const CcdProgress part = {report_share, &share, progress->cancellable};

    self->matching = ccd_matching_new(self->capture, model->setup->device,
                                      (const char *const *)self->maps, &self->comparison_error);
    if (!self->matching)
        return;

    g_autoptr(CcdAlignment) alignment = ccd_alignment_new_near(
        self->matching, model->timeline, self->has_start ? &self->start : NULL, &part,
        &self->comparison_error);
    share.step = STEP_COMPARE;
    if (alignment)
        self->comparison = ccd_comparison_of_capture(alignment, self->tolerance, TRUE, &part,
                                                     &self->comparison_error);
    share.step = STEP_LISTEN;
    if (model->setup->device->serial) {
        self->decoding = ccd_decoding_new(model->setup);
        self->words = ccd_capture_listen(self->matching, CCD_SAMPLE_AT_RISE, self->decoding, &part,
                                         &self->words_error);
    }
    self->can_replay =
        (self->words && self->words->len > 0) || ccd_replay_has_only_pins(self->matching);
    share.step = STEP_CHECK;
    self->verdicts = ccd_check_capture(self->matching, model, self->sensor, CCD_TICKS_HORIZON,
                                       &part, &self->verdicts_error);
}

static void clear_results(gpointer data)
{
    CcdCaptureResults *self = data;

    g_clear_pointer(&self->comparison, ccd_comparison_free);
    g_clear_pointer(&self->decoding, ccd_decoding_free);
    g_clear_pointer(&self->words, g_array_unref);
    g_clear_pointer(&self->verdicts, ccd_verdicts_free);
    g_clear_pointer(&self->matching, ccd_matching_unref);
    g_clear_pointer(&self->sensor, ccd_device_unref);
    g_clear_error(&self->comparison_error);
    g_clear_error(&self->words_error);
    g_clear_error(&self->verdicts_error);
    g_strfreev(self->maps);
    ccd_model_unref(self->model);
    ccd_capture_unref(self->capture);
}

CcdCaptureResults *ccd_capture_results_ref(const CcdCaptureResults *results)
{
    return g_atomic_rc_box_acquire((CcdCaptureResults *)results);
}

void ccd_capture_results_unref(CcdCaptureResults *results)
{
    g_atomic_rc_box_release_full(results, clear_results);
}

static char *explain_row(const CcdModel *model, const CcdTarget *target)
{
    return g_strdup_printf(
        _("%s as it was captured. It is marked where it differs from the model."),
        model->setup->device->signals[target->tag].name);
}

static void release_row(gpointer row)
{
    ccd_capture_results_unref(((CcdCapturedTrace *)row)->owner);
}

GArray *ccd_capture_results_rows(const CcdCaptureResults *results)
{
    const CcdComparison *comparison = results->comparison;
    if (!comparison)
        return NULL;

    GArray *rows = g_array_new(FALSE, FALSE, sizeof(CcdCapturedTrace));
    g_array_set_clear_func(rows, release_row);
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *signal = &comparison->signals[i];
        const CcdCapturedTrace row = {
            .name = signal->source,
            .under = signal->signal,
            .trace = signal->trace,
            .level_count = results->matching->device->signals[signal->signal].level_count,
            .map = {.rate = 1, .other_rate = 1},
            .known = comparison->span,
            .differences = signal->marks,
            .assumed = signal->marks_assumed,
            .difference_count = signal->mark_count,
            .explain = explain_row,
            .tag = (guint)signal->signal,
            .owner = ccd_capture_results_ref(results),
        };
        g_array_append_val(rows, row);
    }
    return rows;
}
