/* Groups vertical transfers into bursts. A burst fills the horizontal register, and the pixels
 * that follow empty it; or it is a sweep. Equal bursts at equal distances make one run. */
#pragma once

#include "analysis/sensor/well.h"

/* More transfers than this in one burst are a sweep, not rows added on purpose. Sensors
 * without photodiodes are binned further, as in a spectrometer, so there more is looked at. */
#define CCD_MAX_ADDED_STAGES 16

typedef enum {
    CCD_CLAMP_IN_BLACK, /* Or there is no clamp pulse */
    CCD_CLAMP_ON_NOTHING,
    CCD_CLAMP_ON_PICTURE,
} CcdClampVerdict;

typedef struct {
    CcdTicks start;  /* Of the first burst */
    CcdTicks moving; /* From a burst's first edge to its last */
    CcdTicks period; /* From a burst's start to the next one's, or to the end of the search */
    gint64 count;
    gint64 first_stage; /* Transfers before the run */
    gint64 transfers;   /* In each burst */
    gint64 pixels;      /* After each burst */
    gint64 overlap;     /* Pixels that come out while each burst moves */
    gboolean is_sweep;
    gboolean is_drained;   /* The reset gate throws its pixels away, which makes it a sweep */
    CcdWellEdge last_edge; /* Of the first burst */
    CcdClampVerdict clamp;
    CcdEdge clamp_edge; /* The first that is out of place */
} CcdBurstRun;

/* When a burst's pixels can come out. */
CcdSpan ccd_burst_run_window(const CcdBurstRun *run, gint64 index);

/* A linear sensor's readout pulse is its one transfer. Moves the well past it. */
GArray *ccd_bursts_of_single_line(CcdWell *well, const CcdReadout *readout, CcdTicks limit);

/* Of CcdBurstRun. Moves the well on until `limit`, a fault, `max_runs`, or the end of the line
 * that holds transfer number `stages`. */
GArray *ccd_bursts_find(CcdWell *well, CcdTicks limit, gint64 stages, guint max_runs);
