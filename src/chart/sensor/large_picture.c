#include "chart/sensor/large_picture.h"

#include "base/quantity.h"
#include "chart/sensor/signal_plot.h"
#include "chart/sensor/thumbnails.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define HISTOGRAM_HEIGHT_PX 66
#define GAP_PX 8
#define LEGEND_LINE_PX 16
#define MAX_PROBLEM_LINES 5
#define FIGURE_DIGITS 3
#define STALE_VEIL_OPACITY 0.6
#define COARSE_PX 2

static const CcdInk area_inks[CCD_MAX_SENSOR_AREAS] = {CCD_INK_ACCENT, CCD_INK_SHUTTER,
                                                       CCD_INK_CLAMP, CCD_INK_EXPOSURE};

static CcdRect room_of(gint32 width_px)
{
    return (CcdRect){0, 0, width_px, floor(width_px * 0.75)};
}

gint32 ccd_large_picture_height_px(gint32 width_px)
{
    return (gint32)room_of(width_px).height + GAP_PX + HISTOGRAM_HEIGHT_PX;
}

CcdLitPicture *ccd_lit_picture_new(CcdModel *model, CcdPicture *picture,
                                   const CcdLighting *lighting)
{
    CcdLitPicture *const lit = g_atomic_rc_box_new(CcdLitPicture);

    *lit = (CcdLitPicture){ccd_model_ref(model), picture, *lighting};
    ccd_photo_ref(lighting->photo);
    return lit;
}

CcdLitPicture *ccd_lit_picture_ref(CcdLitPicture *lit)
{
    return g_atomic_rc_box_acquire(lit);
}

static void clear_lit_picture(gpointer data)
{
    CcdLitPicture *const lit = data;

    ccd_picture_free(lit->picture);
    ccd_photo_unref(lit->lighting.photo);
    ccd_model_unref(lit->model);
}

void ccd_lit_picture_unref(CcdLitPicture *lit)
{
    g_atomic_rc_box_release_full(lit, clear_lit_picture);
}

void ccd_large_picture_clear(CcdLargePicture *large)
{
    g_clear_pointer(&large->lit, ccd_lit_picture_unref);
    g_clear_pointer(&large->timeline, ccd_timeline_unref);
    g_clear_pointer(&large->pixels, g_bytes_unref);
    ccd_large_picture_take_raw(large, NULL, NULL);
}

static gboolean lightings_equal(const CcdLighting *a, const CcdLighting *b)
{
    return a->scene == b->scene && a->photo == b->photo && a->light == b->light &&
           a->celsius == b->celsius;
}

/* Most edges can move a long way before the picture changes. */
static gboolean update_lit(CcdLargePicture *large, CcdModel *model, CcdTicks time,
                           const CcdLighting *lighting)
{
    const gboolean same_light =
        large->lit != NULL && lightings_equal(&large->lit->lighting, lighting);

    if (same_light && model->timeline == large->timeline && time == large->time)
        return FALSE;
    g_clear_pointer(&large->timeline, ccd_timeline_unref);
    large->timeline = ccd_timeline_ref(model->timeline);
    large->time = time;

    g_autoptr(CcdPicture) picture = ccd_picture_new(&model->drive, time);

    if (same_light && ccd_pictures_are_alike(picture, large->lit->picture))
        return FALSE;
    g_clear_pointer(&large->lit, ccd_lit_picture_unref);
    large->lit = ccd_lit_picture_new(model, g_steal_pointer(&picture), lighting);
    if (large->lit->picture->height > 0)
        large->is_stale = TRUE;
    else
        ccd_large_picture_take_raw(large, NULL, NULL);
    return TRUE;
}

static CcdPixelArea area_shown(const CcdLargePicture *large)
{
    const CcdPixelArea whole = ccd_sensor_whole_area(large->lit->picture->sensor);
    const CcdPoint centre = large->framing.centre;
    const gint32 width = MIN((gint32)large->rect.width, whole.width);
    const gint32 height = MIN((gint32)large->rect.height, whole.height);

    if (!large->framing.is_magnified)
        return whole;
    return (CcdPixelArea){CLAMP((gint32)centre.x - width / 2, 0, whole.width - width),
                          CLAMP((gint32)centre.y - height / 2, 0, whole.height - height), width,
                          height};
}

static gboolean framings_equal(CcdPictureFraming a, CcdPictureFraming b)
{
    return a.width_px == b.width_px && a.is_magnified == b.is_magnified &&
           a.centre.x == b.centre.x && a.centre.y == b.centre.y;
}

static void make_pixels(CcdLargePicture *large, gboolean is_coarse)
{
    const CcdLitPicture *const lit = large->lit;
    const gint32 size = is_coarse ? COARSE_PX : 1;
    const gint32 width = (gint32)large->rect.width;
    const gint32 height = (gint32)large->rect.height;
    const gint32 across = (width + size - 1) / size;

    g_clear_pointer(&large->pixels, g_bytes_unref);
    large->is_coarse = is_coarse;
    if (lit->picture->height == 0 || lit->picture->sensor->kind == CCD_SENSOR_LINEAR)
        return;

    g_autofree guint32 *samples = ccd_picture_preview(lit->picture, &lit->lighting, large->area,
                                                      across, (height + size - 1) / size);
    const gsize count = (gsize)width * (gsize)height;
    guint32 *const pixels = g_new(guint32, count);

    for (gint32 y = 0; y < height; y++) {
        for (gint32 x = 0; x < width; x++)
            pixels[y * width + x] = samples[y / size * across + x / size];
    }
    large->pixels = g_bytes_new_take(pixels, count * sizeof *pixels);
}

gboolean ccd_large_picture_update(CcdLargePicture *large, CcdModel *model, CcdTicks time,
                                  const CcdLighting *lighting, CcdPictureFraming framing)
{
    const gboolean is_moving = large->is_stale;

    if (!update_lit(large, model, time, lighting) && framings_equal(framing, large->framing))
        return FALSE;
    large->framing = framing;
    large->rect = ccd_sensor_fit(large->lit->picture->sensor, room_of(framing.width_px));
    large->area = area_shown(large);
    make_pixels(large, is_moving && large->is_stale && !framing.is_magnified);
    return TRUE;
}

void ccd_large_picture_take_raw(CcdLargePicture *large, CcdRawImage *raw, const GError *error)
{
    ccd_raw_image_free(large->raw);
    large->raw = raw;
    if (raw != NULL)
        g_clear_pointer(&raw->counts, g_free);
    g_free(large->refusal);
    large->refusal = error != NULL ? g_strdup(error->message) : NULL;
    large->is_stale = FALSE;
    if (large->is_coarse && large->lit != NULL)
        make_pixels(large, FALSE);
}

/* Each is named on a line of its own in the picture's middle, where no outline can be. */
static void outline_areas(CcdScene *scene, const CcdLargePicture *large)
{
    const CcdSensor *const sensor = large->lit->picture->sensor;
    const CcdRect rect = large->rect;
    const double scale = rect.width / large->area.width;

    ccd_scene_open_group(scene, "areas", &rect);
    for (gint32 i = 0; i < sensor->area_count; i++) {
        const CcdSensorArea *const area = &sensor->areas[i];
        const double left = (sensor->columns.effective - area->columns) / 2.0 - large->area.x;
        const double top = (sensor->rows.effective - area->rows) / 2.0 - large->area.y;
        g_autofree char *label = ccd_text_clean(area->label);
        g_autofree char *name = g_strdup_printf("%s %d × %d", label, area->columns, area->rows);

        ccd_draw_outline(scene,
                         (CcdRect){rect.x + round(left * scale), rect.y + round(top * scale),
                                   round(area->columns * scale), round(area->rows * scale)},
                         area_inks[i]);
        ccd_draw_label_on_paper(scene,
                                &(CcdLabel){name, CCD_FONT_TINY_BOLD, area_inks[i],
                                            CCD_ALIGN_CENTRE, rect.x + rect.width / 2,
                                            rect.y + GAP_PX + (i + 1) * LEGEND_LINE_PX},
                                NULL);
    }
    ccd_scene_close_group(scene);
}

CcdScene *ccd_large_picture_layout(const CcdLargePicture *large, gboolean outlines_areas)
{
    const CcdPicture *const picture = large->lit->picture;
    const gint32 width_px = large->framing.width_px;
    const CcdRect room = room_of(width_px);
    const CcdRect below = {0, room.height + GAP_PX, room.width, HISTOGRAM_HEIGHT_PX};
    CcdScene *const scene = ccd_scene_new(width_px, ccd_large_picture_height_px(width_px));

    if (picture->height == 0) {
        g_autofree char *loss = ccd_picture_describe_harm(picture);

        ccd_draw_outline(scene, room, CCD_INK_RULE);
        ccd_draw_paragraph(scene,
                           (CcdLabel){loss, CCD_FONT_BODY, CCD_INK_TEXT, CCD_ALIGN_CENTRE,
                                      floor(room.width / 2), floor(room.height / 2) - GAP_PX},
                           room.width - 2 * CCD_MARGIN_PX, MAX_PROBLEM_LINES);
        return scene;
    }
    if (large->pixels == NULL)
        ccd_signal_plot_draw(scene, picture, &large->lit->lighting, room);
    else
        ccd_scene_add(scene, &(CcdItem){CCD_ITEM_IMAGE, large->rect, .pixels = large->pixels});
    if (large->pixels != NULL && outlines_areas)
        outline_areas(scene, large);
    if (large->raw != NULL)
        ccd_histogram_draw(scene, large->raw->histogram, picture->sensor, below);
    if (large->is_stale)
        ccd_draw_box(scene, below, CCD_INK_PAPER, STALE_VEIL_OPACITY, 0);
    return scene;
}

char *ccd_large_picture_describe(const CcdLargePicture *large)
{
    const CcdRawImage *const raw = large->raw;

    if (raw == NULL)
        return NULL;

    g_autofree char *mean = ccd_format_with_unit(raw->mean_mv, FIGURE_DIGITS, "mV");
    g_autofree char *saturated = ccd_format_with_unit(100 * raw->saturated_fraction, 2, "%");

    return g_strdup_printf(_("%d × %d · mean %s%s · %s saturated"), raw->width, raw->height,
                           large->lit->picture->sensor->response.basis == CCD_BASIS_ASSUMED ? "≈ "
                                                                                            : "",
                           mean, saturated);
}
