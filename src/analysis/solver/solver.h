/* From a wanted exposure to the nearest legal shutter setting, by bisection on the waveform. */
#pragma once

#include "analysis/solver/shutter.h"

typedef enum {
    CCD_REACH_WITHIN,
    CCD_REACH_TOO_SHORT,
    CCD_REACH_TOO_LONG,
} CcdReach;

typedef struct {
    CcdShutterPoint nearest; /* By absolute error; among equals, the higher frame rate */
    CcdReach reach;          /* Beyond the range, `nearest` is its end */
    double error_s;          /* Positive when the exposure is too long */
    gboolean has_shorter;    /* The next distinct exposures on either side */
    gboolean has_longer;
    CcdShutterPoint shorter;
    CcdShutterPoint longer;
} CcdSolution;

/* Fails for a target that is not longer than 0. */
gboolean ccd_solver_solve(CcdShutter *shutter, CcdSeconds target, CcdSolution *solution,
                          GError **error);

/* The nearest among those with the least slow shutter. */
CcdShutterPoint ccd_solver_nearest_fast(CcdShutter *shutter, CcdTicks target);
