/* Every rule and margin of a setup. For a capture's, see capture/capture_check.h. */
#pragma once

#include "analysis/checks/verdicts.h"
#include "analysis/model.h"

/* The model's diagnostics up to `end` (CCD_TICKS_HORIZON for all), and how each limit stands.
 * `sensor`, which may be NULL, is another part to whose limits the waveform is held too. */
CcdVerdicts *ccd_check_model(const CcdModel *model, const CcdDevice *sensor, CcdTicks end);

/* For the model itself: adds what the part's own rules find. */
void ccd_check_own_rules(const CcdTimeline *timeline, const CcdProgress *progress,
                         CcdDiagnostics *diagnostics);
