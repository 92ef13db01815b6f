/* The "Picture" figure: which lines come out, and what that rests on. */
#pragma once

#include "chart/captions.h"

CcdFigureCaption ccd_caption_of_picture(const CcdSensor *sensor, const CcdSensorOutput *output);

/* Adds a line for each part of the sensor's description that is assumed. */
void ccd_sensor_append_caveats(GString *text, const CcdSensor *sensor);

/* Adds a line for each harm that the sensor's checks found. */
void ccd_sensor_append_harms(GString *text, const CcdModel *model);

/* With its explainer. In a sequence, its span is the exposure of the heading's picture. */
CcdTarget ccd_picture_target(const CcdModel *model, const CcdView *view);
