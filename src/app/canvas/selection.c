#include "app/canvas/selection.h"

#include "chart/canvas.h"
#include "chart/view/edges.h"
#include "chart/view/measure.h"
#include "chart/view/navigate.h"
#include "chart/view/row_order.h"

#define PICK_REACH_PX 3

CcdTarget ccd_selection_edge(CcdViewState *state)
{
    const CcdModel *model = ccd_view_state_model(state);
    const CcdMarker *mark = &ccd_view_state_view(state)->cursors[CCD_CURSOR_A];
    CcdEdge edge;

    if (!mark->placed || !ccd_edge_at(model, mark->signal, mark->time, &edge))
        return (CcdTarget){0};
    return ccd_edge_target(model, ccd_view_state_chart(state), mark->signal, &edge);
}

gint ccd_selection_measurement(const CcdView *view)
{
    const CcdMarker *a = &view->cursors[CCD_CURSOR_A];
    const CcdMarker *b = &view->cursors[CCD_CURSOR_B];

    /* The last of equals, so that stepping through them goes on. */
    for (gint i = (gint)view->measurement_count - 1; a->placed && b->placed && i >= 0; i--)
        if (view->measurements[i].from.time == MIN(a->time, b->time) &&
            view->measurements[i].to.time == MAX(a->time, b->time))
            return i;
    return -1;
}

void ccd_selection_take_measurement(CcdViewState *state, guint index)
{
    CcdView view = *ccd_view_state_view(state);

    view.cursors[CCD_CURSOR_A] = view.measurements[index].from;
    view.cursors[CCD_CURSOR_B] = view.measurements[index].to;
    ccd_view_state_set_chart(state, view.measurements[index].chart);
    ccd_view_state_set(state, &view);
}

/* One pixel may hold many lines, so the cursor goes with the line that is picked. */
static void pick_line(CcdView *view, const CcdModel *model, const CcdAxis *axis, double x)
{
    CcdMarker *cursor = &view->cursors[CCD_CURSOR_A];

    ccd_view_pick_line(view, model, ccd_axis_time(axis, x),
                       (CcdTicks)(PICK_REACH_PX * ccd_axis_ticks_per_pixel(axis, x)));
    if (cursor->time < view->line.start || cursor->time >= view->line.end)
        *cursor = ccd_marker_at(model, view->signal, view->line.start);
}

static void take_moment(CcdCanvasArea *canvas, const CcdTarget *target, CcdPoint point)
{
    const CcdScene *scene = ccd_canvas_area_scene(canvas);
    const CcdModel *model = ccd_canvas_area_model(canvas);
    const gboolean on_edge = target->kind == CCD_TARGET_EDGE;
    CcdView view = *ccd_canvas_area_view(canvas);

    if (on_edge || target->kind == CCD_TARGET_SIGNAL)
        view.signal = target->signal;
    view.cursors[CCD_CURSOR_A] =
        on_edge ? ccd_marker_at(model, target->signal, target->edge.time)
                : ccd_canvas_snap(scene, model, &view, target->chart, point.x, point.y);
    if (target->chart == CCD_CHART_V && on_edge)
        ccd_view_reveal(&view, model, target->edge.time);
    else if (target->chart == CCD_CHART_V)
        pick_line(&view, model, &scene->charts[CCD_CHART_V].axis, point.x);
    ccd_canvas_area_set_view(canvas, &view);
}

void ccd_selection_take(CcdCanvasArea *canvas, const CcdTarget *target, CcdPoint point)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdModel *model = ccd_view_state_model(state);
    CcdView view = *ccd_view_state_view(state);

    switch (target->kind) {
    case CCD_TARGET_SIGNAL_NAME:
        view.signal = target->signal;
        ccd_view_state_set(state, &view);
        break;
    case CCD_TARGET_EVENT:
        ccd_view_select_event(&view, model, target->index);
        ccd_view_state_set(state, &view);
        ccd_document_point_at_event(ccd_view_state_document(state), target->index);
        break;
    case CCD_TARGET_EXPOSURE: {
        const CcdTicks moment = ccd_view_select_exposure(&view, model, target->span);

        ccd_view_state_set(state, &view);
        ccd_document_point_at(ccd_view_state_document(state), moment);
        break;
    }
    case CCD_TARGET_MEASUREMENT:
        ccd_selection_take_measurement(state, target->index);
        break;
    case CCD_TARGET_PLOT:
    case CCD_TARGET_SIGNAL:
    case CCD_TARGET_EDGE:
    case CCD_TARGET_FOLD:
    case CCD_TARGET_BAR:
    case CCD_TARGET_CAPTURED:
        take_moment(canvas, target, point);
        break;
    case CCD_TARGET_PARAMETER:
        ccd_view_state_want_parameter(state, (CcdIndex)target->index);
        break;
    case CCD_TARGET_NONE:
    case CCD_TARGET_FIGURE:
    case CCD_TARGET_CONTROL:
    case CCD_TARGET_CURSOR:
        break;
    }
}

static gboolean is_in_sight(const CcdItem *row, const CcdChartFrame *frame)
{
    return row && row->rect.y >= frame->plot.y &&
           row->rect.y + row->rect.height <= frame->plot.y + frame->plot.height - frame->pinned_px;
}

/* A captured row belongs in sight with its signal's. */
static gboolean hides_extra_row(CcdCanvasArea *canvas, CcdChart chart, CcdIndex signal)
{
    const CcdExtras extras = ccd_view_state_extras(ccd_canvas_area_view_state(canvas));
    const CcdTarget below = {.kind = CCD_TARGET_CAPTURED, .chart = chart, .signal = signal};

    for (guint i = 0; i < extras.row_count; i++)
        if (extras.rows[i].under == signal)
            return !is_in_sight(ccd_canvas_area_locate(canvas, &below),
                                &ccd_canvas_area_scene(canvas)->charts[chart]);
    return FALSE;
}

static void reveal_row(CcdCanvasArea *canvas, CcdChart chart)
{
    const CcdChartFrame *frame = &ccd_canvas_area_scene(canvas)->charts[chart];
    CcdView view = *ccd_canvas_area_view(canvas);
    const CcdIndex place = ccd_view_find_row(&view, chart, view.signal);
    const CcdTarget name = {.kind = CCD_TARGET_SIGNAL_NAME, .chart = chart, .signal = view.signal};
    const CcdItem *row = ccd_canvas_area_locate(canvas, &name);

    if (place == CCD_NONE ||
        (is_in_sight(row, frame) && !hides_extra_row(canvas, chart, view.signal)))
        return;

    const double share = (double)place / MAX(view.charts[chart].row_count - 1, 1);
    ccd_view_scroll_rows(&view, chart,
                         share * frame->row_overflow_px - view.charts[chart].row_offset_px,
                         frame->row_overflow_px);
    ccd_canvas_area_set_view(canvas, &view);
}

void ccd_selection_reveal_row(CcdCanvasArea *canvas)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        reveal_row(canvas, chart);
}
