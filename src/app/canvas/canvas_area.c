#include "app/canvas/canvas_area.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/actions.h"
#include "app/canvas/context_menu.h"
#include "app/canvas/description.h"
#include "app/canvas/pointer.h"
#include "app/canvas/selection.h"
#include "app/canvas/wheel.h"
#include "app/widgets/palette.h"
#include "app/widgets/widgets.h"
#include "chart/canvas.h"
#include "chart/explain.h"
#include "scene/paint.h"

struct _CcdCanvasArea {
    GtkDrawingArea parent_instance;
    CcdViewState *view;
    CcdCanvasOptions options;
    gboolean expanded; /* The active chart is shown alone */
    CcdScene *scene;   /* NULL until it is next needed */
};

G_DEFINE_FINAL_TYPE(CcdCanvasArea, ccd_canvas_area, GTK_TYPE_DRAWING_AREA)

CcdViewState *ccd_canvas_area_view_state(CcdCanvasArea *self)
{
    return self->view;
}

const CcdScene *ccd_canvas_area_scene(CcdCanvasArea *self)
{
    self->options.extras = ccd_view_state_extras(self->view);
    if (!self->expanded && !self->options.extras.other)
        self->options.shown = CCD_PAGE_BOTH;
    else
        self->options.shown =
            ccd_view_state_chart(self->view) == CCD_CHART_V ? CCD_PAGE_V : CCD_PAGE_H;
    if (!self->scene)
        self->scene = ccd_canvas_layout(ccd_view_state_model(self->view),
                                        ccd_view_state_view(self->view), &self->options);
    return self->scene;
}

const CcdModel *ccd_canvas_area_model(CcdCanvasArea *self)
{
    return ccd_view_state_model(self->view);
}

const CcdView *ccd_canvas_area_view(CcdCanvasArea *self)
{
    return ccd_view_state_view(self->view);
}

void ccd_canvas_area_set_view(CcdCanvasArea *self, const CcdView *view)
{
    ccd_view_state_set(self->view, view);
}

const CcdItem *ccd_canvas_area_locate(CcdCanvasArea *self, const CcdTarget *wanted)
{
    const GArray *items = ccd_canvas_area_scene(self)->items;

    for (guint i = 0; i < items->len; i++) {
        const CcdItem *item = &g_array_index(items, CcdItem, i);
        const CcdTarget *target = &item->target;

        if (target->kind == wanted->kind &&
            (target->kind == CCD_TARGET_FIGURE
                 ? target->figure == wanted->figure
                 : target->chart == wanted->chart && target->signal == wanted->signal))
            return item;
    }
    return NULL;
}

void ccd_canvas_area_copy(CcdCanvasArea *self, const char *text)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    ccd_view_state_say(self->view, _("Copied to the clipboard."));
}

static void drop_scene(CcdCanvasArea *self)
{
    g_clear_pointer(&self->scene, ccd_scene_free);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ccd_canvas_area_set_hover(CcdCanvasArea *self, const CcdTarget *target)
{
    const CcdTarget hover = target->kind == CCD_TARGET_CONTROL ? *target : (CcdTarget){0};
    const CcdTarget *former = &self->options.hover;

    if (hover.kind == former->kind && hover.chart == former->chart &&
        hover.control == former->control)
        return;
    self->options.hover = hover;
    drop_scene(self);
}

void ccd_canvas_area_set_share(CcdCanvasArea *self, double v_share)
{
    self->options.v_share = v_share;
    drop_scene(self);
}

void ccd_canvas_area_toggle_expanded(CcdCanvasArea *self)
{
    self->expanded = !self->expanded;
    drop_scene(self);
}

void ccd_canvas_area_reset_layout(CcdCanvasArea *self)
{
    self->expanded = FALSE;
    ccd_canvas_area_set_share(self, 0);
}

/* A tab beside the heading of the chart that the keys act on, and a ring while they are in use. */
static void draw_focus(CcdCanvasArea *self, const CcdPalette *palette, cairo_t *cr)
{
    const CcdRect area = ccd_canvas_area_scene(self)->charts[ccd_view_state_chart(self->view)].area;
    const CcdColour accent = palette->inks[CCD_INK_ACCENT];

    cairo_set_source_rgb(cr, accent.red, accent.green, accent.blue);
    cairo_rectangle(cr, area.x, area.y + 8, 3, 17);
    cairo_fill(cr);
    if (!gtk_widget_has_visible_focus(GTK_WIDGET(self)))
        return;
    cairo_set_source_rgba(cr, accent.red, accent.green, accent.blue, 0.55);
    cairo_set_line_width(cr, 2);
    cairo_rectangle(cr, area.x + 1, area.y + 1, area.width - 2, area.height - 2);
    cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width,
                 G_GNUC_UNUSED int height, G_GNUC_UNUSED gpointer data)
{
    const CcdPalette palette = ccd_widget_palette(GTK_WIDGET(area));

    ccd_scene_paint(ccd_canvas_area_scene(CCD_CANVAS_AREA(area)), &palette, cr);
    draw_focus(CCD_CANVAS_AREA(area), &palette, cr);
}

static void mirror_in_text(CcdCanvasArea *self)
{
    g_autofree char *text = ccd_description_of_view(self->view);

    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
}

static void on_view_changed(CcdCanvasArea *self)
{
    drop_scene(self);
    mirror_in_text(self);
}

static void ccd_canvas_area_resize(GtkDrawingArea *area, int width, int height)
{
    CcdCanvasArea *self = CCD_CANVAS_AREA(area);

    self->options.width = width;
    self->options.height = height;
    drop_scene(self);
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(area)); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_popover_present(GTK_POPOVER(child));
}

static gboolean ccd_canvas_area_query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                                              GtkTooltip *tooltip)
{
    CcdCanvasArea *self = CCD_CANVAS_AREA(widget);

    if (keyboard || gtk_widget_get_first_child(widget))
        return FALSE;

    const CcdTarget target = ccd_scene_hit(ccd_canvas_area_scene(self), x, y);
    g_autofree char *text =
        ccd_explain_target(ccd_canvas_area_model(self), ccd_canvas_area_view(self), &target);
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static void ccd_canvas_area_state_flags_changed(GtkWidget *widget, GtkStateFlags former)
{
    GTK_WIDGET_CLASS(ccd_canvas_area_parent_class)->state_flags_changed(widget, former);
    if ((former ^ gtk_widget_get_state_flags(widget)) &
        (GTK_STATE_FLAG_FOCUSED | GTK_STATE_FLAG_FOCUS_VISIBLE))
        gtk_widget_queue_draw(widget);
}

static void ccd_canvas_area_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(ccd_canvas_area_parent_class)->root(widget);
    ccd_chart_actions_add(CCD_CANVAS_AREA(widget), GTK_WIDGET(gtk_widget_get_root(widget)));
}

static void ccd_canvas_area_dispose(GObject *object)
{
    ccd_widget_remove_children(GTK_WIDGET(object));
    G_OBJECT_CLASS(ccd_canvas_area_parent_class)->dispose(object);
}

static void ccd_canvas_area_finalize(GObject *object)
{
    CcdCanvasArea *self = CCD_CANVAS_AREA(object);

    g_clear_pointer(&self->scene, ccd_scene_free);
    g_object_unref(self->view);
    G_OBJECT_CLASS(ccd_canvas_area_parent_class)->finalize(object);
}

static void ccd_canvas_area_class_init(CcdCanvasAreaClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_canvas_area_finalize;
    G_OBJECT_CLASS(class)->dispose = ccd_canvas_area_dispose;
    GTK_WIDGET_CLASS(class)->root = ccd_canvas_area_root;
    GTK_WIDGET_CLASS(class)->query_tooltip = ccd_canvas_area_query_tooltip;
    GTK_WIDGET_CLASS(class)->state_flags_changed = ccd_canvas_area_state_flags_changed;
    GTK_DRAWING_AREA_CLASS(class)->resize = ccd_canvas_area_resize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ccd_canvas_area_init(CcdCanvasArea *self)
{
    g_object_set(self, "content-width", CCD_CANVAS_MIN_WIDTH, "content-height",
                 CCD_CANVAS_MIN_HEIGHT, "hexpand", TRUE, "vexpand", TRUE, "focusable", TRUE,
                 "has-tooltip", TRUE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    ccd_widget_set_accessible_name(GTK_WIDGET(self), _("Timing charts"));
}

GtkWidget *ccd_canvas_area_new(CcdViewState *view)
{
    CcdCanvasArea *self = g_object_new(CCD_TYPE_CANVAS_AREA, NULL);

    self->view = g_object_ref(view);
    g_signal_connect_object(view, "changed", G_CALLBACK(on_view_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "said", G_CALLBACK(mirror_in_text), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "row-wanted", G_CALLBACK(ccd_selection_reveal_row), self,
                            G_CONNECT_SWAPPED);
    ccd_pointer_attach(self);
    ccd_wheel_attach(self);
    ccd_context_menu_attach(self);
    mirror_in_text(self);
    return GTK_WIDGET(self);
}
