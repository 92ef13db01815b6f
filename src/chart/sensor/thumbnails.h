/* The window's small pictures, under the lighting that the user chose. They are kept until the
 * waveform or the lighting changes, so that moving through a chart makes none again. */
#pragma once

#include "analysis/picture/preview.h"
#include "chart/view/view.h"
#include "scene/scene.h"

typedef struct CcdThumbnails CcdThumbnails;

CcdThumbnails *ccd_thumbnails_new(void);
void ccd_thumbnails_free(CcdThumbnails *thumbnails);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdThumbnails, ccd_thumbnails_free)

const CcdLighting *ccd_thumbnails_lighting(const CcdThumbnails *thumbnails);

/* Holds a reference to the photo. */
void ccd_thumbnails_set_lighting(CcdThumbnails *thumbnails, const CcdLighting *lighting);

/* As ccd_picture_new(), for a model with a sensor. It lasts until the next call. */
const CcdPicture *ccd_thumbnails_picture(CcdThumbnails *thumbnails, const CcdModel *model,
                                         CcdTicks time);

/* Draws that picture, or that there is none, over `rect`. */
void ccd_thumbnails_draw(CcdThumbnails *thumbnails, CcdScene *scene, const CcdModel *model,
                         CcdTicks time, CcdRect rect);

/* The time to give for the picture that the figures are of. */
CcdTicks ccd_picture_time_in_view(const CcdModel *model, const CcdView *view);

/* The largest rectangle of whole pixels in the sensor's proportions, in the middle of `room`. */
CcdRect ccd_sensor_fit(const CcdSensor *sensor, CcdRect room);
