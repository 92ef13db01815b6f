#include "chart/view/view.h"

#include "chart/extras.h"
#include "chart/rows/words.h"
#include "chart/view/measure.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "device/driver_pins.h"

#include <math.h>
#include <string.h>

#define MIN_PHASE_CLOCK_PX 28

/* A fitted V-rate chart goes on for long enough to show what follows a readout. */
#define LINES_AFTER_READOUT 3

static gboolean spans_meet(CcdSpan a, CcdSpan b)
{
    return a.start < b.end && b.start < a.end;
}

/* The first of the section whose lines take the most time. */
static gint32 first_main_line(const CcdFieldShape *shape)
{
    gint64 longest = 0;
    gint32 first = 0;

    for (gint32 i = 0, line = 0; i < shape->section_count; line += shape->sections[i++].lines) {
        const CcdSection *section = &shape->sections[i];

        if (!section->is_stretch && section->lines * section->clocks > longest) {
            longest = section->lines * section->clocks;
            first = line;
        }
    }
    return first;
}

static CcdSpan default_line(const CcdModel *model)
{
    const CcdSensor *sensor = model->drive.sensor;
    CcdTicks frame = model->first_frame_ticks;
    CcdReadout readout;

    if (sensor != NULL && !ccd_sensor_kind_has_photodiodes(sensor->kind)) {
        const CcdRasterPoint first = {.line = first_main_line(ccd_place_of(model, 0).shape)};
        return ccd_place_of(model, ccd_time_of(model, first)).line;
    }
    if (ccd_readout_next(model->timeline, frame, &readout) && readout.first.time < 2 * frame)
        return ccd_place_of(model, readout.first.time).line;

    CcdRasterPoint where_it_would_be = {.line = ccd_place_of(model, 0).shape->readout_line};
    return ccd_place_of(model, ccd_time_of(model, where_it_would_be)).line;
}

static CcdSpan fitted_frame(const CcdView *view, const CcdModel *model)
{
    const CcdSpan line = default_line(model);
    const CcdTicks settled =
        model->setup->events->len > 0 ? ccd_timeline_last_cycle(model->timeline).end : 0;
    const CcdTicks end = MAX(MAX(model->first_frame_ticks, line.end), settled) +
                         LINES_AFTER_READOUT * ccd_length_of(line);

    /* Two scans of a linear sensor, and the start of the next. */
    if (ccd_field_shape_real_lines(&model->figures.shape) == 0) {
        const CcdTicks margin =
            MIN(model->first_frame_ticks, ccd_line_figure_clocks(model, &model->figures.shape) *
                                              model->figures.shape.ticks_per_clock) /
            8;
        return (CcdSpan){
            -margin, MAX(2 * model->first_frame_ticks + margin, view->charts[CCD_CHART_V].reach)};
    }
    return (CcdSpan){-ccd_length_of(line) / 4, MAX(end, view->charts[CCD_CHART_V].reach)};
}

static CcdSpan fitted_line(const CcdView *view, const CcdModel *model, CcdSpan line)
{
    const CcdDevice *device = model->setup->device;
    const CcdRasterPlace place = ccd_place_of(model, line.start);
    CcdTicks busy = 0;
    CcdReadout readout;

    /* A stretch can be far too long to show its readout pulse too. */
    if (ccd_field_shape_stretch(place.shape, place.point.line) != NULL &&
        ccd_readout_next(model->timeline, line.start, &readout) &&
        readout.last.time - line.start < ccd_length_of(line) / 10 &&
        readout.last.time - readout.first.time > 1) {
        busy = 2 * (readout.last.time - line.start);
        return (CcdSpan){line.start - busy / 8,
                         line.start + MAX(busy, view->charts[CCD_CHART_H].reach)};
    }
    for (CcdIndex i = 0; i < device->horizontal_rows.count; i++) {
        CcdIndex signal = device->horizontal_rows.signals[i];
        CcdSignalGroup group = device->signals[signal].group;
        CcdEdge edge;

        if ((group == CCD_GROUP_VERTICAL || group == CCD_GROUP_SHUTTER) &&
            ccd_trace_previous_edge(ccd_timeline_trace(model->timeline, signal), line.end, &edge))
            busy = MAX(busy, edge.time - line.start);
    }
    busy = busy > 0 ? MAX(busy, ccd_length_of(line) / 10) : ccd_length_of(line);
    return (CcdSpan){line.start - busy / 60,
                     line.start + MAX(busy + busy / 25, view->charts[CCD_CHART_H].reach)};
}

static CcdSpan fitted_span(const CcdView *view, const CcdModel *model, CcdChart chart)
{
    return chart == CCD_CHART_V ? fitted_frame(view, model) : fitted_line(view, model, view->line);
}

static gboolean is_fitted(const CcdView *view, const CcdModel *model, CcdChart chart)
{
    return ccd_same_span(view->charts[chart].span, fitted_span(view, model, chart));
}

void ccd_view_fit(CcdView *view, const CcdModel *model, CcdChart chart)
{
    view->charts[chart].span = fitted_span(view, model, chart);
}

void ccd_view_set_reach(CcdView *view, const CcdModel *model, CcdChart chart, CcdTicks reach)
{
    const gboolean was_fitted = is_fitted(view, model, chart);

    view->charts[chart].reach = reach;
    if (was_fitted)
        ccd_view_fit(view, model, chart);
}

CcdView ccd_view_default(const CcdModel *model)
{
    CcdView view = {.line = default_line(model),
                    .driver_pins = ccd_device_has_driver_pins(model->setup->device),
                    .signal = CCD_NONE,
                    .event = CCD_NO_EVENT};

    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        view.charts[chart].chart = chart;
        view.charts[chart].folded = TRUE;
        ccd_view_reset_rows(&view, model, chart);
        ccd_view_fit(&view, model, chart);
    }
    return view;
}

gboolean ccd_chart_view_same_rows(const CcdChartView *a, const CcdChartView *b)
{
    return a->row_count == b->row_count &&
           memcmp(a->rows, b->rows, (gsize)a->row_count * sizeof a->rows[0]) == 0;
}

static gboolean same_marker(const CcdMarker *a, const CcdMarker *b)
{
    return a->placed ? b->placed && a->time == b->time && a->signal == b->signal : !b->placed;
}

static gboolean same_measurements(const CcdView *a, const CcdView *b)
{
    if (a->measurement_count != b->measurement_count)
        return FALSE;
    for (guint i = 0; i < a->measurement_count; i++) {
        const CcdMeasurement *one = &a->measurements[i];
        const CcdMeasurement *other = &b->measurements[i];

        if (!same_marker(&one->from, &other->from) || !same_marker(&one->to, &other->to) ||
            one->chart != other->chart || !g_str_equal(one->label, other->label))
            return FALSE;
    }
    return same_marker(&a->cursors[CCD_CURSOR_A], &b->cursors[CCD_CURSOR_A]) &&
           same_marker(&a->cursors[CCD_CURSOR_B], &b->cursors[CCD_CURSOR_B]);
}

gboolean ccd_view_equal(const CcdView *a, const CcdView *b)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        const CcdChartView *one = &a->charts[chart];
        const CcdChartView *other = &b->charts[chart];

        if (!ccd_same_span(one->span, other->span) || !ccd_chart_view_same_rows(one, other) ||
            one->row_offset_px != other->row_offset_px || !one->folded != !other->folded ||
            !one->in_volts != !other->in_volts ||
            memcmp(one->growth, other->growth, (gsize)one->row_count) != 0)
            return FALSE;
    }
    return ccd_same_span(a->line, b->line) && a->shown == b->shown &&
           a->driver_pins == b->driver_pins && a->signal == b->signal && a->event == b->event &&
           ccd_same_span(a->exposure, b->exposure) && same_measurements(a, b);
}

/* V rate: four frames, or until the last event has had its effect and the result has repeated. H
 * rate: the line, and enough of its neighbours to show what crosses into them; or as V
 * rate once it is zoomed out further than that. */
static CcdSpan natural_extent(const CcdView *view, const CcdModel *model, CcdChart chart)
{
    CcdTicks margin = ccd_length_of(view->line) / 8;
    CcdSpan around = {view->line.start - margin,
                      MAX(view->line.end, view->line.start + view->charts[CCD_CHART_H].reach) +
                          margin};

    if (chart == CCD_CHART_H && ccd_length_of(view->charts[chart].span) <= ccd_length_of(around))
        return around;

    CcdTicks frame = MAX(model->first_frame_ticks, view->charts[CCD_CHART_V].reach);
    CcdSpan cycle = ccd_timeline_last_cycle(model->timeline);

    return (CcdSpan){-frame / 40,
                     MAX(4 * frame, cycle.end + ccd_length_of(cycle)) + ccd_length_of(cycle) / 5};
}

CcdSpan ccd_view_extent(const CcdView *view, const CcdModel *model, CcdChart chart)
{
    CcdSpan extent = natural_extent(view, model, chart);
    CcdSpan span = view->charts[chart].span;

    return (CcdSpan){MIN(extent.start, span.start), MAX(extent.end, span.end)};
}

static CcdSpan kept_within(CcdSpan extent, CcdTicks start, CcdTicks length)
{
    if (length >= ccd_length_of(extent))
        return extent;
    start = CLAMP(start, extent.start, extent.end - length);
    return (CcdSpan){start, start + length};
}

static CcdTicks to_ticks(double ticks)
{
    return llround(CLAMP(ticks, -(double)CCD_TICKS_HORIZON, (double)CCD_TICKS_HORIZON));
}

void ccd_view_show(CcdView *view, const CcdModel *model, CcdChart chart, CcdSpan span)
{
    g_assert(span.end > span.start);
    view->charts[chart].span = span;
    if (chart == CCD_CHART_H && !spans_meet(span, view->line)) {
        /* A span often starts with a small margin before the line that it is about. */
        CcdTicks margin = MIN(ccd_length_of(span), ccd_length_of(view->line)) / 4;

        view->line = ccd_place_of(model, span.start + margin).line;
    }
}

void ccd_view_scroll_to(CcdView *view, const CcdModel *model, CcdChart chart, CcdTicks start)
{
    CcdSpan *span = &view->charts[chart].span;

    ccd_view_show(view, model, chart,
                  kept_within(ccd_view_extent(view, model, chart), start, ccd_length_of(*span)));
}

void ccd_view_pan(CcdView *view, const CcdModel *model, CcdChart chart, double widths)
{
    CcdSpan span = view->charts[chart].span;

    ccd_view_scroll_to(view, model, chart,
                       span.start + to_ticks(widths * (double)ccd_length_of(span)));
}

void ccd_view_zoom(CcdView *view, const CcdModel *model, CcdChart chart, double factor,
                   CcdTicks anchor)
{
    CcdSpan *span = &view->charts[chart].span;

    if (!(factor > 0))
        return;
    anchor = CLAMP(anchor, span->start, span->end);

    CcdTicks clock = ccd_place_of(model, anchor).shape->ticks_per_clock;
    CcdTicks length = MAX(to_ticks((double)ccd_length_of(*span) / factor), clock);
    CcdTicks start = anchor - ccd_scale(anchor - span->start, length, ccd_length_of(*span));
    CcdSpan extent = ccd_view_extent(view, model, chart);

    /* Zooming out of its line takes the H-rate chart on to the whole timeline. */
    if (chart == CCD_CHART_H && length > ccd_length_of(extent)) {
        CcdSpan whole = ccd_view_extent(view, model, CCD_CHART_V);

        extent = (CcdSpan){MIN(extent.start, whole.start), MAX(extent.end, whole.end)};
    }
    ccd_view_show(view, model, chart, kept_within(extent, start, length));
}

void ccd_view_zoom_centred(CcdView *view, const CcdModel *model, CcdChart chart, double factor)
{
    CcdSpan span = view->charts[chart].span;
    gboolean shows_line = span.start <= view->line.start && view->line.end <= span.end;
    CcdSpan about = chart == CCD_CHART_V && shows_line ? view->line : span;

    ccd_view_zoom(view, model, chart, factor, about.start + ccd_length_of(about) / 2);
}

void ccd_view_select_line(CcdView *view, const CcdModel *model, CcdTicks time)
{
    CcdSpan *span = &view->charts[CCD_CHART_H].span;
    CcdSpan line = ccd_place_of(model, time).line;
    CcdSpan fitted = fitted_line(view, model, line);
    gboolean needs_room =
        is_fitted(view, model, CCD_CHART_H) && ccd_length_of(fitted) > ccd_length_of(*span);
    CcdSpan words;
    /* That zoom was for the word, and in another line it would most often show nothing. */
    gboolean leaves_words = view->event != CCD_NO_EVENT && !spans_meet(*span, line) &&
                            ccd_words_span_of_event(model, (guint)view->event, &words) &&
                            ccd_same_span(words, *span);

    span->start += line.start - view->line.start;
    span->end += line.start - view->line.start;
    view->line = line;
    if (needs_room || leaves_words || !spans_meet(*span, line))
        *span = fitted;
}

void ccd_view_pick_line(CcdView *view, const CcdModel *model, CcdTicks time, CcdTicks reach)
{
    CcdReadout readout;

    if (ccd_readout_next(model->timeline, time - reach, &readout) &&
        readout.first.time <= time + reach)
        time = readout.first.time;
    ccd_view_select_line(view, model, time);
}

void ccd_view_step_line(CcdView *view, const CcdModel *model, gint64 lines)
{
    CcdSpan extent = ccd_view_extent(view, model, CCD_CHART_V);
    CcdSpan shown = view->charts[CCD_CHART_V].span;
    CcdRasterPoint point = ccd_place_of(model, view->line.start).point;
    gboolean was_shown = spans_meet(shown, view->line);

    point.line += CLAMP(lines, -G_MAXINT32, G_MAXINT32);

    CcdTicks time = ccd_time_of(model, point);

    ccd_view_select_line(view, model, CLAMP(time, extent.start, extent.end - 1));
    if (was_shown && !spans_meet(shown, view->line))
        ccd_view_scroll_to(view, model, CCD_CHART_V,
                           view->line.start +
                               (ccd_length_of(view->line) - ccd_length_of(shown)) / 2);
}

void ccd_view_set_rows(CcdView *view, CcdChart chart, const CcdIndex *signals, gsize count)
{
    CcdChartView *shown = &view->charts[chart];
    const CcdChartView was = *shown;

    shown->row_count = 0;
    for (gsize i = 0; i < count && shown->row_count < CCD_MAX_ROWS; i++) {
        CcdIndex row = 0;

        if (ccd_view_find_row(view, chart, signals[i]) != CCD_NONE)
            continue;
        while (row < was.row_count && was.rows[row] != signals[i])
            row++;
        shown->growth[shown->row_count] = row < was.row_count ? was.growth[row] : 0;
        shown->rows[shown->row_count++] = signals[i];
    }
}

CcdView ccd_view_with_phases(const CcdView *view, const CcdModel *model, double width_px)
{
    const CcdDevice *device = model->setup->device;
    const CcdChartView *chart = &view->charts[CCD_CHART_H];
    CcdRowList own = device->horizontal_rows;
    CcdTicks clock = ccd_place_of(model, chart->span.start).shape->ticks_per_clock;
    CcdView shown = *view;

    ccd_view_set_rows(&shown, CCD_CHART_H, own.signals, (gsize)own.count);
    if (width_px * (double)clock < MIN_PHASE_CLOCK_PX * (double)ccd_length_of(chart->span) ||
        !ccd_chart_view_same_rows(chart, &shown.charts[CCD_CHART_H]))
        return *view;

    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(CcdIndex));

    for (CcdIndex i = 0; i < own.count && !device->signals[own.signals[i]].pixel_rate; i++)
        g_array_append_val(rows, own.signals[i]);
    for (CcdSignalGroup group = CCD_GROUP_SYNC; group <= CCD_GROUP_INPUT; group++) {
        for (CcdIndex signal = 0; signal < device->signal_count; signal++) {
            if (device->signals[signal].pixel_rate && device->signals[signal].group == group)
                g_array_append_val(rows, signal);
        }
    }
    g_array_append_vals(rows, own.signals, (guint)own.count);

    g_autoptr(GArray) pins = ccd_driver_pins_replace(device, (CcdIndex *)rows->data, rows->len);

    ccd_view_set_rows(&shown, CCD_CHART_H, (const CcdIndex *)pins->data,
                      rows->len > 0 ? pins->len : 0);
    return shown;
}

void ccd_view_scroll_rows(CcdView *view, CcdChart chart, double by_px, double overflow_px)
{
    double *offset = &view->charts[chart].row_offset_px;
    double wanted = MIN(*offset, overflow_px) + by_px;

    *offset = CLAMP(wanted, 0, overflow_px);
}

static CcdSpan carried_line(CcdSpan line, const CcdModel *from, const CcdModel *to)
{
    if (ccd_same_span(line, default_line(from)))
        return default_line(to);

    CcdRasterPlace was = ccd_place_of(from, line.start);
    CcdRasterPoint point = {.field = was.point.field};
    const CcdFieldShape *shape = ccd_place_of(to, ccd_time_of(to, point)).shape;

    point.line = was.point.line == was.shape->readout_line
                     ? shape->readout_line
                     : MIN(was.point.line, ccd_field_shape_lines(shape) - 1);
    return ccd_place_of(to, ccd_time_of(to, point)).line;
}

/* The same clocks, counted from the selected line if the chart shows it or belongs to it. */
static CcdSpan carried_span(const CcdView *was, const CcdModel *from, CcdSpan line,
                            const CcdModel *to, CcdChart chart)
{
    CcdSpan span = was->charts[chart].span;
    gboolean by_line = chart == CCD_CHART_H || (spans_meet(span, was->line) &&
                                                ccd_length_of(span) < from->first_frame_ticks);
    CcdRasterPlace before = ccd_place_of(from, by_line ? was->line.start : span.start);
    CcdRasterPoint line_start = {before.point.field, before.point.line, 0};
    CcdTicks origin = by_line ? line.start : ccd_time_of(to, line_start);
    CcdTicks old_clock = before.shape->ticks_per_clock;
    CcdTicks new_clock = ccd_place_of(to, origin).shape->ticks_per_clock;
    CcdTicks start = origin + ccd_scale(span.start - before.line.start, new_clock, old_clock);
    CcdTicks length = ccd_scale(ccd_length_of(span), new_clock, old_clock);

    return (CcdSpan){start, start + MAX(length, 1)};
}

CcdSpan ccd_exposure_span_after(const CcdModel *model, CcdTicks time)
{
    CcdExposure exposure;

    return ccd_exposure_next(model->timeline, time, &exposure)
               ? (CcdSpan){exposure.start.time, exposure.end.time}
               : (CcdSpan){0};
}

/* The first that ends after its middle, so that either of its ends may move. */
static CcdSpan carried_exposure(CcdSpan exposure, const CcdModel *from, const CcdModel *to)
{
    CcdMarker middle = {TRUE, ccd_middle_of(exposure), CCD_NONE};

    return ccd_exposure_span_after(to, ccd_marker_carry(&middle, from, to).time);
}

static void carry_selection(CcdView *view, const CcdModel *from, const CcdModel *to)
{
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++)
        view->cursors[cursor] = ccd_marker_carry(&view->cursors[cursor], from, to);
    for (guint i = 0; i < view->measurement_count; i++) {
        CcdMeasurement *kept = &view->measurements[i];
        CcdMarker one = ccd_marker_carry(&kept->from, from, to);
        CcdMarker other = ccd_marker_carry(&kept->to, from, to);

        kept->from = one.time <= other.time ? one : other;
        kept->to = one.time <= other.time ? other : one;
    }
    if (view->event >= (gint)to->setup->events->len)
        view->event = CCD_NO_EVENT;
    if (ccd_length_of(view->exposure) > 0)
        view->exposure = carried_exposure(view->exposure, from, to);
}

void ccd_view_carry(CcdView *view, const CcdModel *from, const CcdModel *to)
{
    const CcdView was = *view;

    if (from->timeline == to->timeline)
        return;
    if (!ccd_models_share_part(from, to)) {
        *view = ccd_view_default(to);
        return;
    }

    gboolean frame_changed = from->first_frame_ticks != to->first_frame_ticks;

    carry_selection(view, from, to);
    ccd_view_follow_driven_pins(view, from, to);
    view->line = carried_line(was.line, from, to);
    if (frame_changed && view->line.start >= natural_extent(view, to, CCD_CHART_V).end)
        view->line = default_line(to);

    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdSpan span = is_fitted(&was, from, chart)
                           ? fitted_span(view, to, chart)
                           : carried_span(&was, from, view->line, to, chart);

        if (chart == CCD_CHART_V && frame_changed)
            span = kept_within(natural_extent(view, to, chart), span.start, ccd_length_of(span));
        view->charts[chart].span = span;
    }
}
