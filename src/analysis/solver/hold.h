/* Exposures past the slow shutter's range: stop the readout, and let it go again later. */
#pragma once

#include "analysis/solver/solver.h"

typedef struct {
    CcdShutterPoint start; /* The shutter setting to begin with */
    CcdEvent *hold;        /* Placed as for a document that has `start` in force at time 0 */
    CcdEvent *release;
    double exposure_s; /* Measured on the waveform that they give */
} CcdHoldPlan;

/* NULL with no error for a part that cannot hold its readout. `target` is at least a few fields. */
CcdHoldPlan *ccd_hold_plan_new(CcdShutter *shutter, CcdSeconds target, GError **error);
void ccd_hold_plan_free(CcdHoldPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdHoldPlan, ccd_hold_plan_free)
