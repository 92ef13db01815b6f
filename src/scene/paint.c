#include "scene/paint.h"

#include "base/error.h"
#include "scene/pen.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_PIXELS_A_SIDE 32767 /* Cairo's limit */
#define MAX_MEGAPIXELS 128

static void set_ink(cairo_t *cr, const CcdPalette *palette, CcdInk ink, double opacity)
{
    CcdColour colour = palette->inks[ink];

    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, opacity);
}

static void stroke_lines(cairo_t *cr, const CcdItem *lines, guint count, CcdStroke stroke)
{
    const CcdPen *pen = ccd_pen_of(stroke);

    for (guint i = 0; i < count; i++) {
        if (lines[i].stroke == stroke) {
            cairo_move_to(cr, lines[i].rect.x, lines[i].rect.y);
            cairo_rel_line_to(cr, lines[i].rect.width, lines[i].rect.height);
        }
    }
    if (!cairo_has_current_point(cr))
        return;
    cairo_set_line_width(cr, pen->width);
    cairo_set_line_cap(cr, pen->square_caps ? CAIRO_LINE_CAP_SQUARE : CAIRO_LINE_CAP_BUTT);
    cairo_set_dash(cr, pen->dashes, pen->dashes[0] > 0 ? 2 : 0, 0);
    cairo_stroke(cr);
}

static void fill_box(cairo_t *cr, CcdRect rect, double radius)
{
    if (radius > 0) {
        double left = rect.x + radius;
        double right = rect.x + rect.width - radius;
        double top = rect.y + radius;
        double bottom = rect.y + rect.height - radius;

        cairo_arc(cr, right, top, radius, -G_PI_2, 0);
        cairo_arc(cr, right, bottom, radius, 0, G_PI_2);
        cairo_arc(cr, left, bottom, radius, G_PI_2, G_PI);
        cairo_arc(cr, left, top, radius, G_PI, 3 * G_PI_2);
    } else {
        cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    }
    cairo_fill(cr);
}

/* The pixels are copied, since a recording of `cr` can outlive the scene. */
static void paint_image(cairo_t *cr, const CcdItem *item)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)item->rect.width,
                                                        (int)item->rect.height);

    if (cairo_surface_status(image) == CAIRO_STATUS_SUCCESS) {
        memcpy(cairo_image_surface_get_data(image), g_bytes_get_data(item->pixels, NULL),
               g_bytes_get_size(item->pixels));
        cairo_surface_mark_dirty(image);
        cairo_set_source_surface(cr, image, item->rect.x, item->rect.y);
        cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
        fill_box(cr, item->rect, 0);
    }
    cairo_surface_destroy(image);
}

/* Returns how many items it painted. */
static guint paint_from(const CcdScene *scene, guint first, const CcdPalette *palette, cairo_t *cr)
{
    const CcdItem *item = &g_array_index(scene->items, CcdItem, first);
    guint count = 1;

    switch (item->kind) {
    case CCD_ITEM_LINE:
        count = ccd_pen_run_length(scene, first);
        set_ink(cr, palette, item->ink, 1);
        for (CcdStroke stroke = 0; stroke < CCD_STROKE_COUNT; stroke++)
            stroke_lines(cr, item, count, stroke);
        break;
    case CCD_ITEM_BOX:
        set_ink(cr, palette, item->ink, item->opacity);
        fill_box(cr, item->rect, item->radius);
        break;
    case CCD_ITEM_TEXT:
        set_ink(cr, palette, item->ink, 1);
        /* Glyphs snap to pixels one by one, so a fractional start would space them unevenly. */
        ccd_text_show(cr, item->font, item->text, round(item->rect.x), item->baseline);
        break;
    case CCD_ITEM_IMAGE:
        paint_image(cr, item);
        break;
    case CCD_ITEM_GROUP:
        cairo_save(cr);
        if (item->rect.width > 0) {
            cairo_rectangle(cr, item->rect.x, item->rect.y, item->rect.width, item->rect.height);
            cairo_clip(cr);
        }
        break;
    case CCD_ITEM_GROUP_END:
        cairo_restore(cr);
        break;
    case CCD_ITEM_REGION:
        break;
    }
    return count;
}

void ccd_scene_paint(const CcdScene *scene, const CcdPalette *palette, cairo_t *cr)
{
    cairo_save(cr);
    cairo_new_path(cr);
    set_ink(cr, palette, CCD_INK_PAPER, 1);
    cairo_paint(cr);
    for (guint i = 0; i < scene->items->len;)
        i += paint_from(scene, i, palette, cr);
    cairo_restore(cr);
}

cairo_surface_t *ccd_scene_to_image(const CcdScene *scene, const CcdPalette *palette, double scale,
                                    GError **error)
{
    double width = round(scene->width * scale);
    double height = round(scene->height * scale);

    if (MAX(width, height) > MAX_PIXELS_A_SIDE || width * height > MAX_MEGAPIXELS * 1e6) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT,
                    _("The image would be %.0f × %.0f pixels, and the limit is %d a side and %d "
                      "million in all. Use a smaller width or scale, or export SVG."),
                    width, height, MAX_PIXELS_A_SIDE, MAX_MEGAPIXELS);
        return NULL;
    }

    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    cairo_t *cr = cairo_create(image);

    cairo_scale(cr, scale, scale);
    ccd_scene_paint(scene, palette, cr);

    cairo_status_t status = cairo_status(cr);

    cairo_destroy(cr);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT, _("The image could not be drawn: %s."),
                    cairo_status_to_string(status));
        cairo_surface_destroy(image);
        return NULL;
    }
    cairo_surface_flush(image);
    return image;
}
