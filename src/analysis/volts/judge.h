/* Checks a timeline against a part's voltage limits. The part need not be the one that makes the
 * waveform. */
#pragma once

#include "analysis/checks/subject.h"
#include "analysis/checks/verdicts.h"

/* ratings.c: the absolute maxima. They go by the rails, so no driver comes into them, and they are
 * quick enough for every edit. */
void ccd_judge_ratings(const CcdSubject *subject, const CcdParameters *parameters,
                       CcdVerdicts *verdicts);

/* limits.c: the limits on the waveforms at the pins. This solves the circuit, in a few
 * milliseconds, so a model does not do it by itself. */
void ccd_judge_waveforms(const CcdSubject *subject, const CcdParameters *parameters,
                         CcdVerdicts *verdicts);
