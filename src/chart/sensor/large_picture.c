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

static CcdPixelArea area_shown(const CcdLargePicture *large)
{
    const CcdPixelArea whole = ccd_sensor_whole_area(large->picture->sensor);
    const gint32 width = MIN((gint32)large->rect.width, whole.width);
    const gint32 height = MIN((gint32)large->rect.height, whole.height);

    if (!large->is_magnified)
        return whole;
    return (CcdPixelArea){CLAMP((gint32)large->centre.x - width / 2, 0, whole.width - width),
                          CLAMP((gint32)large->centre.y - height / 2, 0, whole.height - height),
                          width, height};
}

void ccd_large_picture_make(CcdLargePicture *large)
{
    const CcdSensor *const sensor = large->model->drive.sensor;
    g_autoptr(GError) error = NULL;

    large->picture = ccd_picture_new(&large->model->drive, large->time);
    large->rect = ccd_sensor_fit(sensor, room_of(large->width_px));
    large->area = area_shown(large);
    if (large->picture->height > 0)
        large->raw = ccd_raw_image_new(large->picture, &large->lighting, NULL, &error);
    large->problem =
        error != NULL ? g_strdup(error->message) : ccd_picture_describe_harm(large->picture);
    if (large->raw == NULL)
        return;
    g_clear_pointer(&large->raw->counts, g_free);
    if (sensor->kind != CCD_SENSOR_LINEAR)
        large->pixels = g_bytes_new_take(
            ccd_picture_preview(large->picture, &large->lighting, large->area,
                                (gint32)large->rect.width, (gint32)large->rect.height),
            (gsize)(large->rect.width * large->rect.height) * sizeof(guint32));
}

void ccd_large_picture_free(CcdLargePicture *large)
{
    g_bytes_unref(large->pixels);
    g_free(large->problem);
    ccd_raw_image_free(large->raw);
    ccd_picture_free(large->picture);
    ccd_photo_unref(large->lighting.photo);
    ccd_model_unref(large->model);
    g_free(large);
}

gboolean ccd_large_pictures_match(const CcdLargePicture *a, const CcdLargePicture *b)
{
    return a->model->timeline == b->model->timeline && a->time == b->time &&
           a->width_px == b->width_px && a->is_magnified == b->is_magnified &&
           a->centre.x == b->centre.x && a->centre.y == b->centre.y &&
           a->lighting.scene == b->lighting.scene && a->lighting.photo == b->lighting.photo &&
           a->lighting.light == b->lighting.light && a->lighting.celsius == b->lighting.celsius;
}

/* Each is named on a line of its own in the picture's middle, where no outline can be. */
static void outline_areas(CcdScene *scene, const CcdLargePicture *large)
{
    const CcdSensor *const sensor = large->picture->sensor;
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
    const CcdSensor *const sensor = large->picture->sensor;
    const CcdRect room = room_of(large->width_px);
    CcdScene *const scene =
        ccd_scene_new(large->width_px, ccd_large_picture_height_px(large->width_px));

    if (large->raw == NULL) {
        ccd_draw_outline(scene, room, CCD_INK_RULE);
        ccd_draw_paragraph(scene,
                           (CcdLabel){large->problem, CCD_FONT_BODY, CCD_INK_TEXT, CCD_ALIGN_CENTRE,
                                      floor(room.width / 2), floor(room.height / 2) - GAP_PX},
                           room.width - 2 * CCD_MARGIN_PX, MAX_PROBLEM_LINES);
        return scene;
    }
    if (large->pixels == NULL)
        ccd_signal_plot_draw(scene, large->picture, &large->lighting, room);
    else
        ccd_scene_add(scene, &(CcdItem){CCD_ITEM_IMAGE, large->rect, .pixels = large->pixels});
    if (large->pixels != NULL && outlines_areas)
        outline_areas(scene, large);
    ccd_histogram_draw(scene, large->raw->histogram, sensor,
                       (CcdRect){0, room.height + GAP_PX, room.width, HISTOGRAM_HEIGHT_PX});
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
                           large->picture->sensor->response.basis == CCD_BASIS_ASSUMED ? "≈ " : "",
                           mean, saturated);
}
