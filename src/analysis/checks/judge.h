/* Checks a waveform against one part's limits. The part need not be the one that makes the
 * waveform. */
#pragma once

#include "analysis/checks/verdicts.h"
#include "analysis/checks/waveforms.h"
#include "base/progress.h"

/* rules.c: the rules of the parameters' part. `progress` may be NULL; cancelling leaves the rest
 * out. */
void ccd_judge_rules(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                     const CcdProgress *progress, CcdVerdicts *verdicts);

/* ranges.c: how each parameter stands to its limit; and another part's clock voltages against the
 * limits that a sensor sets on its own. */
void ccd_judge_parameters(const CcdParameters *parameters, CcdVerdicts *verdicts);
void ccd_judge_voltages(const CcdWaveforms *waveforms, const CcdDevice *sensor,
                        CcdVerdicts *verdicts);

/* charge.c: the charge model of the part's sensor, as far as the signals allow. Findings with a
 * code that the verdicts already have are left out. */
void ccd_judge_charge(const CcdWaveforms *waveforms, const CcdDevice *part, double pixel_clock_hz,
                      CcdVerdicts *verdicts);
