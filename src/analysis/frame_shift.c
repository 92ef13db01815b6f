#include "analysis/frame_shift.h"

enum {
    SAMPLE_EDGES = 6,
    GAP_PERIODS = 2, /* A longer pause ends a burst */
    /* So many edges of the storage clock may belong to the shifts on either side. */
    STRAY_EDGES = 4,
    /* A clock that only ever flushes is given up after this many bursts. */
    MAX_FLUSHES = 256,
};

static gboolean step(const CcdTrace *trace, gboolean later, CcdTicks time, CcdEdge *edge)
{
    return (later ? ccd_trace_next_edge : ccd_trace_previous_edge)(trace, time, edge);
}

/* The shortest of a few periods near time 0, since one of them may hold an exposure. */
CcdTicks ccd_frame_shift_period(const CcdTrace *image)
{
    CcdTicks period = CCD_TICKS_HORIZON / GAP_PERIODS / 2;

    for (int later = 0; later <= 1; later++) {
        CcdTicks times[SAMPLE_EDGES];
        CcdEdge edge = {.time = 0};

        for (int i = 0; i < SAMPLE_EDGES && step(image, later, edge.time, &edge); i++) {
            times[i] = edge.time;
            if (i >= 2)
                period = MIN(period, ABS(times[i] - times[i - 2]));
        }
    }
    return period;
}

static gboolean is_unbroken(const CcdTrace *trace, CcdTicks one, CcdTicks other, CcdTicks gap)
{
    return ABS(other) < CCD_TICKS_HORIZON &&
           ccd_trace_activity(trace, (CcdSpan){MIN(one, other), MAX(one, other)}).longest_hold <=
               gap;
}

/* Moves to the last, or else the first, edge of the burst. The cost follows its length's logarithm.
 */
static void go_to_end(const CcdTrace *trace, gboolean later, CcdTicks gap, CcdEdge *edge)
{
    const CcdTicks way = later ? 1 : -1;
    CcdTicks reached = 0;
    CcdTicks stride = gap;
    CcdEdge next;

    for (; is_unbroken(trace, edge->time, edge->time + way * (reached + stride), gap); stride *= 2)
        reached += stride;
    for (; stride >= gap; stride /= 2) {
        if (is_unbroken(trace, edge->time, edge->time + way * (reached + stride), gap))
            reached += stride;
    }
    step(trace, !later, edge->time + way * (reached + 1), edge);
    while (step(trace, later, edge->time, &next) && ABS(next.time - edge->time) <= gap)
        *edge = next;
}

/* Whether the storage clock, once it has stopped with the burst, runs again before the next. */
static gboolean is_read(const CcdTrace *image, const CcdTrace *storage, CcdTicks end, CcdTicks gap)
{
    CcdEdge next = {.time = CCD_TICKS_HORIZON - 1};
    CcdEdge stop;

    if (storage == NULL)
        return TRUE;
    ccd_trace_next_edge(image, end, &next);
    if (ccd_trace_next_edge(storage, end, &stop) && stop.time - end <= gap) {
        go_to_end(storage, TRUE, gap, &stop);
        end = stop.time;
    }
    return end < next.time &&
           ccd_trace_count_edges(storage, (CcdSpan){end + 1, next.time}) > STRAY_EDGES;
}

gboolean ccd_frame_shift_find(const CcdTrace *image, const CcdTrace *storage, gboolean later,
                              CcdTicks time, CcdEdge *first, CcdEdge *last)
{
    const CcdTicks gap = GAP_PERIODS * ccd_frame_shift_period(image);
    CcdTicks from = time;

    for (int i = 0; i < MAX_FLUSHES && step(image, later, from, first); i++) {
        *last = *first;
        go_to_end(image, FALSE, gap, first);
        go_to_end(image, TRUE, gap, last);
        if ((!later || first->time > time) && first->time < last->time &&
            is_read(image, storage, last->time, gap))
            return TRUE;
        from = later ? last->time : first->time;
    }
    return FALSE;
}
