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
#include "scene/band.h"
#include "scene/paint.h"

#define MAX_TOOLTIP_LINE_BYTES 90

/* About two rows. Lower bands would each repeat the work for the lines that cross them all. */
#define BAND_PX 64

/* A strip of the canvas as it was last painted. GTK leaves alone a node that it is given again. */
typedef struct {
    CcdScene *scene;
    GskRenderNode *node;
} Band;

struct _CcdCanvasArea {
    GtkDrawingArea parent_instance;
    CcdViewState *view;
    CcdCanvasOptions options;
    gboolean expanded; /* The active chart is shown alone */
    CcdScene *scene;   /* NULL until it is next needed */
    GArray *bands;
    CcdPalette palette; /* Of the bands */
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
static void draw_focus(CcdCanvasArea *self, GtkSnapshot *snapshot)
{
    const CcdRect area = ccd_canvas_area_scene(self)->charts[ccd_view_state_chart(self->view)].area;
    const CcdColour accent = self->palette.inks[CCD_INK_ACCENT];
    const GdkRGBA tab = {(float)accent.red, (float)accent.green, (float)accent.blue, 1};
    const GdkRGBA ring = {tab.red, tab.green, tab.blue, 0.55F};
    const graphene_rect_t bounds = {{(float)area.x, (float)area.y},
                                    {(float)area.width, (float)area.height}};

    gtk_snapshot_append_color(snapshot, &tab,
                              &GRAPHENE_RECT_INIT(bounds.origin.x, bounds.origin.y + 8, 3, 17));
    if (gtk_widget_has_visible_focus(GTK_WIDGET(self)))
        gtk_snapshot_append_border(snapshot, &(GskRoundedRect){.bounds = bounds},
                                   (float[]){2, 2, 2, 2}, (GdkRGBA[]){ring, ring, ring, ring});
}

static void clear_band(gpointer data)
{
    Band *band = data;

    g_clear_pointer(&band->scene, ccd_scene_free);
    g_clear_pointer(&band->node, gsk_render_node_unref);
}

static GskRenderNode *paint_band(CcdCanvasArea *self, guint index)
{
    Band *band = &g_array_index(self->bands, Band, index);
    const double top = (double)index * BAND_PX;
    const double height = MIN(BAND_PX, self->options.height - top);
    g_autoptr(CcdScene) scene = ccd_scene_band(ccd_canvas_area_scene(self), top, top + height);

    if (band->scene && ccd_scene_looks_same(band->scene, scene))
        return band->node;
    clear_band(band);
    band->scene = g_steal_pointer(&scene);
    band->node = gsk_cairo_node_new(
        &GRAPHENE_RECT_INIT(0, (float)top, (float)self->options.width, (float)height));

    cairo_t *cr = gsk_cairo_node_get_draw_context(band->node);
    ccd_scene_paint(band->scene, &self->palette, cr);
    cairo_destroy(cr);
    return band->node;
}

static void ccd_canvas_area_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    CcdCanvasArea *self = CCD_CANVAS_AREA(widget);
    const CcdPalette palette = ccd_widget_palette(widget);

    if (memcmp((const char *)&palette, (const char *)&self->palette, sizeof palette) != 0)
        g_array_set_size(self->bands, 0);
    self->palette = palette;
    g_array_set_size(self->bands, (guint)(self->options.height + BAND_PX - 1) / BAND_PX);
    for (guint i = 0; i < self->bands->len; i++)
        gtk_snapshot_append_node(snapshot, paint_band(self, i));
    draw_focus(self, snapshot);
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

/* GTK wraps a tooltip only if it has no line break. `text` may be NULL. */
static char *wrap_tooltip(char *text)
{
    char *last_space = NULL;

    for (char *at = text, *line = text; at && *at; at++) {
        if (*at == '\n')
            line = at + 1;
        else if (*at == ' ')
            last_space = at;
        if (at - line > MAX_TOOLTIP_LINE_BYTES && last_space && last_space > line) {
            *last_space = '\n';
            line = last_space + 1;
        }
    }
    return text;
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
    gtk_tooltip_set_text(tooltip, wrap_tooltip(text));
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
    g_array_unref(self->bands);
    g_object_unref(self->view);
    G_OBJECT_CLASS(ccd_canvas_area_parent_class)->finalize(object);
}

static void ccd_canvas_area_class_init(CcdCanvasAreaClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_canvas_area_finalize;
    G_OBJECT_CLASS(class)->dispose = ccd_canvas_area_dispose;
    GTK_WIDGET_CLASS(class)->snapshot = ccd_canvas_area_snapshot;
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
    self->bands = g_array_new(FALSE, TRUE, sizeof(Band));
    g_array_set_clear_func(self->bands, clear_band);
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
