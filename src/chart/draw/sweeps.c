#include "chart/draw/sweeps.h"

#include "chart/view/times.h"

#define PROBE_PITCH_PX 2
#define MIN_FIELD_PX 24

/* An ordinary line's transfers are over well before its middle; a sweep rests only briefly. */
static gboolean is_swept(const CcdTrace *trace, CcdSpan line)
{
    CcdTicks rest = ccd_length_of(line) / 4;
    CcdEdge edge;

    return ccd_trace_next_edge(trace, ccd_middle_of(line), &edge) &&
           edge.time - ccd_middle_of(line) < rest &&
           ccd_trace_activity(trace, line).longest_hold < rest;
}

/* The far side of the swept lines beyond `from`, looking no further than the line at `limit`. That
 * is only a probe's pitch away, so it halves the distance: a gap within it could not be seen. */
static CcdTicks sweep_side(const CcdPlot *plot, const CcdTrace *clock, CcdTicks from,
                           CcdTicks limit)
{
    const gboolean later = limit > from;

    for (CcdTicks probe = later ? limit - 1 : limit; later ? from < limit : from > limit;
         probe = MIN(from, limit) + ABS(limit - from) / 2) {
        CcdSpan line = ccd_plot_locate(plot, probe).line;

        if (is_swept(clock, line))
            from = later ? line.end : line.start;
        else
            limit = later ? line.start : line.end;
    }
    return from;
}

/* A sweep may start or stop part way through the line beside its whole ones. */
static CcdTicks outer_edge(const CcdPlot *plot, const CcdTrace *clock, CcdTicks time,
                           gboolean later)
{
    const CcdSpan line = ccd_plot_locate(plot, later ? time : time - 1).line;
    const CcdTicks stride = MAX(ccd_length_of(line) / 8, 1);
    CcdEdge edge;

    while (later && time < line.end && ccd_trace_previous_edge(clock, time + stride, &edge) &&
           edge.time > time)
        time = edge.time;
    while (!later && time > line.start && ccd_trace_next_edge(clock, time - stride, &edge) &&
           edge.time < time)
        time = edge.time;
    return time;
}

static void add_sweep(GArray *sweeps, const CcdPlot *plot, const CcdTrace *clock, CcdSpan sweep)
{
    if (ccd_length_of(sweep) <= 0)
        return;
    sweep.start = outer_edge(plot, clock, sweep.start, FALSE);
    sweep.end = outer_edge(plot, clock, sweep.end, TRUE);
    g_array_append_val(sweeps, sweep);
}

GArray *ccd_sweeps_find(const CcdPlot *plot, const CcdTrace *clock, CcdSpan span)
{
    GArray *sweeps = g_array_new(FALSE, FALSE, sizeof(CcdSpan));
    CcdSpan sweep = {-CCD_TICKS_HORIZON, -CCD_TICKS_HORIZON};

    span = ccd_overlap_of(span, plot->span);
    if (ccd_length_of(ccd_plot_locate(plot, span.start).field) <
        ccd_plot_ticks(plot, span.start, MIN_FIELD_PX))
        return sweeps;
    for (CcdTicks time = span.start, before = time - 1; time < span.end;) {
        const CcdSpan line = ccd_plot_locate(plot, time).line;
        const CcdTicks next =
            MAX(ccd_axis_time(plot->axis, ccd_axis_x(plot->axis, time) + PROBE_PITCH_PX), line.end);

        if (is_swept(clock, line)) {
            const CcdTicks start = line.start == sweep.end ? line.start
                                                           : sweep_side(plot, clock, line.start,
                                                                        MIN(before, line.start));

            if (start > sweep.end) {
                add_sweep(sweeps, plot, clock, sweep);
                sweep.start = start;
            }
            sweep.end = sweep_side(plot, clock, line.end, next);
        }
        before = time;
        time = MAX(next, sweep.end);
    }
    add_sweep(sweeps, plot, clock, sweep);
    return sweeps;
}
