#include "app/canvas/canvas_area.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/pointer.h"
#include "app/widgets/widgets.h"
#include "formats/quantity.h"
#include "render/canvas.h"
#include "render/captions.h"
#include "render/paint.h"

struct _CcdCanvasArea {
    GtkDrawingArea parent_instance;
    CcdViewState *view;
    CcdCanvasOptions options;
    CcdScene *scene; /* NULL until it is next needed */
};

G_DEFINE_FINAL_TYPE(CcdCanvasArea, ccd_canvas_area, GTK_TYPE_DRAWING_AREA)

CcdViewState *ccd_canvas_area_view_state(CcdCanvasArea *self)
{
    return self->view;
}

const CcdScene *ccd_canvas_area_scene(CcdCanvasArea *self)
{
    if (!self->scene)
        self->scene = ccd_canvas_layout(ccd_view_state_model(self->view),
                                        ccd_view_state_view(self->view), &self->options);
    return self->scene;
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

static CcdColour colour_of(const GdkRGBA *rgba)
{
    return (CcdColour){rgba->red, rgba->green, rgba->blue};
}

static CcdPalette theme_palette(GtkWidget *widget)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    GdkRGBA paper;
    GdkRGBA text;

    if (!gtk_style_context_lookup_color(style, "theme_base_color", &paper) ||
        !gtk_style_context_lookup_color(style, "theme_text_color", &text))
        return ccd_palette_of(CCD_THEME_LIGHT);
    return ccd_palette_on(colour_of(&paper), colour_of(&text));
}

static void draw(GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width,
                 G_GNUC_UNUSED int height, G_GNUC_UNUSED gpointer data)
{
    const CcdPalette palette = theme_palette(GTK_WIDGET(area));

    ccd_scene_paint(ccd_canvas_area_scene(CCD_CANVAS_AREA(area)), &palette, cr);
}

static void describe_figure(GString *text, const CcdModel *model, CcdFigure figure)
{
    g_auto(CcdFigureCaption) caption = ccd_caption_of_figure(model, figure);

    g_string_append_printf(text, "%s: %s", caption.label, caption.value);
    if (caption.detail && *caption.detail)
        g_string_append_printf(text, "; %s", caption.detail);
    if (caption.doubt)
        g_string_append_printf(text, "; %s", caption.doubt);
    g_string_append_c(text, '\n');
}

static char *describe_time(const CcdModel *model, CcdTicks time)
{
    return ccd_format_raster_point(
        ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point);
}

static char *describe_span(const CcdModel *model, CcdSpan span)
{
    g_autofree char *start = describe_time(model, span.start);
    g_autofree char *end = describe_time(model, span.end);

    return g_strdup_printf(_("from %s to %s"), start, end);
}

/* For those who cannot see the picture. */
static void mirror_in_text(CcdCanvasArea *self)
{
    const CcdModel *model = ccd_view_state_model(self->view);
    const CcdView *view = ccd_view_state_view(self->view);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *line = ccd_caption_of_line(model, view->line.start);
    g_autofree char *vertical = describe_span(model, view->charts[CCD_CHART_V].span);
    g_autofree char *horizontal = describe_span(model, view->charts[CCD_CHART_H].span);

    for (CcdFigure figure = 0; figure < CCD_FIGURE_COUNT; figure++)
        describe_figure(text, model, figure);
    g_string_append_printf(text, _("V rate: %s\nH rate: %s\nSelected line: %s"), vertical,
                           horizontal, line);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   text->str, -1);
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
    GTK_DRAWING_AREA_CLASS(class)->resize = ccd_canvas_area_resize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ccd_canvas_area_init(CcdCanvasArea *self)
{
    g_object_set(self, "content-width", CCD_CANVAS_LEAST_WIDTH, "content-height",
                 CCD_CANVAS_LEAST_HEIGHT, "hexpand", TRUE, "vexpand", TRUE, "focusable", TRUE,
                 NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    ccd_widget_set_accessible_name(GTK_WIDGET(self), _("Timing charts"));
}

GtkWidget *ccd_canvas_area_new(CcdViewState *view)
{
    CcdCanvasArea *self = g_object_new(CCD_TYPE_CANVAS_AREA, NULL);

    self->view = g_object_ref(view);
    g_signal_connect_object(view, "changed", G_CALLBACK(on_view_changed), self, G_CONNECT_SWAPPED);
    ccd_pointer_attach(self);
    mirror_in_text(self);
    return GTK_WIDGET(self);
}
