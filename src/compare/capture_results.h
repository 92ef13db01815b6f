/* The pipeline that both programs run on a capture: it matches the channels to the part's pins, and
 * then calibrates, compares, decodes, checks and measures, as far as it is asked to.
 *
 * Make the results, fill in the request, and run them once on any thread. From then on they are
 * immutable. They are counted by reference, and own every member. */
#pragma once

#include "capture/capture_check.h"
#include "capture/listener.h"
#include "compare/calibration/calibration.h"
#include "compare/capture_figures.h"
#include "compare/comparison.h"

typedef enum {
    CCD_CAPTURE_CALIBRATE = 1 << 0, /* The comparison is then with the calibrated setup */
    CCD_CAPTURE_COMPARE = 1 << 1,
    CCD_CAPTURE_DECODE = 1 << 2,
    CCD_CAPTURE_CHECK = 1 << 3,
    CCD_CAPTURE_MEASURE = 1 << 4,
    CCD_CAPTURE_TRACES = 1 << 5, /* The comparison keeps each signal's trace, for drawing */
} CcdCaptureSteps;

/* The times that a user can give. Each is in the model's ticks. */
typedef enum {
    CCD_CAPTURE_TOLERANCE,
    CCD_CAPTURE_START, /* About where on the timeline the capture starts, after any part left out */
    CCD_CAPTURE_FROM,  /* These two count from the capture's start, and bound the part to use */
    CCD_CAPTURE_TO,
    CCD_CAPTURE_TIME_COUNT,
} CcdCaptureTime;

typedef struct {
    /* The request. */
    CcdModel *model;
    CcdCapture *capture;
    GStrv maps;              /* As for ccd_matching_new() */
    const CcdDevice *sensor; /* Its limits are checked too; may be NULL */
    CcdSampleEdge serial_edge;
    CcdTicks times[CCD_CAPTURE_TIME_COUNT];
    gboolean has_time[CCD_CAPTURE_TIME_COUNT];

    /* Each result is NULL if its step failed, or was not run. */
    CcdMatching *matching;
    CcdCalibration *calibration;
    CcdSetup *calibrated;
    CcdComparison *comparison;
    CcdDecoding *decoding;
    GArray *words;       /* Of CcdHeardWord */
    gboolean can_replay; /* There are words, or else input pins that change */
    CcdVerdicts *verdicts;
    CcdCaptureFigures *figures;
    CcdDiagnostics *warnings; /* Of all steps but decoding and checking; never NULL */
    GError *error;            /* Likewise */
    GError *words_error;
    GError *verdicts_error;
} CcdCaptureResults;

CcdCaptureResults *ccd_capture_results_new(CcdModel *model);

/* Takes a time as the user typed it. NULL leaves it automatic. */
gboolean ccd_capture_results_set_time(CcdCaptureResults *self, CcdCaptureTime which,
                                      const char *text, GError **error);

/* NULL for a time that was not given. */
const CcdTicks *ccd_capture_results_time(const CcdCaptureResults *self, CcdCaptureTime which);

/* A step that fails does not stop those that can do without it. `progress` may be NULL. */
void ccd_capture_results_run(CcdCaptureResults *self, CcdCaptureSteps steps,
                             const CcdProgress *progress);

CcdCaptureResults *ccd_capture_results_ref(const CcdCaptureResults *results);
void ccd_capture_results_unref(CcdCaptureResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdCaptureResults, ccd_capture_results_unref)
