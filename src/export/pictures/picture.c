#include "export/pictures/picture.h"

#include "base/error.h"
#include "scene/paint.h"
#include "scene/png_file.h"
#include "scene/svg.h"

#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Dots for each of the scene's pixels, on a page that is meant for print. */
#define PRINT_SCALE 3

#define POINTS_PER_MILLIMETRE (72 / 25.4)
#define POINTS_PER_PIXEL (72.0 / 96)

static cairo_status_t append_bytes(void *array, const unsigned char *bytes, unsigned int length)
{
    g_byte_array_append(array, bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static GBytes *encode_png(const CcdScene *scene, const CcdPalette *palette,
                          const CcdPageOptions *options, GError **error)
{
    double scale = options->scale * (options->in_millimetres ? PRINT_SCALE : 1);
    cairo_surface_t *image = ccd_scene_to_image(scene, palette, scale, error);

    if (image == NULL)
        return NULL;

    const double dots_per_metre =
        options->in_millimetres ? cairo_image_surface_get_width(image) * 1000.0 / options->width
                                : 0;
    GBytes *png = ccd_png_encode(image, (guint32)lround(dots_per_metre), error);

    cairo_surface_destroy(image);
    return png;
}

static GBytes *encode_pdf(const CcdScene *scene, const CcdPalette *palette, const char *title,
                          const CcdPageOptions *options, GError **error)
{
    const double scale = options->in_millimetres
                             ? options->width / scene->width * POINTS_PER_MILLIMETRE
                             : options->scale * POINTS_PER_PIXEL;
    g_autoptr(GByteArray) pdf = g_byte_array_new();
    cairo_surface_t *page = cairo_pdf_surface_create_for_stream(
        append_bytes, pdf, scene->width * scale, scene->height * scale);
    cairo_t *cr = cairo_create(page);

    cairo_pdf_surface_set_metadata(page, CAIRO_PDF_METADATA_TITLE, title);
    cairo_pdf_surface_set_metadata(page, CAIRO_PDF_METADATA_CREATOR, "CCD Timing Explorer");
    cairo_scale(cr, scale, scale);
    ccd_scene_paint(scene, palette, cr);

    cairo_status_t status = cairo_status(cr);

    cairo_destroy(cr);
    cairo_surface_finish(page);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(page);
    cairo_surface_destroy(page);
    if (status != CAIRO_STATUS_SUCCESS) {
        ccd_fail(error, CCD_ERROR_IO, _("The PDF could not be made: %s."),
                 cairo_status_to_string(status));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&pdf));
}

GBytes *ccd_picture_encode(const CcdModel *model, const CcdView *view,
                           const CcdPageOptions *options, CcdPictureFormat format, GError **error)
{
    g_autoptr(CcdScene) scene = ccd_page_layout(model, view, options, error);
    CcdPalette palette = ccd_palette_of(options->theme);

    if (scene == NULL)
        return NULL;
    if (format == CCD_PICTURE_PNG)
        return encode_png(scene, &palette, options, error);

    g_autofree char *title = ccd_text_clean(ccd_page_title(model));

    if (format == CCD_PICTURE_PDF)
        return encode_pdf(scene, &palette, title, options, error);

    char *svg = options->in_millimetres
                    ? ccd_scene_to_svg(scene, &palette, title, options->width / scene->width, "mm")
                    : ccd_scene_to_svg(scene, &palette, title, options->scale, "px");

    return g_bytes_new_take(svg, strlen(svg));
}
