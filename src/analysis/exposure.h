/* Readouts and exposures, measured on the edges. A pin that a power state parks at its active
 * level has not pulsed. */
#pragma once

#include "engine/timeline.h"

/* Lists of things found on the timeline stop here, and say so. */
#define CCD_LONGEST_LIST 10000

/* All the readout pulses of one line. */
typedef struct {
    CcdEdge first; /* The start of the first pulse */
    CcdEdge last;  /* The end of the last */
} CcdReadout;

/* The first readout that ends later than `time`, or the last that ends at or before it. */
gboolean ccd_readout_next(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout);
gboolean ccd_readout_previous(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout);

typedef enum {
    CCD_BOUND_READOUT,
    CCD_BOUND_SHUTTER_PULSE,
    CCD_BOUND_MECHANICAL_SHUTTER,
    CCD_BOUND_TIME_ZERO, /* Nothing ever emptied the photodiodes, so it is counted from time 0 */
} CcdExposureBound;

typedef struct {
    CcdEdge start;
    CcdEdge end;
    CcdExposureBound started_by;
    CcdExposureBound ended_by;
    CcdReadout readout; /* The one that collects it */
} CcdExposure;

/* What a readout would collect with the mechanical shutter open throughout. */
CcdExposure ccd_exposure_electronic(const CcdTimeline *timeline, const CcdReadout *readout);

/* The first exposure that ends later than `time`. A readout in the dark collects none. */
gboolean ccd_exposure_next(const CcdTimeline *timeline, CcdTicks time, CcdExposure *exposure);

/* Of CcdExposure: those that end from span.start to span.end, both included. `*cut` (may be NULL)
 * tells whether there were more than `most`. */
GArray *ccd_exposure_list(const CcdTimeline *timeline, CcdSpan span, guint most, gboolean *cut);

/* Whether the exposure's length is in doubt: its two ends do not share their assumptions, or
 * the length of a line is assumed. */
gboolean ccd_exposure_is_assumed(const CcdTimeline *timeline, const CcdExposure *exposure);
