/* All that one capture says of one model. It is made on any thread, is immutable and is counted. */
#pragma once

#include "capture/capture_check.h"
#include "capture/listener.h"
#include "compare/comparison.h"

typedef struct {
    CcdCapture *capture;
    CcdModel *model;
    GStrv maps;              /* As for ccd_matching_new() */
    const CcdDevice *sensor; /* Whose limits apply too; may be NULL */
    CcdTicks tolerance;
    gboolean has_start;
    CcdTicks start;

    /* Each is NULL where its step failed, or could not be tried. */
    CcdMatching *matching;
    CcdComparison *comparison;
    CcdDecoding *decoding;
    GArray *words;       /* Of CcdHeardWord */
    gboolean can_replay; /* There are words, or else input pins that change */
    CcdVerdicts *verdicts;
    GError *comparison_error; /* Or the matching's */
    GError *words_error;
    GError *verdicts_error;
} CcdCaptureResults;

/* Set the rest of the first group of members, which it then owns, and run it. */
CcdCaptureResults *ccd_capture_results_new(const CcdCapture *capture, CcdModel *model);
void ccd_capture_results_run(CcdCaptureResults *self, const CcdProgress *progress);

CcdCaptureResults *ccd_capture_results_ref(const CcdCaptureResults *results);
void ccd_capture_results_unref(CcdCaptureResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdCaptureResults, ccd_capture_results_unref)

/* Of CcdCapturedTrace, or NULL with no comparison. Each row keeps the examination. */
GArray *ccd_capture_results_rows(const CcdCaptureResults *results);
