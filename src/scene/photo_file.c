#include "scene/photo_file.h"

#include "base/paths.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <png.h>
#include <stdio.h>

/* Room for a 24-megapixel camera's picture, which is more than any scene needs. */
#define MAX_MEGAPIXELS 25

static CcdPhoto *refuse(const char *path, FILE *file, const png_image *image, GError **error)
{
    g_autofree char *cause = ccd_text_excerpt(image->message);

    if (ferror(file))
        g_set_error(error, CCD_ERROR, CCD_ERROR_IO, "%s: %s.", path, g_strerror(errno));
    else if (image->width == 0 && ftell(file) <= 8) /* The length of its signature */
        g_set_error(error, CCD_ERROR, CCD_ERROR_SYNTAX,
                    _("%s: this is not a PNG file. Save the scene as one."), path);
    else if (feof(file))
        g_set_error(error, CCD_ERROR, CCD_ERROR_SYNTAX, _("%s: the PNG file is cut short."), path);
    else if (image->width == 0)
        g_set_error(error, CCD_ERROR, CCD_ERROR_SYNTAX,
                    _("%s: the PNG file is damaged, or far too large (%s)."), path, cause);
    else
        g_set_error(error, CCD_ERROR, CCD_ERROR_SYNTAX, _("%s: the PNG file is damaged (%s)."),
                    path, cause);
    return NULL;
}

static CcdPhoto *decode(const char *path, FILE *file, png_image *image, GError **error)
{
    if (!png_image_begin_read_from_stdio(image, file))
        return refuse(path, file, image, error);
    if ((double)image->width * image->height > MAX_MEGAPIXELS * 1e6) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT,
                    _("%s: the scene is too large. It has %u × %u pixels, and the limit is %d "
                      "million. Scale it down."),
                    path, image->width, image->height, MAX_MEGAPIXELS);
        return NULL;
    }
    image->format = PNG_FORMAT_RGB;
    image->flags |= PNG_IMAGE_FLAG_16BIT_sRGB; /* As picture editors mean it */

    g_autoptr(CcdPhoto) photo = g_atomic_rc_box_alloc0(
        sizeof(CcdPhoto) + (gsize)image->width * image->height * CCD_PRIMARY_COUNT);

    photo->path = ccd_path_absolute(path);
    photo->width = (gint32)image->width;
    photo->height = (gint32)image->height;
    if (!png_image_finish_read(image, &(png_color){0}, photo->srgb, 0, NULL))
        return refuse(path, file, image, error);
    return g_steal_pointer(&photo);
}

CcdPhoto *ccd_photo_read(const char *path, GError **error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    FILE *const file = fopen(path, "rb");

    if (file == NULL) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_IO, "%s: %s.", path, g_strerror(errno));
        return NULL;
    }

    CcdPhoto *const photo = decode(path, file, &image, error);

    png_image_free(&image);
    (void)fclose(file);
    return photo;
}
