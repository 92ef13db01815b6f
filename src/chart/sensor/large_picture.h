/* The Sensor panel's picture above its histogram. The picture costs no more than its size on the
 * screen. The histogram and the figures take every pixel of the sensor, so they come later. */
#pragma once

#include "analysis/picture/preview.h"
#include "scene/scene.h"

typedef struct {
    gint32 width_px;
    gboolean is_magnified; /* To one pixel of the sensor for each of the screen's */
    CcdPoint centre;       /* Of that, in effective pixels */
} CcdPictureFraming;

/* A picture under a lighting. Immutable and counted, so that any thread may hold and measure it. */
typedef struct {
    CcdModel *model;
    CcdPicture *picture;
    CcdLighting lighting;
} CcdLitPicture;

/* Takes the picture over. */
CcdLitPicture *ccd_lit_picture_new(CcdModel *model, CcdPicture *picture,
                                   const CcdLighting *lighting);
CcdLitPicture *ccd_lit_picture_ref(CcdLitPicture *lit);
void ccd_lit_picture_unref(CcdLitPicture *lit);

/* Start it zeroed. */
typedef struct {
    CcdLitPicture *lit;
    CcdTimeline *timeline; /* The latest that gave it, at `time` */
    CcdTicks time;
    CcdPictureFraming framing;
    CcdPixelArea area;
    CcdRect rect;   /* Where that area lies in the scene */
    GBytes *pixels; /* NULL for a linear sensor, and where there is no picture */
    gboolean is_coarse;

    CcdRawImage *raw;  /* The latest to be measured, without its counts; or NULL */
    char *refusal;     /* Why there is none, or NULL */
    gboolean is_stale; /* Those two are not yet of `lit` */
} CcdLargePicture;

void ccd_large_picture_clear(CcdLargePicture *large);

/* Makes again only what differs. FALSE when nothing does. A picture that changes again before it
 * has been measured is coarse until it is. */
gboolean ccd_large_picture_update(CcdLargePicture *large, CcdModel *model, CcdTicks time,
                                  const CcdLighting *lighting, CcdPictureFraming framing);

/* Takes what ccd_raw_image_new() gave for `lit`. */
void ccd_large_picture_take_raw(CcdLargePicture *large, CcdRawImage *raw, const GError *error);

gint32 ccd_large_picture_height_px(gint32 width_px);

/* A stale histogram is faded. */
CcdScene *ccd_large_picture_layout(const CcdLargePicture *large, gboolean outlines_areas);

/* "2088 × 258 · mean 212 mV · 4 % saturated", or NULL. The caller frees it. */
char *ccd_large_picture_describe(const CcdLargePicture *large);
