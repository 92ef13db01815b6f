#include "app/panels/exposure/curve_area.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/palette.h"
#include "app/widgets/widgets.h"
#include "scene/paint.h"

#define PAGE_STEPS 10

struct _CcdCurveArea {
    GtkDrawingArea parent_instance;
    CcdCurvePlot plot;
    CcdPoint pressed;
    CcdPoint pointer;
};

G_DEFINE_FINAL_TYPE(CcdCurveArea, ccd_curve_area, GTK_TYPE_DRAWING_AREA)

static guint chosen_signal;
static guint hovered_signal;
static guint dragging_signal;

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, G_GNUC_UNUSED int height,
                 G_GNUC_UNUSED gpointer data)
{
    CcdCurvePlot *plot = &CCD_CURVE_AREA(area)->plot;
    const CcdPalette palette = ccd_widget_palette(GTK_WIDGET(area));

    plot->width = width;
    if (plot->curve) {
        g_autoptr(CcdScene) scene = ccd_curve_plot_layout(plot);
        ccd_scene_paint(scene, &palette, cr);
    }
}

void ccd_curve_area_show(CcdCurveArea *self, const CcdCurvePlot *plot)
{
    self->plot = *plot;
    self->plot.hover = NULL;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const CcdCurvePoint *ccd_curve_area_hover(CcdCurveArea *self)
{
    return self->plot.hover;
}

static const CcdCurvePoint *point_at(CcdCurveArea *self, double x, double y)
{
    self->plot.width = gtk_widget_get_width(GTK_WIDGET(self));
    return self->plot.curve ? ccd_curve_plot_point_at(&self->plot, x, y) : NULL;
}

static void choose(CcdCurveArea *self, const CcdCurvePoint *point)
{
    if (point && point != self->plot.present)
        g_signal_emit(self, chosen_signal, 0, point->value);
}

static void set_hover(CcdCurveArea *self, const CcdCurvePoint *point)
{
    if (point == self->plot.hover)
        return;
    self->plot.hover = point;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, hovered_signal, 0);
}

static void on_motion(CcdCurveArea *self, double x, double y)
{
    /* GTK repeats the last motion after each layout, which would hide a key's result. */
    if (x == self->pointer.x && y == self->pointer.y)
        return;
    self->pointer = (CcdPoint){x, y};
    set_hover(self, point_at(self, x, y));
}

static void on_leave(CcdCurveArea *self)
{
    set_hover(self, NULL);
}

static void on_drag_begin(CcdCurveArea *self, double x, double y, GtkGesture *drag)
{
    gtk_gesture_set_state(drag, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->pressed = (CcdPoint){x, y};
    g_signal_emit(self, dragging_signal, 0, TRUE);
    choose(self, point_at(self, x, y));
}

static void on_drag_update(CcdCurveArea *self, double across)
{
    choose(self, point_at(self, self->pressed.x + across, self->pressed.y));
}

static void on_drag_end(CcdCurveArea *self)
{
    g_signal_emit(self, dragging_signal, 0, FALSE);
}

/* After the last it goes round to the first. */
static const CcdCurvePoint *next_steady(const GArray *points, gint from, CcdMains mains)
{
    for (guint step = 1; step <= points->len; step++) {
        const CcdCurvePoint *point =
            &g_array_index(points, CcdCurvePoint, ((guint)from + step) % points->len);
        if (ccd_curve_point_is_steady(point, mains))
            return point;
    }
    return NULL;
}

static gboolean step_of(guint key, gint count, gint *step)
{
    const struct {
        guint key;
        gint step;
    } steps[] = {
        {GDK_KEY_Left, -1},
        {GDK_KEY_Right, 1},
        {GDK_KEY_Page_Down, -PAGE_STEPS},
        {GDK_KEY_Page_Up, PAGE_STEPS},
        {GDK_KEY_Home, -count},
        {GDK_KEY_End, count},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        *step = steps[i].step;
        if (steps[i].key == key)
            return TRUE;
    }
    return FALSE;
}

static gboolean on_key(CcdCurveArea *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType modifiers)
{
    if (!self->plot.curve || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
        return GDK_EVENT_PROPAGATE;

    const GArray *points = self->plot.curve->points;
    const gint count = (gint)points->len;
    const gint from =
        self->plot.present ? self->plot.present->value - self->plot.curve->range.fine.minimum : -1;
    const guint32 letter = gdk_keyval_to_unicode(key);
    gint step = 0;

    if (letter == '5' || letter == '6')
        choose(self, next_steady(points, from, letter == '5' ? CCD_MAINS_50_HZ : CCD_MAINS_60_HZ));
    else if (step_of(key, count, &step))
        choose(self, &g_array_index(points, CcdCurvePoint, CLAMP(from + step, 0, count - 1)));
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static void ccd_curve_area_class_init(CcdCurveAreaClass *class)
{
    chosen_signal = g_signal_new("chosen", CCD_TYPE_CURVE_AREA, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_INT);
    hovered_signal = g_signal_new("hovered", CCD_TYPE_CURVE_AREA, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    dragging_signal = g_signal_new("dragging", CCD_TYPE_CURVE_AREA, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ccd_curve_area_init(CcdCurveArea *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    GtkGesture *drag = gtk_gesture_drag_new();

    g_object_set(self, "content-width", CCD_CURVE_PLOT_MIN_WIDTH, "content-height",
                 CCD_CURVE_PLOT_HEIGHT, "focusable", TRUE, NULL);
    gtk_widget_add_css_class(widget, "curve");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    ccd_widget_set_accessible_name(widget, _("Exposure curve"));
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, keys);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
}

GtkWidget *ccd_curve_area_new(void)
{
    return g_object_new(CCD_TYPE_CURVE_AREA, NULL);
}
