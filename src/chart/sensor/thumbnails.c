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
    CcdTimeline *timeline;
    CcdTicks time;
    CcdPicture *picture;
    Preview previews[2]; /* The latest first. One picture can be both in the figures and in a row */
} Thumbnail;

struct CcdThumbnails {
    CcdLighting lighting;
    GArray *kept; /* Of Thumbnail, the oldest first. They are of the latest two timelines */
};

static void clear_thumbnail(gpointer data)
{
    Thumbnail *const thumbnail = data;

    ccd_picture_free(thumbnail->picture);
    ccd_timeline_unref(thumbnail->timeline);
    g_bytes_unref(thumbnail->previews[0].pixels);
    g_bytes_unref(thumbnail->previews[1].pixels);
}

CcdThumbnails *ccd_thumbnails_new(void)
{
    CcdThumbnails *const thumbnails = g_new(CcdThumbnails, 1);

    *thumbnails =
        (CcdThumbnails){CCD_STANDARD_LIGHTING, g_array_new(FALSE, FALSE, sizeof(Thumbnail))};
    g_array_set_clear_func(thumbnails->kept, clear_thumbnail);
    return thumbnails;
}

void ccd_thumbnails_free(CcdThumbnails *thumbnails)
{
    if (thumbnails == NULL)
        return;
    g_array_unref(thumbnails->kept);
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
    const CcdTimeline *const latest =
        kept->len > 0 ? g_array_index(kept, Thumbnail, kept->len - 1).timeline : NULL;

    for (guint i = kept->len; i-- > 0;) {
        Thumbnail *const thumbnail = &g_array_index(kept, Thumbnail, i);

        if (thumbnail->timeline == model->timeline && thumbnail->time == time)
            return thumbnail;
        if (latest != model->timeline && thumbnail->timeline != latest &&
            thumbnail->timeline != model->timeline)
            g_array_remove_index(kept, i);
    }
    if (kept->len == MAX_KEPT)
        g_array_remove_index(kept, 0);

    const Thumbnail thumbnail = {ccd_timeline_ref(model->timeline), time,
                                 .picture = ccd_picture_new(&model->drive, time)};
    g_array_append_val(kept, thumbnail);
    return &g_array_index(kept, Thumbnail, kept->len - 1);
}

const CcdPicture *ccd_thumbnails_picture(CcdThumbnails *thumbnails, const CcdModel *model,
                                         CcdTicks time)
{
    return find(thumbnails, model, time)->picture;
}

static GBytes *preview_of(const Thumbnail *thumbnail, gint32 width, gint32 height)
{
    for (gsize i = 0; i < G_N_ELEMENTS(thumbnail->previews); i++) {
        if (thumbnail->previews[i].width == width && thumbnail->previews[i].height == height)
            return thumbnail->previews[i].pixels;
    }
    return NULL;
}

/* A sequence repeats its pictures, and an edit leaves most of them as they were. */
static GBytes *borrow_or_make(const CcdThumbnails *thumbnails, const CcdPicture *picture,
                              gint32 width, gint32 height)
{
    for (guint i = 0; i < thumbnails->kept->len; i++) {
        const Thumbnail *const other = &g_array_index(thumbnails->kept, Thumbnail, i);
        GBytes *const pixels = preview_of(other, width, height);

        if (pixels != NULL && ccd_pictures_are_alike(other->picture, picture))
            return g_bytes_ref(pixels);
    }
    return g_bytes_new_take(ccd_picture_preview(picture, &thumbnails->lighting,
                                                ccd_sensor_whole_area(picture->sensor), width,
                                                height),
                            (gsize)width * (gsize)height * sizeof(guint32));
}

static GBytes *pixels_of(const CcdThumbnails *thumbnails, Thumbnail *thumbnail, gint32 width,
                         gint32 height)
{
    Preview *const previews = thumbnail->previews;

    if (preview_of(thumbnail, width, height) == NULL) {
        GBytes *const pixels = borrow_or_make(thumbnails, thumbnail->picture, width, height);

        g_bytes_unref(previews[1].pixels);
        previews[1] = previews[0];
        previews[0] = (Preview){width, height, pixels};
    }
    return preview_of(thumbnail, width, height);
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
    ccd_scene_add(scene, &(CcdItem){CCD_ITEM_IMAGE, rect,
                                    .pixels = pixels_of(thumbnails, thumbnail, width, height)});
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
