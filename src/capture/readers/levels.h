/* Finds the two or three levels of a voltage from its samples, in fixed memory. */
#pragma once

#include "capture/options.h"
#include "trace/trace.h"

#define CCD_HISTOGRAM_BINS 128

/* Its range doubles whenever a sample falls outside. */
typedef struct {
    double start;
    double bin_width;
    gint64 counts[CCD_HISTOGRAM_BINS];
} CcdHistogram;

/* For samples from about `low` to `high`. */
CcdHistogram *ccd_histogram_new(double low, double high);
void ccd_histogram_add(CcdHistogram *histogram, double volts, gint64 count);

/* Midway between the levels. Their count is 0 when the levels are not plain. */
CcdThresholds ccd_thresholds_of_histogram(const CcdHistogram *histogram);

/* The same for a signal that only ever had these few values. */
CcdThresholds ccd_thresholds_of_values(const double *values, int count);

/* The level with no regard to the margins, and the level that follows `level`. */
CcdLevel ccd_thresholds_level(const CcdThresholds *thresholds, double volts);
CcdLevel ccd_thresholds_follow(const CcdThresholds *thresholds, CcdLevel level, double volts);
