/* A place on the timeline as a user names it: a time, or FIELD:LINE:CLOCK. */
#pragma once

#include "base/ticks.h"

/* All three count from 0. Fields before time 0 are negative. */
typedef struct {
    gint64 field;
    gint64 line;
    gint64 clock;
} CcdRasterPoint;

/* No part of a raster point may be larger than this, so that sums of them cannot overflow. */
#define CCD_MAX_RASTER_COUNT G_GINT64_CONSTANT(100000000000000)

typedef enum {
    CCD_POSITION_RASTER, /* First, so that a zeroed position is time 0 */
    CCD_POSITION_TIME,
} CcdPositionKind;

typedef struct {
    CcdPositionKind kind;
    union {
        CcdRasterPoint point;
        CcdSeconds seconds;
    };
} CcdPosition;
