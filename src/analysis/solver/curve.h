/* Exposure and frame rate against one shutter field. */
#pragma once

#include "analysis/solver/shutter.h"

typedef struct {
    gint32 value;
    double exposure_s;
    double frame_rate_hz;
    /* Within half a line of a whole number of flickers, which come at twice the mains frequency */
    gboolean steady_at_50_hz;
    gboolean steady_at_60_hz;
} CcdCurvePoint;

typedef struct {
    CcdShutterRange range; /* Its `fine` is the field that the curve runs along */
    gboolean is_slow;      /* That field counts fields, not lines */
    gint32 other_value;    /* Of the range's other axis, which stays as it is */
    gboolean is_present;   /* The present settings are one of the points */
    GArray *points;        /* Of CcdCurvePoint, one for each legal value, in order */
} CcdCurve;

/* Of CcdCurve: one for each field that sets the exposure, the high-speed shutter's first. To put a
 * point in force, apply ccd_shutter_point(shutter, &curve->range, curve->other_value, value). */
GPtrArray *ccd_curve_list(CcdShutter *shutter);
