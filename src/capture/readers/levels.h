/* Finds the two or three levels of a voltage in fixed memory, and follows it between them. */
#pragma once

#include "capture/options.h"
#include "trace/trace.h"

/* How long a signal stayed at each voltage, and how often it crossed each. */
typedef struct CcdHistogram CcdHistogram;

/* All that is known of a signal that has had no more values than there are levels. */
typedef struct {
    int count;
    double volts[CCD_MAX_LEVELS];
    CcdTicks held[CCD_MAX_LEVELS];
    gint64 moves[CCD_MAX_LEVELS][CCD_MAX_LEVELS]; /* From one value to another */
} CcdFewValues;

typedef struct {
    CcdThresholds thresholds; /* Midway between the levels. Their count is 0 if none are plain */
    gboolean is_flat;         /* There are none because it is one voltage, give or take noise */
} CcdLevels;

/* Goes on from a full set of values, of which the signal is now at `volts`. Free with g_free. */
CcdHistogram *ccd_histogram_new(const CcdFewValues *values, double volts);
void ccd_histogram_hold(CcdHistogram *histogram, CcdTicks duration);
void ccd_histogram_move(CcdHistogram *histogram, double volts);

/* `sample` is the time between samples; 0 if the values are exact, as a simulator's are. */
CcdLevels ccd_levels_of_histogram(const CcdHistogram *histogram, CcdTicks sample);
CcdLevels ccd_levels_of_values(const CcdFewValues *values, CcdTicks sample);

/* The level with no regard to the margins. */
CcdLevel ccd_thresholds_level(const CcdThresholds *thresholds, double volts);
