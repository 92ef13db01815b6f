/* Cairo's own writer uses libpng too, but it cannot give a size for print, and it tries five
 * filters on every row, which takes longer than all the rest of an export. */
#include "scene/png_file.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>
#include <png.h>
#include <setjmp.h>

static void append_bytes(png_struct *writer, png_byte *bytes, size_t length)
{
    g_byte_array_append(png_get_io_ptr(writer), bytes, (guint)length);
}

static void flush_nothing(G_GNUC_UNUSED png_struct *writer)
{
}

static void set_error(GError **error, const char *cause)
{
    g_set_error(error, CCD_ERROR, CCD_ERROR_IO, _("The PNG could not be made: %s."), cause);
}

static void on_error(png_struct *writer, const char *message)
{
    set_error(png_get_error_ptr(writer), message);
    png_longjmp(writer, 1);
}

static gboolean write_image(png_struct *writer, png_info *info, cairo_surface_t *image,
                            guint32 dots_per_metre)
{
    if (setjmp(png_jmpbuf(writer)))
        return FALSE;

    const guint32 width = (guint32)cairo_image_surface_get_width(image);
    const guint32 height = (guint32)cairo_image_surface_get_height(image);
    const gsize stride = (gsize)cairo_image_surface_get_stride(image);
    const guint8 *pixels = cairo_image_surface_get_data(image);

    png_set_IHDR(writer, info, width, height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (dots_per_metre > 0)
        png_set_pHYs(writer, info, dots_per_metre, dots_per_metre, PNG_RESOLUTION_METER);
    /* Most rows of a chart repeat the one above. */
    png_set_filter(writer, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(writer, 3);
    png_write_info(writer, info);

    /* Cairo's pixels are 32-bit numbers, 0x00RRGGBB. */
    png_set_filler(writer, 0,
                   G_BYTE_ORDER == G_LITTLE_ENDIAN ? PNG_FILLER_AFTER : PNG_FILLER_BEFORE);
    if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
        png_set_bgr(writer);
    for (guint32 row = 0; row < height; row++)
        png_write_row(writer, pixels + row * stride);
    png_write_end(writer, info);
    return TRUE;
}

GBytes *ccd_png_encode(cairo_surface_t *image, guint32 dots_per_metre, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    png_struct *writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, NULL);
    png_info *info = png_create_info_struct(writer);
    gboolean written = FALSE;

    if (info != NULL) {
        cairo_surface_flush(image);
        png_set_write_fn(writer, bytes, append_bytes, flush_nothing);
        written = write_image(writer, info, image, dots_per_metre);
    } else {
        set_error(error, cairo_status_to_string(CAIRO_STATUS_NO_MEMORY));
    }
    png_destroy_write_struct(&writer, &info);
    return written ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}
