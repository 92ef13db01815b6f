#include "app/shell/export/export_preview.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>

#include "app/widgets/widgets.h"
#include "scene/paint.h"

#define IMAGE_SIDE_PX 2000.0
#define MAX_IMAGE_SCALE 2
#define MAX_SAMPLE_BYTES 8000

struct _CcdExportPreview {
    GtkBox parent_instance;
    GtkWidget *picture;
    GtkWidget *sample;
    GtkTextBuffer *text;
    GtkLabel *caption;
    cairo_surface_t *image; /* May be NULL */
};

G_DEFINE_FINAL_TYPE(CcdExportPreview, ccd_export_preview, GTK_TYPE_BOX)

/* Cairo shrinks it, since thin lines drop out of a texture that is shrunk. */
static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cr, int width, int height,
                 gpointer data)
{
    const CcdExportPreview *self = data;
    if (!self->image)
        return;

    const double image_width = cairo_image_surface_get_width(self->image);
    const double image_height = cairo_image_surface_get_height(self->image);
    const double scale = MIN(width / image_width, height / image_height);

    cairo_translate(cr, floor((width - scale * image_width) / 2),
                    floor((height - scale * image_height) / 2));
    cairo_scale(cr, scale, scale);
    cairo_set_source_surface(cr, self->image, 0, 0);
    cairo_paint(cr);
}

static char *describe_page(const CcdScene *scene, const CcdPageOptions *page)
{
    if (page->in_millimetres)
        return g_strdup_printf(_("%.0f × %.0f mm"), page->width,
                               page->width * scene->height / scene->width);
    return g_strdup_printf(_("%.0f × %.0f pixels"), ceil(scene->width * page->scale),
                           ceil(scene->height * page->scale));
}

static gboolean show_picture(CcdExportPreview *self, const CcdExportRequest *request,
                             GError **error)
{
    g_autoptr(CcdScene) scene =
        ccd_page_layout(request->model, &request->view, &request->page, error);
    if (!scene)
        return FALSE;

    const CcdPalette palette = ccd_palette_of(request->page.theme);
    const double room = IMAGE_SIDE_PX / MAX(scene->width, scene->height);
    cairo_surface_t *image = ccd_scene_to_image(
        scene, &palette, room < 1 ? room : MIN(floor(room), MAX_IMAGE_SCALE), error);
    if (!image)
        return FALSE;

    g_autofree char *caption = describe_page(scene, &request->page);
    g_clear_pointer(&self->image, cairo_surface_destroy);
    self->image = image;
    gtk_label_set_text(self->caption, caption);
    gtk_widget_queue_draw(self->picture);
    return TRUE;
}

/* The format's own writer makes it, from no more than one line of the raster. */
static char *write_sample(const CcdExportRequest *whole, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("ccd-timing-XXXXXX", error);
    if (!folder)
        return NULL;

    g_autofree char *path = g_build_filename(folder, "sample", NULL);
    CcdExportRequest request = *whole;
    const CcdTicks line = request.view.line.end - request.view.line.start;
    char *text = NULL;

    request.path = path;
    request.warnings = NULL;
    request.force = TRUE;
    request.span.end = MIN(request.span.end, request.span.start + line);
    if (ccd_export(&request, error))
        g_file_get_contents(path, &text, NULL, error);
    g_unlink(path);
    g_rmdir(folder);
    return text;
}

static char *describe_data(const CcdExportRequest *request)
{
    const CcdVcdOptions options = {.span = request->span,
                                   .signals = request->signals,
                                   .signal_count = request->signal_count,
                                   .timescale = request->timescale};

    if (!(request->format->uses & CCD_EXPORT_USES_SPAN))
        return g_strdup(_("The start of the file."));
    if (!(request->format->uses & CCD_EXPORT_USES_TIMESCALE))
        return g_strdup(_("A sample from the start of the span."));

    g_autofree char *size =
        g_format_size(ccd_vcd_estimate_bytes(request->model->timeline, &options));
    return g_strdup_printf(_("A sample from the start of the span. The file will be about %s."),
                           size);
}

static void show_sample(CcdExportPreview *self, const CcdExportRequest *request)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *sample = write_sample(request, &error);
    const char *text = sample ? sample : error->message;
    g_autofree char *start = g_utf8_make_valid(text, (gssize)strnlen(text, MAX_SAMPLE_BYTES));
    g_autofree char *caption = describe_data(request);

    gtk_text_buffer_set_text(self->text, start, -1);
    gtk_label_set_text(self->caption, caption);
}

gboolean ccd_export_preview_show(CcdExportPreview *self, const CcdExportOrder *order,
                                 GError **error)
{
    const gboolean is_picture = (order->request.format->uses & CCD_EXPORT_USES_PAGE) != 0;

    gtk_widget_set_visible(self->picture, is_picture);
    gtk_widget_set_visible(self->sample, !is_picture);
    if (is_picture)
        return show_picture(self, &order->request, error);
    show_sample(self, &order->request);
    return TRUE;
}

static void ccd_export_preview_finalize(GObject *object)
{
    g_clear_pointer(&CCD_EXPORT_PREVIEW(object)->image, cairo_surface_destroy);
    G_OBJECT_CLASS(ccd_export_preview_parent_class)->finalize(object);
}

static void ccd_export_preview_class_init(CcdExportPreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_export_preview_finalize;
}

static void ccd_export_preview_init(CcdExportPreview *self)
{
    GtkWidget *text_view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE, "monospace",
                     TRUE, "accepts-tab", FALSE, "left-margin", 8, "top-margin", 8, NULL);

    self->text = gtk_text_view_get_buffer(GTK_TEXT_VIEW(text_view));
    self->sample =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", text_view, "vexpand", TRUE, NULL);
    self->picture = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                 "vexpand", TRUE, NULL);
    self->caption = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->picture), draw, self, NULL);
    ccd_widget_set_accessible_name(self->picture, _("Preview"));
    ccd_widget_set_accessible_name(text_view, _("Sample"));

    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "export-preview");
    gtk_box_append(GTK_BOX(self), self->picture);
    gtk_box_append(GTK_BOX(self), self->sample);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->caption));
}
