/* Finds exposures on the edges of traces, whether a timeline made them or a capture holds them. */
#pragma once

#include "analysis/readout.h"

/* Lists of things found on the timeline stop here, and say so. */
#define CCD_LONGEST_LIST 10000

typedef enum {
    CCD_BOUND_READOUT,
    CCD_BOUND_SHUTTER_PULSE,
    CCD_BOUND_MECHANICAL_SHUTTER,
    CCD_BOUND_HOLD, /* Sleep, standby or reset kept the photodiodes empty until then */
    /* Nothing is seen to empty them, so it is counted from time 0. In a capture, this is an
     * exposure that began before the recording did. */
    CCD_BOUND_TIME_ZERO,
} CcdExposureBound;

typedef struct {
    CcdEdge start;
    CcdEdge end;
    CcdExposureBound started_by;
    CcdExposureBound ended_by;
    CcdReadout readout; /* The one that collects it */
} CcdExposure;

/* What a readout would collect with the mechanical shutter open throughout. */
CcdExposure ccd_taps_electronic_exposure(const CcdTaps *taps, const CcdReadout *readout);

/* How long the photodiodes of its first gate filled. That is longer than the electronic exposure
 * where the readout before took other rows, which only an interline sensor can do. */
CcdSpan ccd_taps_collection(const CcdTaps *taps, const CcdReadout *readout);

/* The first exposure that ends later than `time`. A readout in the dark collects none. */
gboolean ccd_taps_next_exposure(const CcdTaps *taps, CcdTicks time, CcdExposure *exposure);

/* Of CcdExposure: those that end from span.start to span.end, both included. `*cut` (may be NULL)
 * tells whether there were more than `most`. */
GArray *ccd_taps_list_exposures(const CcdTaps *taps, CcdSpan span, guint most, gboolean *cut);

/* The last two, on a timeline's taps. */
gboolean ccd_exposure_next(const CcdTimeline *timeline, CcdTicks time, CcdExposure *exposure);
GArray *ccd_exposure_list(const CcdTimeline *timeline, CcdSpan span, guint most, gboolean *cut);
