/* Summaries of waves add up, which is what lets a query skip whole subtrees. */
#pragma once

#include "trace/wave.h"

CcdWaveSummary ccd_wave_summary_of_level(CcdLevel level, CcdTicks duration);

/* A zeroed summary is the empty one. */
void ccd_wave_summary_append(CcdWaveSummary *summary, const CcdWaveSummary *next);
CcdWaveSummary ccd_wave_summary_repeat(const CcdWaveSummary *once, gint64 count);

/* Of the part from `from` up to `to`, which is not empty. */
CcdWaveSummary ccd_wave_summarise(const CcdWave *wave, CcdTicks from, CcdTicks to);
