/* The Sensor panel's picture above its histogram. Making one is slow, and may be done on any
 * thread; laying it out is quick. */
#pragma once

#include "analysis/picture/preview.h"
#include "scene/scene.h"

/* Start it zeroed, and fill in what is wanted. */
typedef struct {
    CcdModel *model;      /* Owned */
    CcdLighting lighting; /* Its photo too */
    CcdTicks time;
    gint32 width_px;
    gboolean is_magnified; /* To one pixel of the sensor for each of the screen's */
    CcdPoint centre;       /* Of that, in effective pixels */

    CcdPicture *picture;
    CcdRawImage *raw; /* Without its counts; NULL where there is no picture */
    char *problem;    /* May be NULL */
    CcdPixelArea area;
    CcdRect rect; /* Where that area lies in the scene */
    GBytes *pixels;
} CcdLargePicture;

void ccd_large_picture_make(CcdLargePicture *large);
void ccd_large_picture_free(CcdLargePicture *large);

/* Whether both were asked for in the same way. */
gboolean ccd_large_pictures_match(const CcdLargePicture *a, const CcdLargePicture *b);

gint32 ccd_large_picture_height_px(gint32 width_px);
CcdScene *ccd_large_picture_layout(const CcdLargePicture *large, gboolean outlines_areas);

/* "2088 × 258 · mean 212 mV · 4 % saturated", or NULL. The caller frees it. */
char *ccd_large_picture_describe(const CcdLargePicture *large);
