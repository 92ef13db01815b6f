#include "app/canvas/wheel.h"

#include <math.h>

#include "chart/canvas.h"

#define NOTCH_PX 60 /* How far one notch of the wheel scrolls */
#define NOTCH_ZOOM 1.5

typedef struct {
    CcdCanvasArea *canvas;
    CcdPoint position;  /* Scroll events carry none */
    double pinch_scale; /* As far as it has been applied */
} Wheel;

static void on_motion(Wheel *wheel, double x, double y)
{
    wheel->position = (CcdPoint){x, y};
}

static void zoom(const Wheel *wheel, CcdChart chart, double factor)
{
    const CcdScene *scene = ccd_canvas_area_scene(wheel->canvas);
    const CcdRect plot = scene->charts[chart].plot;
    CcdView view = *ccd_canvas_area_view(wheel->canvas);

    ccd_canvas_zoom(scene, ccd_canvas_area_model(wheel->canvas), &view, chart, factor,
                    CLAMP(wheel->position.x, plot.x, plot.x + plot.width));
    ccd_canvas_area_set_view(wheel->canvas, &view);
}

static void scroll(const Wheel *wheel, CcdChart chart, CcdPoint by_px, gboolean shifted)
{
    const CcdScene *scene = ccd_canvas_area_scene(wheel->canvas);
    const CcdChartFrame *frame = &scene->charts[chart];
    const gboolean beside_plot = !ccd_rect_contains(frame->plot, wheel->position.x, frame->plot.y);
    CcdView view = *ccd_canvas_area_view(wheel->canvas);

    if (frame->row_overflow_px > 0 && (beside_plot || shifted))
        ccd_view_scroll_rows(&view, chart, by_px.y, frame->row_overflow_px);
    else
        ccd_canvas_pan(scene, ccd_canvas_area_model(wheel->canvas), &view, chart,
                       by_px.x + by_px.y);
    ccd_canvas_area_set_view(wheel->canvas, &view);
}

/* Makes the chart under the pointer the active one. */
static gboolean take_chart(const Wheel *wheel, CcdChart *chart)
{
    if (!ccd_scene_chart_at(ccd_canvas_area_scene(wheel->canvas), wheel->position.x,
                            wheel->position.y, chart))
        return FALSE;
    ccd_view_state_set_chart(ccd_canvas_area_view_state(wheel->canvas), *chart);
    return TRUE;
}

static gboolean on_scroll(Wheel *wheel, double dx, double dy, GtkEventControllerScroll *controller)
{
    const GdkModifierType held =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    const double unit_px =
        gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? NOTCH_PX : 1;
    CcdChart chart = CCD_CHART_V;

    if ((held & GDK_BUTTON1_MASK) || !take_chart(wheel, &chart))
        return GDK_EVENT_PROPAGATE;
    if (held & GDK_CONTROL_MASK)
        zoom(wheel, chart, pow(NOTCH_ZOOM, -dy * unit_px / NOTCH_PX));
    else
        scroll(wheel, chart, (CcdPoint){dx * unit_px, dy * unit_px}, (held & GDK_SHIFT_MASK) != 0);
    return GDK_EVENT_STOP;
}

static void on_pinch_begin(Wheel *wheel, G_GNUC_UNUSED GdkEventSequence *sequence,
                           GtkGesture *pinch)
{
    wheel->pinch_scale = 1;
    gtk_gesture_get_bounding_box_center(pinch, &wheel->position.x, &wheel->position.y);
    gtk_gesture_set_state(pinch, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_pinch(Wheel *wheel, double scale)
{
    CcdChart chart = CCD_CHART_V;

    if (scale <= 0 || !take_chart(wheel, &chart))
        return;
    zoom(wheel, chart, scale / wheel->pinch_scale);
    wheel->pinch_scale = scale;
}

void ccd_wheel_attach(CcdCanvasArea *canvas)
{
    Wheel *wheel = g_new(Wheel, 1);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *pinch = GTK_EVENT_CONTROLLER(gtk_gesture_zoom_new());
    GtkEventController *turn =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

    *wheel = (Wheel){.canvas = canvas, .pinch_scale = 1};
    g_object_set_data_full(G_OBJECT(canvas), "ccd-wheel", wheel, g_free);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), wheel);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), wheel);
    g_signal_connect_swapped(turn, "scroll", G_CALLBACK(on_scroll), wheel);
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), wheel);
    g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), wheel);
    gtk_widget_add_controller(GTK_WIDGET(canvas), motion);
    gtk_widget_add_controller(GTK_WIDGET(canvas), turn);
    gtk_widget_add_controller(GTK_WIDGET(canvas), pinch);
}
