#include "app/canvas/pointer.h"

#include <math.h>

#include "app/canvas/edge_edit.h"
#include "app/canvas/edge_editor.h"
#include "app/canvas/event_drag.h"
#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"
#include "chart/canvas.h"
#include "chart/view/row_order.h"

#define CLICK_SLACK_PX 4 /* A press that moves less than this is a click */
#define ROW_GROWTH_PX 24 /* How far a drag goes for each step of a row's height */

typedef enum {
    DRAG_NONE,
    DRAG_UNDECIDED, /* A click, unless it moves */
    DRAG_PLOT,
    DRAG_TIME_THUMB,
    DRAG_ROW_THUMB,
    DRAG_OVERVIEW,
    DRAG_DIVIDER,
    DRAG_CURSOR,
    DRAG_EDGE,
    DRAG_EVENT,
    DRAG_ROW_PLACE,
    DRAG_ROW_HEIGHT,
} DragKind;

typedef struct {
    CcdCanvasArea *canvas;
    DragKind drag;
    double panned_px;
    CcdCursor cursor;
    CcdEdgeEdit *edge;
    CcdEventDrag *event;
    /* As they were at the press. */
    CcdPoint start;
    gboolean shifted;
    CcdTarget target;
    CcdChart chart;
    CcdChartFrame frame;
    double row_offset_px;
    int row_height;
    gboolean is_moving; /* A long edit's dialog can end the drag in the middle of a move */
} Pointer;

static const char *shape_over(const Pointer *pointer, const CcdTarget *target)
{
    if (target->kind == CCD_TARGET_CURSOR || target->kind == CCD_TARGET_PARAMETER ||
        ccd_edge_is_editable(ccd_canvas_area_model(pointer->canvas), target))
        return "col-resize";
    if (target->kind == CCD_TARGET_CONTROL && target->control == CCD_CONTROL_DIVIDER)
        return "row-resize";
    if (target->kind == CCD_TARGET_SIGNAL_NAME || target->kind == CCD_TARGET_EVENT)
        return "grab";
    if (target->kind == CCD_TARGET_FIGURE || target->kind == CCD_TARGET_EXPOSURE ||
        target->kind == CCD_TARGET_MEASUREMENT)
        return "pointer";
    return NULL;
}

static void on_motion(Pointer *pointer, double x, double y)
{
    if (pointer->drag != DRAG_NONE)
        return;

    const CcdTarget target = ccd_scene_hit(ccd_canvas_area_scene(pointer->canvas), x, y);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(pointer->canvas), shape_over(pointer, &target));
    ccd_canvas_area_set_hover(pointer->canvas, &target);
}

static void on_leave(Pointer *pointer)
{
    if (pointer->drag == DRAG_NONE)
        ccd_canvas_area_set_hover(pointer->canvas, &(CcdTarget){0});
}

static void place_cursor(const Pointer *pointer, CcdCursor cursor, CcdPoint point)
{
    const CcdRect plot = pointer->frame.plot;
    CcdView view = *ccd_canvas_area_view(pointer->canvas);

    view.cursors[cursor] = ccd_canvas_snap(
        ccd_canvas_area_scene(pointer->canvas), ccd_canvas_area_model(pointer->canvas), &view,
        pointer->chart, CLAMP(point.x, plot.x, plot.x + plot.width), point.y);
    ccd_canvas_area_set_view(pointer->canvas, &view);
}

static void press_control(const Pointer *pointer, CcdPoint point)
{
    CcdView view = *ccd_canvas_area_view(pointer->canvas);

    ccd_canvas_press(ccd_canvas_area_scene(pointer->canvas), &pointer->target, point.x, point.y,
                     ccd_canvas_area_model(pointer->canvas), &view);
    ccd_canvas_area_set_view(pointer->canvas, &view);
}

static DragKind begin_on_control(const Pointer *pointer)
{
    if (pointer->target.control == CCD_CONTROL_TIME_THUMB)
        return DRAG_TIME_THUMB;
    if (pointer->target.control == CCD_CONTROL_ROW_THUMB)
        return DRAG_ROW_THUMB;
    if (pointer->target.control == CCD_CONTROL_DIVIDER)
        return DRAG_DIVIDER;
    if (pointer->target.control == CCD_CONTROL_FILL)
        ccd_canvas_area_toggle_expanded(pointer->canvas);
    else if (pointer->target.control == CCD_CONTROL_SWITCH)
        ccd_view_state_set_chart(ccd_canvas_area_view_state(pointer->canvas),
                                 pointer->chart == CCD_CHART_V ? CCD_CHART_H : CCD_CHART_V);
    else
        press_control(pointer, pointer->start);
    return pointer->target.control == CCD_CONTROL_OVERVIEW ? DRAG_OVERVIEW : DRAG_NONE;
}

static void on_drag_begin(Pointer *pointer, double x, double y, GtkGestureSingle *gesture)
{
    const guint button = gtk_gesture_single_get_current_button(gesture);

    if (button > GDK_BUTTON_MIDDLE)
        return;
    /* First, since an entry that loses the focus may edit the document. */
    gtk_widget_grab_focus(GTK_WIDGET(pointer->canvas));

    const CcdScene *scene = ccd_canvas_area_scene(pointer->canvas);
    *pointer = (Pointer){
        .canvas = pointer->canvas,
        .start = {x, y},
        .shifted = button == GDK_BUTTON_MIDDLE ||
                   (gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) &
                    GDK_SHIFT_MASK),
        .target = ccd_scene_hit(scene, x, y),
    };
    if (ccd_scene_chart_at(scene, x, y, &pointer->chart)) {
        pointer->frame = scene->charts[pointer->chart];
        pointer->row_offset_px =
            ccd_canvas_area_view(pointer->canvas)->charts[pointer->chart].row_offset_px;
        ccd_view_state_set_chart(ccd_canvas_area_view_state(pointer->canvas), pointer->chart);
    }
    if (pointer->target.kind == CCD_TARGET_CONTROL)
        pointer->drag = begin_on_control(pointer);
    else if (pointer->target.kind != CCD_TARGET_NONE)
        pointer->drag = DRAG_UNDECIDED;
}

static DragKind begin_measuring(Pointer *pointer)
{
    CcdView view = *ccd_canvas_area_view(pointer->canvas);

    if (pointer->target.kind == CCD_TARGET_SIGNAL || pointer->target.kind == CCD_TARGET_EDGE)
        view.signal = pointer->target.signal;
    ccd_canvas_area_set_view(pointer->canvas, &view);
    place_cursor(pointer, CCD_CURSOR_A, pointer->start);
    pointer->cursor = CCD_CURSOR_B;
    return DRAG_CURSOR;
}

/* What a press becomes once it has moved. */
static DragKind decide(Pointer *pointer)
{
    const CcdTarget *target = &pointer->target;

    if (target->kind == CCD_TARGET_FIGURE)
        return DRAG_NONE;
    if (target->kind == CCD_TARGET_SIGNAL_NAME) {
        ccd_selection_take(pointer->canvas, target, pointer->start);
        pointer->row_height = ccd_view_row_height(ccd_canvas_area_view(pointer->canvas),
                                                  pointer->chart, target->signal);
        ccd_view_state_begin_drag(ccd_canvas_area_view_state(pointer->canvas));
        return pointer->shifted ? DRAG_ROW_HEIGHT : DRAG_ROW_PLACE;
    }
    if (target->kind == CCD_TARGET_CURSOR) {
        pointer->cursor = (CcdCursor)target->index;
        return DRAG_CURSOR;
    }
    if (pointer->shifted)
        return begin_measuring(pointer);
    /* A second setup's events are not the document's. */
    if (target->kind == CCD_TARGET_EVENT &&
        !ccd_view_state_extras(ccd_canvas_area_view_state(pointer->canvas)).other) {
        ccd_selection_take(pointer->canvas, target, pointer->start);
        pointer->event = ccd_event_drag_begin(pointer->canvas, target->index, pointer->start.x);
        return DRAG_EVENT;
    }
    pointer->edge = ccd_edge_edit_begin(pointer->canvas, target);
    return pointer->edge ? DRAG_EDGE : DRAG_PLOT;
}

static void scroll_rows_to(const Pointer *pointer, CcdView *view, double offset_px)
{
    ccd_view_scroll_rows(view, pointer->chart,
                         offset_px - view->charts[pointer->chart].row_offset_px,
                         pointer->frame.row_overflow_px);
}

static void drag_by(Pointer *pointer, double dx, double dy)
{
    const CcdScene *scene = ccd_canvas_area_scene(pointer->canvas);
    const CcdModel *model = ccd_canvas_area_model(pointer->canvas);
    const CcdChartFrame *frame = &pointer->frame;
    const CcdPoint point = {pointer->start.x + dx, pointer->start.y + dy};
    CcdView view = *ccd_canvas_area_view(pointer->canvas);

    switch (pointer->drag) {
    case DRAG_PLOT:
        ccd_canvas_pan(scene, model, &view, pointer->chart, pointer->panned_px - dx);
        pointer->panned_px = dx;
        scroll_rows_to(pointer, &view, pointer->row_offset_px - dy);
        break;
    case DRAG_TIME_THUMB:
        ccd_view_scroll_to(&view, model, pointer->chart,
                           ccd_chart_frame_start_at(frame, frame->time_thumb.x + dx));
        break;
    case DRAG_ROW_THUMB:
        scroll_rows_to(pointer, &view,
                       ccd_chart_frame_row_offset_at(frame, frame->row_thumb.y + dy));
        break;
    case DRAG_ROW_PLACE:
        ccd_view_move_row(&view, pointer->chart, pointer->target.signal,
                          ccd_canvas_row_at(scene, &view, pointer->chart, point.y));
        break;
    case DRAG_ROW_HEIGHT:
        ccd_view_set_row_height(&view, pointer->chart, pointer->target.signal,
                                pointer->row_height + (int)lround(dy / ROW_GROWTH_PX));
        break;
    case DRAG_OVERVIEW:
        press_control(pointer, point);
        return;
    case DRAG_DIVIDER:
        /* A key can expand a chart while the button is down. */
        if (scene->charts[CCD_CHART_V].area.height > 0 &&
            scene->charts[CCD_CHART_H].area.height > 0)
            ccd_canvas_area_set_share(pointer->canvas, ccd_canvas_share_at(scene, point.y));
        return;
    case DRAG_CURSOR:
        place_cursor(pointer, pointer->cursor, point);
        return;
    case DRAG_EDGE:
        ccd_edge_edit_move_to(pointer->edge,
                              pointer->target.kind == CCD_TARGET_PARAMETER ? dx : point.x);
        return;
    case DRAG_EVENT:
        ccd_event_drag_move_to(pointer->event, point.x);
        return;
    case DRAG_NONE:
    case DRAG_UNDECIDED:
        return;
    }
    ccd_canvas_area_set_view(pointer->canvas, &view);
}

static void let_go(Pointer *pointer)
{
    pointer->drag = DRAG_NONE;
    if (pointer->is_moving)
        return;
    g_clear_pointer(&pointer->edge, ccd_edge_edit_end);
    g_clear_pointer(&pointer->event, ccd_event_drag_end);
    ccd_view_state_end_drag(ccd_canvas_area_view_state(pointer->canvas));
}

static void on_drag_update(Pointer *pointer, double dx, double dy)
{
    GtkWidget *widget = GTK_WIDGET(pointer->canvas);

    if (pointer->drag == DRAG_UNDECIDED && hypot(dx, dy) >= CLICK_SLACK_PX) {
        pointer->drag = decide(pointer);
        gtk_widget_set_has_tooltip(widget, FALSE);
        if (pointer->drag == DRAG_PLOT || pointer->drag == DRAG_ROW_PLACE)
            gtk_widget_set_cursor_from_name(widget, "grabbing");
    }
    pointer->is_moving = TRUE;
    drag_by(pointer, dx, dy);
    pointer->is_moving = FALSE;
    if (pointer->drag == DRAG_NONE)
        let_go(pointer);
}

static void click(const Pointer *pointer)
{
    const CcdTarget *target = &pointer->target;
    const CcdView *view = ccd_canvas_area_view(pointer->canvas);

    if (target->kind == CCD_TARGET_FIGURE) {
        ccd_popover_show_working(pointer->canvas, target->figure);
    } else if (pointer->shifted && target->kind != CCD_TARGET_SIGNAL_NAME) {
        place_cursor(pointer, CCD_CURSOR_B, pointer->start);
    } else if (target->kind == CCD_TARGET_MEASUREMENT &&
               ccd_selection_measurement(view) == (gint)target->index) {
        ccd_popover_show_label(pointer->canvas);
    } else {
        ccd_selection_take(pointer->canvas, target, pointer->start);
        if (target->kind == CCD_TARGET_EDGE)
            ccd_edge_editor_show(pointer->canvas, target);
    }
}

static void on_drag_end(Pointer *pointer)
{
    const gboolean clicked = pointer->drag == DRAG_UNDECIDED;

    let_go(pointer);
    gtk_widget_set_cursor(GTK_WIDGET(pointer->canvas), NULL);
    gtk_widget_set_has_tooltip(GTK_WIDGET(pointer->canvas), TRUE);
    if (clicked)
        click(pointer);
}

/* A key can undo or replace what was pressed on while the button is still down. */
static void on_document_changed(CcdCanvasArea *canvas, CcdDocument *document)
{
    Pointer *pointer = g_object_get_data(G_OBJECT(canvas), "ccd-pointer");

    if ((pointer->drag != DRAG_EDGE && pointer->drag != DRAG_EVENT) ||
        !ccd_document_is_dragging(document))
        pointer->drag = DRAG_NONE;
}

void ccd_pointer_attach(CcdCanvasArea *canvas)
{
    Pointer *pointer = g_new0(Pointer, 1);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());

    pointer->canvas = canvas;
    g_object_set_data_full(G_OBJECT(canvas), "ccd-pointer", pointer, g_free);
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), pointer);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), pointer);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), pointer);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), pointer);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), pointer);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), pointer);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(let_go), pointer);
    g_signal_connect_object(ccd_view_state_document(ccd_canvas_area_view_state(canvas)), "changed",
                            G_CALLBACK(on_document_changed), canvas, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(GTK_WIDGET(canvas), motion);
    gtk_widget_add_controller(GTK_WIDGET(canvas), drag);
}
