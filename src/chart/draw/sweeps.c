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
static CcdTicks sweep_side(const CcdPlot *plot, const CcdRow *row, CcdTicks from, CcdTicks limit)
{
    const gboolean later = limit > from;

    for (CcdTicks probe = later ? limit - 1 : limit; later ? from < limit : from > limit;
         probe = MIN(from, limit) + ABS(limit - from) / 2) {
        CcdSpan line = ccd_plot_locate(plot, probe).line;

        if (is_swept(row->trace, line))
            from = later ? line.end : line.start;
        else
            limit = later ? line.start : line.end;
    }
    return from;
}

/* A sweep may stop part way through the line that starts at `time`. */
static CcdTicks last_edge(const CcdPlot *plot, const CcdRow *row, CcdTicks time)
{
    CcdSpan line = ccd_plot_locate(plot, time).line;
    CcdTicks stride = MAX(ccd_length_of(line) / 8, 1);
    CcdEdge edge;

    while (time < line.end && ccd_trace_previous_edge(row->trace, time + stride, &edge) &&
           edge.time > time)
        time = edge.time;
    return time;
}

static void shade(const CcdPlot *plot, const CcdRow *row, CcdSpan sweep, CcdSpan band)
{
    if (ccd_length_of(sweep) <= 0)
        return;

    CcdSpan span = ccd_overlap_of((CcdSpan){sweep.start, last_edge(plot, row, sweep.end)}, band);
    double left = ccd_plot_column(plot, span.start);

    if (ccd_length_of(span) > 0)
        ccd_draw_box(plot->scene,
                     (CcdRect){left, row->level_y[1], ccd_plot_column(plot, span.end) - left + 1,
                               row->level_y[0] - row->level_y[1]},
                     CCD_INK_VERTICAL, CCD_SWEEP_OPACITY, 0);
}

void ccd_sweeps_shade(const CcdPlot *plot, const CcdRow *row, CcdSpan band)
{
    if (plot->model == NULL || plot->is_sketch || row->signal->group != CCD_GROUP_VERTICAL)
        return;
    band = ccd_overlap_of(band, plot->span);

    CcdTicks pitch = ccd_plot_ticks(plot, band.start, PROBE_PITCH_PX);
    CcdSpan sweep = {band.start, band.start};

    if (ccd_length_of(ccd_plot_locate(plot, band.start).field) <
        pitch * (MIN_FIELD_PX / PROBE_PITCH_PX))
        return;
    for (CcdTicks time = band.start; time < band.end;) {
        CcdSpan line = ccd_plot_locate(plot, time).line;

        if (is_swept(row->trace, line)) {
            CcdTicks start = line.start == sweep.end
                                 ? line.start
                                 : sweep_side(plot, row, line.start, line.start - pitch);

            if (start > sweep.end) {
                shade(plot, row, sweep, band);
                sweep.start = start;
            }
            sweep.end = sweep_side(plot, row, line.end, line.end + pitch);
        }
        time = MAX(MAX(line.end, time + pitch), sweep.end);
    }
    shade(plot, row, sweep, band);
}
