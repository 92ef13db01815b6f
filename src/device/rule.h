/* A datasheet's limit on something that is measured on edges. Plain data. */
#pragma once

#include "device/device.h"

#define CCD_MAX_RULES 64
#define CCD_MAX_RULE_SIGNALS 16

typedef enum {
    CCD_MEASURE_WIDTH,   /* Nanoseconds for which each signal stays at its level */
    CCD_MEASURE_OPPOSED, /* Nanoseconds for which two clocks stand at opposite levels */
    CCD_MEASURE_OVERLAP, /* Nanoseconds for which each phase and the next are both up */

    /* Of two signals, each with one of `levels`. */
    CCD_MEASURE_DELAY, /* Nanoseconds from the first's arrival at its level to the second's */
    CCD_MEASURE_LEVEL, /* The second is at its level whenever the first arrives at its own */

    /* Of each picture whose exposure a mechanical shutter ends. They name one signal. */
    CCD_MEASURE_STILL_PULSES, /* Its pulses between the readout before and the closing */
    CCD_MEASURE_STILL_LEAD,   /* Nanoseconds for which it is active before the exposure */
    CCD_MEASURE_STILL_SWEEP,  /* Its pulses from closing to readout, in units of `transfers` */
    CCD_MEASURE_STILL_ONLY,   /* Closings of the shutter in each time for which it is active */
} CcdMeasure;

struct CcdRule {
    const char *code;
    const char *label;
    const char *help; /* What goes wrong, and the cure */
    CcdSeverity severity;
    CcdBasis basis; /* Of a limit that is a plain number */
    const char *source;
    CcdMeasure measure;
    CcdIndex signals[CCD_MAX_RULE_SIGNALS];
    CcdIndex signal_count;
    CcdLevel levels[2]; /* A width has only the first */
    gboolean has_minimum;
    gboolean has_maximum;
    CcdNumber minimum;
    CcdNumber maximum;
    CcdNumber edge_ns; /* Taken off a logical width to give the flat top */
    gint32 transfers;
};
