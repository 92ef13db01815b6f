/* Checks a timeline against a part's voltage limits. The part need not be the one that makes the
 * waveform. */
#pragma once

#include "analysis/checks/verdicts.h"
#include "analysis/checks/waveforms.h"

/* ratings.c: the absolute maxima. They go by the rails, so no driver comes into them, and they are
 * quick enough for every edit. */
void ccd_judge_ratings(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                       CcdVerdicts *verdicts);

/* limits.c: the limits on the waveforms at the pins. This solves the circuit, in a few
 * milliseconds, so a model does not do it by itself. */
void ccd_judge_waveforms(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                         CcdVerdicts *verdicts);

/* ratings.c: a margin for each limit that no setup can be held to. Add them after
 * ccd_verdicts_note_unjudged(), since a note on every setup would tell nothing. */
void ccd_judge_list_unchecked(const CcdDevice *part, CcdVerdicts *verdicts);
