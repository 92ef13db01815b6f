#include "chart/draw/waveform.h"

#include "chart/draw/sweeps.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Edges closer than this are drawn as one. A comb of one pulse a clock or a line only shimmers, so
 * it turns into a band sooner. */
#define RESOLUTION_PX 3
#define COMB_RESOLUTION_PX 7
#define MAX_CLOCK_COMB_PITCH_PX 20

/* How far apart the edges of a widened burst are: a lone pulse's, a train's, and a readout pulse's.
 */
#define PULSE_PX 3
#define TRAIN_PITCH_PX 2
#define READOUT_PX 5
#define MAX_WIDENED_EDGES 12

/* Of its line or, for a lone pulse, of the rest that follows it. A wider one would seem to fill the
 * line. */
#define MAX_WIDENED_SHARE 0.6

/* Dashes would shred a pulse that is narrower than this. */
#define MIN_DASHED_PX 7

/* A burst narrower than this is one stroke. */
#define MIN_OPEN_PX 2

/* Stated rise and fall times are drawn once both they and a clock are this wide. */
#define MIN_SLOPE_PX 3
#define MIN_SLOPED_CLOCK_PX 12

#define READOUT_LEVEL 2

/* Edges that follow each other more closely than the resolution. */
typedef struct {
    CcdEdge first;
    CcdEdge last;
    gint64 edges;
    CcdLevelSet levels; /* Those before and after it too */
} Burst;

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    CcdInk ink;
    GArray *edges;
    gboolean *hides_assumption;
    double slope_px[2]; /* Of a fall and a rise; 0 for an upright */
} Wave;

CcdTicks ccd_waveform_resolution(const CcdPlot *plot, const CcdRow *row, CcdTicks time)
{
    if (plot->resolution_px > 0)
        return ccd_plot_ticks(plot, time, plot->resolution_px);

    const CcdFieldShape *shape = ccd_plot_locate(plot, time).shape;
    CcdTicks line = shape->clocks_per_line * shape->ticks_per_clock;
    CcdTicks pitch = row->signal->pixel_rate ? shape->ticks_per_clock : line;
    /* Once single lines can be told apart, a readout pulse must not merge with the next transfer.
     */
    gboolean comb = pitch < ccd_plot_ticks(plot, time,
                                           row->signal->pixel_rate ? MAX_CLOCK_COMB_PITCH_PX
                                                                   : COMB_RESOLUTION_PX);

    return ccd_plot_ticks(plot, time, comb ? COMB_RESOLUTION_PX : RESOLUTION_PX);
}

/* Strides double until one holds a quiet stretch, then halve until they reach it. */
static Burst burst_from(const CcdTrace *trace, const CcdEdge *first, CcdTicks quiet, CcdTicks limit)
{
    Burst burst = {*first, *first, 1, CCD_LEVEL_BIT(first->before) | CCD_LEVEL_BIT(first->after)};
    CcdTicks time = first->time;
    CcdTicks stride = quiet;
    gboolean growing = TRUE;

    while (stride >= quiet && time < limit) {
        CcdActivity ahead = ccd_trace_activity(trace, (CcdSpan){time, time + stride});

        if (ahead.longest_hold >= quiet) {
            stride /= 2;
            growing = FALSE;
            continue;
        }
        time += stride - ahead.last_hold;
        burst.edges += ahead.edges;
        burst.levels |= ahead.levels;
        if (growing && stride < (limit - time) / 2)
            stride *= 2;
    }
    if (burst.edges > 1)
        ccd_trace_previous_edge(trace, time + 1, &burst.last);
    return burst;
}

CcdEdge ccd_waveform_burst_end(const CcdTrace *trace, const CcdEdge *first, CcdTicks quiet,
                               CcdTicks limit)
{
    return burst_from(trace, first, quiet, limit).last;
}

static gboolean in_sight(const Wave *wave, CcdTicks time)
{
    return time >= wave->plot->span.start && time <= wave->plot->span.end;
}

static void draw_hold(const Wave *wave, double left, double right, CcdLevel level)
{
    CcdRect rect = wave->plot->rect;

    ccd_draw_across(wave->plot->scene, MAX(left, rect.x), MIN(right, rect.x + rect.width - 1),
                    wave->row->level_y[level], wave->ink);
}

static void draw_upright(const Wave *wave, const CcdTarget *target, double x, CcdLevel one,
                         CcdLevel other, CcdStroke stroke)
{
    const double *y = wave->row->level_y;

    ccd_draw_down(wave->plot->scene, x, y[MAX(one, other)], y[MIN(one, other)], wave->ink, stroke,
                  target);
    *wave->hides_assumption |= target->basis == CCD_BASIS_ASSUMED && stroke != CCD_STROKE_DASHED;
}

static void offer_for_label(const Wave *wave, const CcdTarget *target)
{
    if (wave->edges != NULL)
        g_array_append_vals(wave->edges, target, 1);
}

static CcdTarget target_of(const Wave *wave, const CcdEdge *edge)
{
    const CcdPlot *plot = wave->plot;

    return plot->model != NULL ? ccd_edge_target(plot->model, plot->chart, wave->row->index, edge)
                               : (CcdTarget){.edge = *edge};
}

static void draw_edge(const Wave *wave, const CcdEdge *edge)
{
    if (!in_sight(wave, edge->time))
        return;

    CcdTarget target = target_of(wave, edge);
    const CcdTicks reach = ccd_plot_ticks(wave->plot, edge->time, MIN_DASHED_PX);
    const gboolean dashed =
        target.basis == CCD_BASIS_ASSUMED &&
        ccd_trace_count_edges(wave->row->trace,
                              (CcdSpan){edge->time - reach, edge->time + reach}) == 1;

    draw_upright(wave, &target, ccd_plot_column(wave->plot, edge->time), edge->before, edge->after,
                 dashed ? CCD_STROKE_DASHED : CCD_STROKE_SOLID);
    offer_for_label(wave, &target);
}

/* Centred on the edge's time, and cut off at the plot's sides. */
static void draw_slope(const Wave *wave, const CcdEdge *edge, double left, double right)
{
    const CcdPlot *plot = wave->plot;
    const double *y = wave->row->level_y;
    double rise = (y[edge->after] - y[edge->before]) / (right - left);
    double from = MAX(left, plot->rect.x);
    double to = MIN(right, plot->rect.x + plot->rect.width - 1);
    CcdTarget target = target_of(wave, edge);

    if (to > from)
        ccd_draw_line(plot->scene, (CcdPoint){from, y[edge->before] + (from - left) * rise},
                      (CcdPoint){to, y[edge->before] + (to - left) * rise}, wave->ink,
                      target.basis == CCD_BASIS_ASSUMED ? CCD_STROKE_DASHED : CCD_STROKE_SOLID,
                      &target);
    if (in_sight(wave, edge->time))
        offer_for_label(wave, &target);
}

/* Half the width of an edge's slope, which never reaches past half way to another edge. */
static double half_slope(const Wave *wave, const CcdEdge *edge)
{
    double width = wave->slope_px[edge->after > edge->before];
    const CcdAxis *axis = wave->plot->axis;
    double x = ccd_axis_x(axis, edge->time);
    CcdEdge other;

    if (width > 0 && ccd_trace_next_edge(wave->row->trace, edge->time, &other))
        width = MIN(width, ccd_axis_x(axis, other.time) - x);
    if (width > 0 && ccd_trace_previous_edge(wave->row->trace, edge->time, &other))
        width = MIN(width, x - ccd_axis_x(axis, other.time));
    return round(width / 2);
}

static void find_slopes(Wave *wave)
{
    const CcdPlot *plot = wave->plot;
    const double nanoseconds[] = {wave->row->signal->fall_ns, wave->row->signal->rise_ns};
    double pixel = ccd_axis_ticks_per_pixel(plot->axis, plot->rect.x);

    if (plot->model == NULL ||
        (double)ccd_plot_locate(plot, plot->span.start).shape->ticks_per_clock <
            MIN_SLOPED_CLOCK_PX * pixel)
        return;
    for (int rising = 0; rising < 2; rising++) {
        double width =
            nanoseconds[rising] * 1e-9 * (double)plot->model->figures.ticks_per_second / pixel;

        wave->slope_px[rising] = width >= MIN_SLOPE_PX ? width : 0;
    }
}

static void shade(const Wave *wave, double left, double right, CcdLevel low)
{
    const double *y = wave->row->level_y;
    CcdRect rect = {left, y[low + 1], right - left + 1, y[low] - y[low + 1]};

    ccd_draw_box(wave->plot->scene, rect, wave->ink, CCD_BAND_OPACITY, 0);
    ccd_scene_add_to_legend(wave->plot->scene, _("edges too close to draw"));
    draw_hold(wave, left, right, low);
    draw_hold(wave, left, right, low + 1);
}

/* The pulses to the third level within a burst: a solid stem for each, or a band of their own
 * where even they are dense. */
static void draw_readouts(const Wave *wave, const Burst *burst)
{
    const CcdPlot *plot = wave->plot;
    const CcdTrace *trace = wave->row->trace;
    CcdTicks end = MIN(burst->last.time, plot->span.end);
    CcdTicks from = MAX(burst->first.time, plot->span.start);
    const double *y = wave->row->level_y;
    CcdEdge next = {0};
    gboolean more = TRUE;

    /* A pulse that is under way at the start shows by the edge that ends it. */
    if (ccd_trace_level_at(trace, from - 1) == READOUT_LEVEL)
        more = ccd_trace_next_edge(trace, from - 1, &next);
    else
        more = ccd_trace_next_arrival(trace, from - 1, READOUT_LEVEL, &next);

    while (more && next.time <= end) {
        CcdTarget first = target_of(wave, &next);
        double left = ccd_plot_column(plot, next.time);
        double right = left;

        do {
            right = ccd_plot_column(plot, next.time);
            more = ccd_trace_next_arrival(trace,
                                          MAX(ccd_axis_time(plot->axis, right + 2) - 1, next.time),
                                          READOUT_LEVEL, &next);
        } while (more && next.time <= end && ccd_plot_column(plot, next.time) - right <= 4);

        if (right > left)
            shade(wave, left, right + 1, READOUT_LEVEL - 1);
        else
            ccd_draw_box(plot->scene,
                         (CcdRect){left - 1, y[READOUT_LEVEL], PULSE_PX, y[1] - y[READOUT_LEVEL]},
                         wave->ink, 1, 0);
        draw_upright(wave, &first, left, READOUT_LEVEL - 1, READOUT_LEVEL, CCD_STROKE_SOLID);
    }
}

static void draw_burst_side(const Wave *wave, const CcdEdge *edge, gboolean drawn, gboolean heavy)
{
    if (!in_sight(wave, edge->time))
        return;

    CcdTarget target = target_of(wave, edge);

    if (drawn)
        draw_upright(wave, &target, ccd_plot_column(wave->plot, edge->time), 0, 1,
                     heavy ? CCD_STROKE_HEAVY : CCD_STROKE_SOLID);
    offer_for_label(wave, &target);
}

static void shade_sweeps(const Wave *wave, CcdSpan band)
{
    const CcdPlot *plot = wave->plot;
    const double *y = wave->row->level_y;

    if (plot->model == NULL || wave->row->signal->group != CCD_GROUP_VERTICAL)
        return;

    g_autoptr(GArray) sweeps = ccd_sweeps_find(plot, wave->row->trace, band);

    for (guint i = 0; i < sweeps->len; i++) {
        const CcdSpan span = ccd_overlap_of(g_array_index(sweeps, CcdSpan, i), band);
        const double left = ccd_plot_column(plot, span.start);

        ccd_draw_box(plot->scene,
                     (CcdRect){left, y[1], ccd_plot_column(plot, span.end) - left + 1, y[0] - y[1]},
                     wave->ink, CCD_SWEEP_OPACITY, 0);
        ccd_scene_add_to_legend(plot->scene, _("sweep or frame shift"));
    }
}

/* The last column that a widened burst may reach. */
static double room_for(const Wave *wave, const Burst *burst)
{
    const CcdPlot *plot = wave->plot;
    const double left = ccd_plot_column(plot, burst->first.time);
    double next_x = left + plot->rect.width;
    double line_px = 0;
    CcdEdge next;

    if (ccd_trace_next_edge(wave->row->trace, burst->last.time, &next))
        next_x = floor(
            ccd_axis_x(plot->axis, MIN(next.time, plot->span.end + ccd_length_of(plot->span))));
    if (plot->model != NULL) {
        const CcdFieldShape *shape = ccd_plot_locate(plot, burst->first.time).shape;

        line_px = (double)(shape->clocks_per_line * shape->ticks_per_clock) /
                  ccd_axis_ticks_per_pixel(plot->axis, left);
    }
    return MIN(MIN(next_x - TRAIN_PITCH_PX, ccd_rect_right(plot->rect) - 1),
               left + MAX_WIDENED_SHARE * MAX(line_px, burst->edges == 2 ? next_x - left : 0));
}

/* Draws each edge of a short burst, the first in its true place, as a datasheet does. Gives the
 * last one's column; FALSE where there is no room. */
static gboolean draw_widened(const Wave *wave, const Burst *burst, double *right)
{
    const gint64 count = burst->edges;
    CcdEdge edges[MAX_WIDENED_EDGES] = {burst->first};
    double columns[MAX_WIDENED_EDGES] = {ccd_plot_column(wave->plot, burst->first.time)};

    if (count < 2 || count > MAX_WIDENED_EDGES || !in_sight(wave, burst->first.time) ||
        !in_sight(wave, burst->last.time))
        return FALSE;
    for (gint64 i = 1; i < count; i++) {
        ccd_trace_next_edge(wave->row->trace, edges[i - 1].time, &edges[i]);

        const double usual = count == 2 ? PULSE_PX : TRAIN_PITCH_PX;
        const gboolean reads_out = wave->row->signal->role == CCD_ROLE_READOUT &&
                                   edges[i].before == wave->row->signal->active;

        /* By lengths and not by columns, so that equal bursts look equal wherever they fall. */
        columns[i] = MAX(columns[i - 1] + (reads_out ? READOUT_PX : usual),
                         columns[0] + floor(ccd_axis_x(wave->plot->axis, edges[i].time) -
                                            ccd_axis_x(wave->plot->axis, edges[0].time)));
    }
    if (columns[count - 1] > room_for(wave, burst))
        return FALSE;
    for (gint64 i = 0; i < count; i++) {
        const CcdTarget target = target_of(wave, &edges[i]);

        if (i > 0)
            draw_hold(wave, columns[i - 1], columns[i], edges[i].before);
        draw_upright(wave, &target, columns[i], edges[i].before, edges[i].after, CCD_STROKE_SOLID);
        offer_for_label(wave, &target);
    }
    ccd_scene_add_to_legend(wave->plot->scene, _("narrow pulses are widened"));
    *right = columns[count - 1];
    return TRUE;
}

static void draw_burst(const Wave *wave, const Burst *burst)
{
    const CcdPlot *plot = wave->plot;
    double left = ccd_plot_column(plot, burst->first.time);
    double right = ccd_plot_column(plot, burst->last.time);
    gboolean swings_low = (burst->levels & CCD_LEVEL_BIT(0)) != 0;

    /* By its length and not by its columns, so that equal pulses look equal wherever they fall. */
    CcdTicks length = burst->last.time - burst->first.time;
    gboolean narrow = in_sight(wave, burst->first.time) && in_sight(wave, burst->last.time) &&
                      length < ccd_plot_ticks(plot, burst->first.time, MIN_OPEN_PX);

    if (burst->edges == 1) {
        draw_edge(wave, &burst->first);
        return;
    }
    if (burst->edges == 2 && !narrow) {
        draw_edge(wave, &burst->first);
        draw_hold(wave, left, right, burst->first.after);
        draw_edge(wave, &burst->last);
        return;
    }
    if (swings_low && !narrow) {
        shade(wave, left, right, 0);
        shade_sweeps(wave, (CcdSpan){burst->first.time, burst->last.time});
        *wave->hides_assumption |= target_of(wave, &burst->last).basis == CCD_BASIS_ASSUMED;
    } else {
        draw_hold(wave, left, right, burst->last.after);
    }
    draw_burst_side(wave, &burst->first, swings_low,
                    narrow &&
                        (burst->edges > 2 || length >= ccd_plot_ticks(plot, burst->first.time, 1)));
    draw_burst_side(wave, &burst->last, swings_low && !narrow, FALSE);
    if ((burst->levels & CCD_LEVEL_BIT(READOUT_LEVEL)) != 0)
        draw_readouts(wave, burst);
}

gboolean ccd_waveform_draw(const CcdPlot *plot, const CcdRow *row, GArray *edges)
{
    gboolean hides_assumption = FALSE;
    Wave wave = {plot,  row, (CcdInk)(CCD_INK_SYNC + row->signal->group), edges, &hides_assumption,
                 {0, 0}};

    find_slopes(&wave);

    /* Starting and ending out of sight keeps a band or a slope from stopping at the plot's sides.
     */
    CcdTicks reach =
        ccd_plot_ticks(plot, plot->span.start, MAX(wave.slope_px[0], wave.slope_px[1]) / 2) - 1;
    CcdTicks time =
        plot->span.start - ccd_waveform_resolution(plot, row, plot->span.start) - 1 - reach;
    CcdLevel level = ccd_trace_level_at(row->trace, time);
    double x = plot->rect.x;
    CcdEdge edge;

    while (ccd_trace_next_edge(row->trace, time, &edge) && edge.time <= plot->span.end + reach) {
        Burst burst = burst_from(row->trace, &edge, ccd_waveform_resolution(plot, row, edge.time),
                                 plot->span.end + 1);
        double half = burst.edges == 1 ? half_slope(&wave, &edge) : 0;

        if (half > 0) {
            double middle = floor(ccd_axis_x(plot->axis, edge.time));

            draw_hold(&wave, x, middle - half, level);
            draw_slope(&wave, &edge, middle - half, middle + half);
            x = middle + half;
        } else {
            draw_hold(&wave, x, ccd_plot_column(plot, edge.time), level);
            x = ccd_plot_column(plot, burst.last.time);
            if (burst.last.time >= plot->span.start && !draw_widened(&wave, &burst, &x))
                draw_burst(&wave, &burst);
        }
        time = burst.last.time;
        level = burst.last.after;
    }
    draw_hold(&wave, x, G_MAXDOUBLE, level);
    return hides_assumption;
}
