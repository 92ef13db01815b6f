/* What the pointer does to the view. */
#include "chart/canvas.h"

#include "chart/draw/overview.h"
#include "chart/fold.h"
#include "chart/view/measure.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"

#include <math.h>

/* A click on a scrollbar's track moves by this share of what is shown. */
#define PAGE_SHARE 0.9

#define SNAP_REACH_PX 8

/* In a wider clock, a free cursor goes to the nearest degree. */
#define MIN_DIVIDED_CLOCK_PX 120

/* A new span may fold differently, so its scale is approached in a few tries. */
#define MAX_TRIES 4

void ccd_canvas_press(const CcdScene *scene, const CcdTarget *control, double x, double y,
                      const CcdModel *model, CcdView *view)
{
    CcdChart chart = control->chart;
    const CcdChartFrame *frame = &scene->charts[chart];

    switch (control->control) {
    case CCD_CONTROL_ZOOM_OUT:
        ccd_canvas_zoom_step(scene, model, view, chart, 1 / CCD_ZOOM_STEP);
        break;
    case CCD_CONTROL_ZOOM_IN:
        ccd_canvas_zoom_step(scene, model, view, chart, CCD_ZOOM_STEP);
        break;
    case CCD_CONTROL_FIT:
        ccd_view_fit(view, model, chart);
        break;
    case CCD_CONTROL_PREVIOUS_LINE:
        ccd_view_step_line(view, model, -1);
        break;
    case CCD_CONTROL_NEXT_LINE:
        ccd_view_step_line(view, model, 1);
        break;
    case CCD_CONTROL_TIME_TRACK:
        ccd_view_pan(view, model, chart, copysign(PAGE_SHARE, x - frame->time_thumb.x));
        break;
    case CCD_CONTROL_ROW_TRACK:
        ccd_view_scroll_rows(view, chart,
                             copysign(PAGE_SHARE * frame->plot.height, y - frame->row_thumb.y),
                             frame->row_overflow_px);
        break;
    case CCD_CONTROL_FOLD:
        view->charts[chart].folded = !view->charts[chart].folded;
        break;
    case CCD_CONTROL_VOLTS:
        view->charts[chart].in_volts = !view->charts[chart].in_volts;
        break;
    case CCD_CONTROL_DRIVER_PINS:
        view->driver_pins = !view->driver_pins;
        break;
    case CCD_CONTROL_OVERVIEW:
        ccd_view_scroll_to(view, model, chart,
                           ccd_overview_time(frame, x) -
                               ccd_length_of(view->charts[chart].span) / 2);
        break;
    case CCD_CONTROL_TIME_THUMB:
    case CCD_CONTROL_ROW_THUMB:
    case CCD_CONTROL_FILL:
    case CCD_CONTROL_SWITCH:
    case CCD_CONTROL_DIVIDER:
        break;
    }
}

static double pixel_ticks(const CcdAxis *axis)
{
    const CcdAxisPiece *widest = &axis->pieces[0];

    for (guint i = 2; i < axis->piece_count; i += 2) {
        if (axis->pieces[i].right - axis->pieces[i].left > widest->right - widest->left)
            widest = &axis->pieces[i];
    }
    return ccd_axis_ticks_per_pixel(axis, widest->left);
}

static CcdAxis axis_of(const CcdModel *model, const CcdChartView *shown, CcdRect plot)
{
    CcdFolds folds = ccd_folds_find(model, shown, plot.width);
    CcdAxis axis;

    ccd_folds_to_axis(&folds, shown->span, plot.x, plot.x + plot.width, &axis);
    return axis;
}

/* Where no span gives both, the scale gives way: time is added at one side until `anchor` is at
 * `x`. */
static CcdSpan hold_anchor(const CcdModel *model, CcdChartView shown, CcdRect plot, CcdTicks anchor,
                           double x)
{
    CcdSpan best = shown.span;
    double min_error = G_MAXDOUBLE;

    for (int i = 0; i < MAX_TRIES && min_error > 1 && ccd_is_within(anchor, shown.span); i++) {
        CcdAxis axis = axis_of(model, &shown, plot);
        double off = x - ccd_axis_x(&axis, anchor);
        double share = CLAMP((x - plot.x) / plot.width, 0.1, 0.9);

        if (fabs(off) < min_error) {
            min_error = fabs(off);
            best = shown.span;
        }
        if (off > 0)
            shown.span.start -= llround(off / (1 - share) * pixel_ticks(&axis));
        else
            shown.span.end -= llround(off / share * pixel_ticks(&axis));
    }
    return best;
}

/* From the chart's span, finds the one nearby that best puts `anchor` at `x`, with `pixel` ticks a
 * pixel. */
static CcdSpan settle(const CcdModel *model, CcdChartView shown, CcdRect plot, CcdTicks anchor,
                      double x, double pixel)
{
    CcdSpan best = shown.span;
    double min_error = G_MAXDOUBLE;

    for (int i = 0; i < MAX_TRIES && min_error > 1 && shown.span.end > shown.span.start; i++) {
        CcdAxis axis = axis_of(model, &shown, plot);
        double stretch = pixel_ticks(&axis) / pixel;
        double at = ccd_axis_x(&axis, anchor);
        double before = (x - plot.x) - (at - plot.x) * stretch;
        double after = (plot.x + plot.width - x) - (plot.x + plot.width - at) * stretch;

        if (fabs(before) + fabs(after) < min_error) {
            min_error = fabs(before) + fabs(after);
            best = shown.span;
        }
        shown.span.start -= llround(before * pixel);
        shown.span.end += llround(after * pixel);
    }
    shown.span = best;
    return min_error > 1 ? hold_anchor(model, shown, plot, anchor, x) : best;
}

/* Takes what is at `from_x` to `to_x`, and magnifies about it. */
static void show_pixels(const CcdChartFrame *frame, const CcdModel *model, CcdView *view,
                        CcdChart chart, double from_x, double to_x, double factor)
{
    CcdChartView shown = view->charts[chart];
    CcdRect plot = frame->plot;
    CcdSpan extent = ccd_view_extent(view, model, chart);

    shown.span =
        (CcdSpan){ccd_axis_time(&frame->axis, from_x - (to_x - plot.x) / factor),
                  ccd_axis_time(&frame->axis, from_x + (plot.x + plot.width - to_x) / factor)};

    CcdSpan span = frame->shares_folds
                       ? shown.span
                       : settle(model, shown, plot, ccd_axis_time(&frame->axis, from_x), to_x,
                                pixel_ticks(&frame->axis) / factor);

    /* Only zooming out may leave the extent, and the plain zoom knows how far. It also takes over
     * where folds would swallow the time that was added. */
    if (factor < 1 &&
        (ccd_length_of(span) >= ccd_length_of(extent) ||
         (chart == CCD_CHART_V && (double)ccd_length_of(span) * factor <
                                      (double)ccd_length_of(view->charts[chart].span)))) {
        ccd_view_zoom(view, model, chart, factor, ccd_axis_time(&frame->axis, from_x));
        return;
    }

    CcdTicks shift = MAX(extent.start - span.start, 0) + MIN(extent.end - span.end, 0);

    span = ccd_overlap_of((CcdSpan){span.start + shift, span.end + shift}, extent);
    if (ccd_length_of(span) >= ccd_place_of(model, span.start).shape->ticks_per_clock)
        ccd_view_show(view, model, chart, span);
}

void ccd_canvas_pan(const CcdScene *scene, const CcdModel *model, CcdView *view, CcdChart chart,
                    double by_px)
{
    const CcdChartFrame *frame = &scene->charts[chart];
    CcdSpan span = view->charts[chart].span;
    double side = by_px > 0 ? frame->plot.x : frame->plot.x + frame->plot.width;

    if (frame->axis.piece_count == 1)
        ccd_view_pan(view, model, chart, by_px / frame->plot.width);
    else if (by_px > 0 ? span.end < frame->extent.end : span.start > frame->extent.start)
        show_pixels(frame, model, view, chart, side + by_px, side, 1);
}

void ccd_canvas_zoom(const CcdScene *scene, const CcdModel *model, CcdView *view, CcdChart chart,
                     double factor, double x)
{
    const CcdChartFrame *frame = &scene->charts[chart];

    x = CLAMP(x, frame->plot.x, frame->plot.x + frame->plot.width);
    if (frame->axis.piece_count == 1)
        ccd_view_zoom(view, model, chart, factor, ccd_axis_time(&frame->axis, x));
    else if (factor > 0)
        show_pixels(frame, model, view, chart, x, x, factor);
}

void ccd_canvas_zoom_step(const CcdScene *scene, const CcdModel *model, CcdView *view,
                          CcdChart chart, double factor)
{
    const CcdChartFrame *frame = &scene->charts[chart];
    const CcdTicks line = ccd_middle_of(view->line);

    if (frame->axis.piece_count == 1 || factor < 1)
        ccd_view_zoom_centred(view, model, chart, factor);
    else if (chart == CCD_CHART_V && ccd_is_within(line, view->charts[chart].span))
        ccd_canvas_zoom(scene, model, view, chart, factor, ccd_axis_x(&frame->axis, line));
    else
        ccd_canvas_zoom(scene, model, view, chart, factor, frame->plot.x + frame->plot.width / 2);
}

/* The signal of the row nearest to `y`, and how far away that is. */
static CcdIndex signal_at(const CcdScene *scene, CcdChart chart, double y, double *distance)
{
    CcdIndex signal = CCD_NONE;

    *distance = G_MAXDOUBLE;
    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);
        double away = MAX(item->rect.y - y, y - (item->rect.y + item->rect.height));

        if (item->target.kind == CCD_TARGET_SIGNAL && item->target.chart == chart &&
            away < *distance) {
            *distance = away;
            signal = item->target.signal;
        }
    }
    return signal;
}

/* Goes by what is drawn, so a readout pulse is found among the many edges of a band. */
static CcdMarker nearest_drawn_edge(const CcdScene *scene, CcdChart chart, CcdIndex signal,
                                    double x)
{
    double nearest = SNAP_REACH_PX;
    CcdMarker marker = {0};

    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);
        const CcdTarget *target = &item->target;

        if (item->kind != CCD_ITEM_LINE || target->kind != CCD_TARGET_EDGE ||
            target->chart != chart || (signal != CCD_NONE && target->signal != signal))
            continue;

        double away = fabs(ccd_axis_x(&scene->charts[chart].axis, target->edge.time) - x);

        if (away < nearest) {
            nearest = away;
            marker = (CcdMarker){TRUE, target->edge.time, target->signal};
        }
    }
    return marker;
}

CcdMarker ccd_canvas_snap(const CcdScene *scene, const CcdModel *model, const CcdView *view,
                          CcdChart chart, double x, double y)
{
    const CcdChartFrame *frame = &scene->charts[chart];
    double pixel = pixel_ticks(&frame->axis);
    double distance = 0;
    CcdIndex nearest_row = signal_at(scene, chart, y, &distance);
    const CcdIndex choices[] = {(CcdIndex)(distance <= 0 ? nearest_row : CCD_NONE), view->signal};
    CcdMarker marker = {0};

    x = CLAMP(x, frame->plot.x, frame->plot.x + frame->plot.width - 1);

    CcdTicks time = ccd_axis_time(&frame->axis, x);

    for (gsize i = 0; i < G_N_ELEMENTS(choices) && !marker.placed; i++) {
        if (choices[i] != CCD_NONE)
            marker = nearest_drawn_edge(scene, chart, choices[i], x);
        if (!marker.placed)
            marker = ccd_marker_near(model, choices[i], time, (CcdTicks)(SNAP_REACH_PX * pixel));
    }
    if (!marker.placed)
        marker = nearest_drawn_edge(scene, chart, CCD_NONE, x);
    if (marker.placed)
        return marker;

    CcdRasterPlace place = ccd_place_of(model, time);
    CcdTicks clock = place.shape->ticks_per_clock;
    CcdTicks grid = (double)clock > MIN_DIVIDED_CLOCK_PX * pixel ? clock / 360 : clock;

    return (CcdMarker){TRUE, time - place.past_clock + ccd_scale(place.past_clock, 1, grid) * grid,
                       CCD_NONE};
}

CcdIndex ccd_canvas_row_at(const CcdScene *scene, const CcdView *view, CcdChart chart, double y)
{
    double distance = 0;

    return ccd_view_find_row(view, chart, signal_at(scene, chart, y, &distance));
}
