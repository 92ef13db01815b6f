#include "chart/sensor/thumbnails.h"

#include "chart/captions.h"
#include "chart/sensor/signal_plot.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_KEPT 96 /* A few screens of a sequence */
#define PLOT_INSET_PX 2

typedef struct {
    gint32 width; /* 0 while the pixels are missing or out of date */
    gint32 height;
    GBytes *pixels;
} Preview;

typedef struct {
    CcdTicks time;
    CcdPicture *picture;
    Preview previews[2]; /* The latest first. One picture can be both in the figures and in a row */
} Thumbnail;

struct CcdThumbnails {
    CcdLighting lighting;
    CcdTimeline *timeline;
    GArray *kept; /* Of Thumbnail, the oldest first */
};

static void clear_thumbnail(gpointer data)
{
    Thumbnail *const thumbnail = data;

    ccd_picture_free(thumbnail->picture);
    g_bytes_unref(thumbnail->previews[0].pixels);
    g_bytes_unref(thumbnail->previews[1].pixels);
}

CcdThumbnails *ccd_thumbnails_new(void)
{
    CcdThumbnails *const thumbnails = g_new(CcdThumbnails, 1);

    *thumbnails =
        (CcdThumbnails){CCD_STANDARD_LIGHTING, NULL, g_array_new(FALSE, FALSE, sizeof(Thumbnail))};
    g_array_set_clear_func(thumbnails->kept, clear_thumbnail);
    return thumbnails;
}

void ccd_thumbnails_free(CcdThumbnails *thumbnails)
{
    if (thumbnails == NULL)
        return;
    g_array_unref(thumbnails->kept);
    g_clear_pointer(&thumbnails->timeline, ccd_timeline_unref);
    ccd_photo_unref(thumbnails->lighting.photo);
    g_free(thumbnails);
}

const CcdLighting *ccd_thumbnails_lighting(const CcdThumbnails *thumbnails)
{
    return &thumbnails->lighting;
}

void ccd_thumbnails_set_lighting(CcdThumbnails *thumbnails, const CcdLighting *lighting)
{
    CcdPhoto *const former = thumbnails->lighting.photo;

    thumbnails->lighting = *lighting;
    ccd_photo_ref(lighting->photo);
    ccd_photo_unref(former);
    for (guint i = 0; i < thumbnails->kept->len; i++) {
        Preview *const previews = g_array_index(thumbnails->kept, Thumbnail, i).previews;
        previews[0].width = previews[1].width = 0;
    }
}

static Thumbnail *find(CcdThumbnails *thumbnails, const CcdModel *model, CcdTicks time)
{
    GArray *const kept = thumbnails->kept;

    if (model->timeline != thumbnails->timeline) {
        g_array_set_size(kept, 0);
        g_clear_pointer(&thumbnails->timeline, ccd_timeline_unref);
        thumbnails->timeline = ccd_timeline_ref(model->timeline);
    }
    for (guint i = 0; i < kept->len; i++) {
        if (g_array_index(kept, Thumbnail, i).time == time)
            return &g_array_index(kept, Thumbnail, i);
    }
    if (kept->len == MAX_KEPT)
        g_array_remove_index(kept, 0);

    const Thumbnail thumbnail = {time, .picture = ccd_picture_new(&model->drive, time)};
    g_array_append_val(kept, thumbnail);
    return &g_array_index(kept, Thumbnail, kept->len - 1);
}

const CcdPicture *ccd_thumbnails_picture(CcdThumbnails *thumbnails, const CcdModel *model,
                                         CcdTicks time)
{
    return find(thumbnails, model, time)->picture;
}

static GBytes *pixels_of(Thumbnail *thumbnail, const CcdLighting *lighting, gint32 width,
                         gint32 height)
{
    const CcdPicture *const picture = thumbnail->picture;
    Preview *const previews = thumbnail->previews;

    for (gsize i = 0; i < G_N_ELEMENTS(thumbnail->previews); i++) {
        if (previews[i].width == width && previews[i].height == height)
            return previews[i].pixels;
    }

    guint32 *const pixels = ccd_picture_preview(
        picture, lighting, ccd_sensor_whole_area(picture->sensor), width, height);

    g_bytes_unref(previews[1].pixels);
    previews[1] = previews[0];
    previews[0] = (Preview){
        width, height, g_bytes_new_take(pixels, (gsize)width * (gsize)height * sizeof *pixels)};
    return previews[0].pixels;
}

static void draw_absence(CcdScene *scene, CcdRect rect)
{
    CcdLabel label = {_("No picture"),         CCD_FONT_TINY,
                      CCD_INK_MUTED,           CCD_ALIGN_CENTRE,
                      rect.x + rect.width / 2, floor(rect.y + rect.height / 2) + 4};

    if (ccd_text_width(label.font, label.text) > rect.width - 2 * PLOT_INSET_PX)
        label.text = "×";
    ccd_draw_outline(scene, rect, CCD_INK_RULE);
    ccd_draw_label(scene, &label, NULL);
}

void ccd_thumbnails_draw(CcdThumbnails *thumbnails, CcdScene *scene, const CcdModel *model,
                         CcdTicks time, CcdRect rect)
{
    Thumbnail *const thumbnail = find(thumbnails, model, time);
    const CcdPicture *const picture = thumbnail->picture;
    const gint32 width = (gint32)rect.width;
    const gint32 height = (gint32)rect.height;

    if (picture->height == 0) {
        draw_absence(scene, rect);
        return;
    }
    if (picture->sensor->kind == CCD_SENSOR_LINEAR) {
        ccd_draw_outline(scene, rect, CCD_INK_RULE);
        ccd_signal_curve_draw(scene, picture, &thumbnails->lighting,
                              (CcdRect){rect.x + PLOT_INSET_PX, rect.y + PLOT_INSET_PX,
                                        width - 2 * PLOT_INSET_PX, height - 2 * PLOT_INSET_PX});
        return;
    }
    ccd_scene_add(scene,
                  &(CcdItem){CCD_ITEM_IMAGE, rect,
                             .pixels = pixels_of(thumbnail, &thumbnails->lighting, width, height)});
    /* A saturated picture is as white as the paper. */
    ccd_draw_outline(scene, rect, CCD_INK_RULE);
}

CcdTicks ccd_picture_time_in_view(const CcdModel *model, const CcdView *view)
{
    CcdExposure exposure;

    return ccd_sequence_picture(model, view, &exposure) ? exposure.readout.first.time : model->at;
}

CcdRect ccd_sensor_fit(const CcdSensor *sensor, CcdRect room)
{
    const double aspect = (double)sensor->columns.effective / sensor->rows.effective;
    const double width = floor(CLAMP(room.height * aspect, 1, room.width));
    const double height = round(CLAMP(width / aspect, 1, room.height));

    if (sensor->kind == CCD_SENSOR_LINEAR)
        return room;
    return (CcdRect){floor(room.x + (room.width - width) / 2),
                     floor(room.y + (room.height - height) / 2), width, height};
}
