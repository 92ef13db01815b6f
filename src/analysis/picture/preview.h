/* A picture for looking at: in the sensor's true proportions, in colour and balanced for white,
 * with saturation as full brightness. */
#pragma once

#include "analysis/picture/signal.h"

/* In effective pixels. */
typedef struct {
    gint32 x;
    gint32 y;
    gint32 width;
    gint32 height;
} CcdPixelArea;

CcdPixelArea ccd_sensor_whole_area(const CcdSensor *sensor);

/* The part of the sensor that the picture's pixels come from. It must have some. */
CcdPixelArea ccd_picture_area(const CcdPicture *picture);

/* Gives `width` × `height` pixels of 0xRRGGBB. Where the picture has no pixel, they are a dark blue
 * that no scene gives. The caller frees them. */
guint32 *ccd_picture_preview(const CcdPicture *picture, const CcdLighting *lighting,
                             CcdPixelArea area, gint32 width, gint32 height);
