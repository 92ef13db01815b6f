/* Checks a capture's own edges against the datasheets' rules. No assumed edge takes part. */
#pragma once

#include "analysis/checks/verdicts.h"
#include "analysis/model.h"
#include "capture/matching.h"

/* The rules and the charge model of the matching's part, which is also the model's, and of `sensor`
 * (may be NULL). The model gives
 * only edge times and the pixel rate to expect. Times in the result are the capture's.
 *
 * Runs on any thread. Fails when cancelled, and when nothing at all could be judged. */
CcdVerdicts *ccd_check_capture(const CcdMatching *matching, const CcdModel *model,
                               const CcdDevice *sensor, const CcdProgress *progress,
                               GError **error);

/* The captured signals that bound readouts and exposures. They last as long as the matching. */
CcdTaps ccd_capture_taps(const CcdMatching *matching);
