/* Whether a signal rests on assumptions, for exports that cannot mark single edges. */
#pragma once

#include "engine/timeline.h"

typedef enum {
    CCD_DOUBT_ASSUMED_EDGES,
    CCD_DOUBT_UNCHECKED_EDGES, /* The first 8,192 are not assumed, and there are more */
    CCD_DOUBT_ASSUMED_VOLTS,
    CCD_DOUBT_NONE,
} CcdDoubt;

CcdDoubt ccd_doubt_of_edges(const CcdTimeline *timeline, CcdIndex signal, CcdSpan span);

/* Only a three-level signal is exported with its volts. */
CcdDoubt ccd_doubt_of_volts(const CcdParameters *parameters, const CcdSignal *signal);
