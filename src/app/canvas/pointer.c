#include "app/canvas/pointer.h"

#include <math.h>

#include "render/canvas.h"

#define CLICK_SLACK_PX 4 /* A press that moves less than this is a click */
#define PICK_REACH_PX 3
#define NOTCH_PX 60 /* How far one notch of the wheel scrolls */
#define NOTCH_ZOOM 1.5

typedef enum {
    DRAG_NONE,
    DRAG_UNDECIDED, /* A click, unless it moves */
    DRAG_PLOT,
    DRAG_TIME_THUMB,
    DRAG_ROW_THUMB,
} DragKind;

typedef struct {
    CcdCanvasArea *canvas;
    CcdPoint position; /* Scroll events carry none */
    DragKind drag;
    /* As they were when the drag began, so that errors do not add up. */
    CcdPoint start;
    CcdChart chart;
    CcdChartFrame frame;
    double row_offset_px;
} Pointer;

static CcdView copy_view(const Pointer *pointer)
{
    return *ccd_view_state_view(ccd_canvas_area_view_state(pointer->canvas));
}

static const CcdModel *model_of(const Pointer *pointer)
{
    return ccd_view_state_model(ccd_canvas_area_view_state(pointer->canvas));
}

static void set_view(const Pointer *pointer, const CcdView *view)
{
    ccd_view_state_set(ccd_canvas_area_view_state(pointer->canvas), view);
}

static void on_motion(Pointer *pointer, double x, double y)
{
    pointer->position = (CcdPoint){x, y};
    if (pointer->drag != DRAG_NONE)
        return;

    const CcdTarget target = ccd_scene_hit(ccd_canvas_area_scene(pointer->canvas), x, y);
    ccd_canvas_area_set_hover(pointer->canvas, &target);
}

static void on_leave(Pointer *pointer)
{
    if (pointer->drag == DRAG_NONE)
        ccd_canvas_area_set_hover(pointer->canvas, &(CcdTarget){0});
}

static DragKind press_control(const Pointer *pointer, const CcdScene *scene,
                              const CcdTarget *target)
{
    if (target->control == CCD_CONTROL_TIME_THUMB)
        return DRAG_TIME_THUMB;
    if (target->control == CCD_CONTROL_ROW_THUMB)
        return DRAG_ROW_THUMB;

    CcdView view = copy_view(pointer);
    ccd_canvas_press(scene, target, pointer->start.x, pointer->start.y, model_of(pointer), &view);
    set_view(pointer, &view);
    return DRAG_NONE;
}

static void on_drag_begin(Pointer *pointer, double x, double y)
{
    /* First, since an entry that loses the focus may edit the document. */
    gtk_widget_grab_focus(GTK_WIDGET(pointer->canvas));

    const CcdScene *scene = ccd_canvas_area_scene(pointer->canvas);
    const CcdTarget target = ccd_scene_hit(scene, x, y);
    pointer->drag = DRAG_NONE;
    if (!ccd_scene_chart_at(scene, x, y, &pointer->chart))
        return;
    pointer->start = (CcdPoint){x, y};
    pointer->frame = scene->charts[pointer->chart];
    pointer->row_offset_px = copy_view(pointer).charts[pointer->chart].row_offset_px;
    if (target.kind == CCD_TARGET_CONTROL)
        pointer->drag = press_control(pointer, scene, &target);
    else if (target.kind != CCD_TARGET_NONE && target.kind != CCD_TARGET_SIGNAL_NAME)
        pointer->drag = DRAG_UNDECIDED;
}

static void scroll_rows_to(const Pointer *pointer, CcdView *view, double offset_px)
{
    ccd_view_scroll_rows(view, pointer->chart,
                         offset_px - view->charts[pointer->chart].row_offset_px,
                         pointer->frame.row_overflow_px);
}

static void on_drag_update(Pointer *pointer, double dx, double dy)
{
    const CcdChartFrame *frame = &pointer->frame;
    CcdView view = copy_view(pointer);

    if (pointer->drag == DRAG_UNDECIDED && hypot(dx, dy) >= CLICK_SLACK_PX) {
        pointer->drag = DRAG_PLOT;
        gtk_widget_set_cursor_from_name(GTK_WIDGET(pointer->canvas), "grabbing");
    }
    switch (pointer->drag) {
    case DRAG_PLOT:
        ccd_view_scroll_to(&view, model_of(pointer), pointer->chart,
                           ccd_axis_time(&frame->axis, frame->axis.pieces[0].left - dx));
        scroll_rows_to(pointer, &view, pointer->row_offset_px - dy);
        break;
    case DRAG_TIME_THUMB:
        ccd_view_scroll_to(&view, model_of(pointer), pointer->chart,
                           ccd_chart_frame_start_at(frame, frame->time_thumb.x + dx));
        break;
    case DRAG_ROW_THUMB:
        scroll_rows_to(pointer, &view,
                       ccd_chart_frame_row_offset_at(frame, frame->row_thumb.y + dy));
        break;
    case DRAG_NONE:
    case DRAG_UNDECIDED:
        return;
    }
    set_view(pointer, &view);
}

static void pick_line(const Pointer *pointer)
{
    const CcdAxis *axis = &pointer->frame.axis;
    const double reach = PICK_REACH_PX * ccd_axis_ticks_per_pixel(axis, pointer->start.x);
    CcdView view = copy_view(pointer);

    ccd_view_pick_line(&view, model_of(pointer), ccd_axis_time(axis, pointer->start.x),
                       (CcdTicks)reach);
    set_view(pointer, &view);
}

static void on_drag_end(Pointer *pointer)
{
    if (pointer->drag == DRAG_UNDECIDED && pointer->chart == CCD_CHART_V)
        pick_line(pointer);
    pointer->drag = DRAG_NONE;
    gtk_widget_set_cursor(GTK_WIDGET(pointer->canvas), NULL);
}

static gboolean on_scroll(Pointer *pointer, double dx, double dy, GtkEventControllerScroll *wheel)
{
    const CcdScene *scene = ccd_canvas_area_scene(pointer->canvas);
    CcdChart chart = CCD_CHART_V;

    if (pointer->drag != DRAG_NONE ||
        !ccd_scene_chart_at(scene, pointer->position.x, pointer->position.y, &chart))
        return GDK_EVENT_PROPAGATE;

    const CcdChartFrame *frame = &scene->charts[chart];
    const GdkModifierType held =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(wheel));
    const double unit_px =
        gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL ? NOTCH_PX : 1;
    const double x = CLAMP(pointer->position.x, frame->plot.x, frame->plot.x + frame->plot.width);
    const gboolean beside_plot = x != pointer->position.x;
    CcdView view = copy_view(pointer);

    if (held & GDK_CONTROL_MASK)
        ccd_view_zoom(&view, model_of(pointer), chart, pow(NOTCH_ZOOM, -dy * unit_px / NOTCH_PX),
                      ccd_axis_time(&frame->axis, x));
    else if (frame->row_overflow_px > 0 && (beside_plot || (held & GDK_SHIFT_MASK)))
        ccd_view_scroll_rows(&view, chart, dy * unit_px, frame->row_overflow_px);
    else
        ccd_view_pan(&view, model_of(pointer), chart, (dx + dy) * unit_px / frame->plot.width);
    set_view(pointer, &view);
    return GDK_EVENT_STOP;
}

void ccd_pointer_attach(CcdCanvasArea *canvas)
{
    Pointer *pointer = g_new0(Pointer, 1);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

    pointer->canvas = canvas;
    g_object_set_data_full(G_OBJECT(canvas), "ccd-pointer", pointer, g_free);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), pointer);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), pointer);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), pointer);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), pointer);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), pointer);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), pointer);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_scroll), pointer);
    gtk_widget_add_controller(GTK_WIDGET(canvas), motion);
    gtk_widget_add_controller(GTK_WIDGET(canvas), drag);
    gtk_widget_add_controller(GTK_WIDGET(canvas), wheel);
}
