/* The one map between time and x. It is made of straight pieces that follow each other in both, and
 * each subtracts its own 64-bit origin before anything becomes a double. A plain value. */
#pragma once

#include "base/ticks.h"

#define CCD_MAX_AXIS_PIECES 64

typedef struct {
    CcdSpan span;
    double left;
    double right;
} CcdAxisPiece;

typedef struct {
    CcdAxisPiece pieces[CCD_MAX_AXIS_PIECES];
    guint piece_count;
} CcdAxis;

/* One piece. Neither the span nor the width may be empty. */
void ccd_axis_init(CcdAxis *axis, CcdSpan span, double left, double right);

/* Adds a piece that runs from the axis's end to a later time, further right. */
void ccd_axis_extend(CcdAxis *axis, CcdTicks end, double right);

CcdSpan ccd_axis_span(const CcdAxis *axis);

/* Past its ends, the axis carries on as its first or last piece does. */
double ccd_axis_x(const CcdAxis *axis, CcdTicks time);

/* The first tick at or to the right of `x`. */
CcdTicks ccd_axis_time(const CcdAxis *axis, double x);

double ccd_axis_ticks_per_pixel(const CcdAxis *axis, double x);
