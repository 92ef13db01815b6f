/* Small helpers for time spans and raster positions. */
#pragma once

#include "analysis/model.h"

static inline CcdTicks ccd_length_of(CcdSpan span)
{
    return span.end - span.start;
}

static inline CcdTicks ccd_middle_of(CcdSpan span)
{
    return span.start + ccd_length_of(span) / 2;
}

static inline gboolean ccd_is_within(CcdTicks time, CcdSpan span)
{
    return time >= span.start && time < span.end;
}

static inline gboolean ccd_same_span(CcdSpan a, CcdSpan b)
{
    return a.start == b.start && a.end == b.end;
}

/* Ends no later than it starts when they do not meet. */
static inline CcdSpan ccd_overlap_of(CcdSpan a, CcdSpan b)
{
    return (CcdSpan){MAX(a.start, b.start), MIN(a.end, b.end)};
}

static inline CcdRasterPlace ccd_place_of(const CcdModel *model, CcdTicks time)
{
    return ccd_raster_locate(ccd_timeline_raster(model->timeline), time);
}

static inline CcdTicks ccd_time_of(const CcdModel *model, CcdRasterPoint point)
{
    return ccd_raster_time(ccd_timeline_raster(model->timeline), point);
}

/* The share of its clock that has passed at a place. */
static inline double ccd_phase_of(const CcdRasterPlace *place)
{
    return (double)place->past_clock / (double)place->shape->ticks_per_clock;
}
