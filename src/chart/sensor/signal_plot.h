/* The signal at the sensor's output, as plots. */
#pragma once

#include "analysis/picture/signal.h"
#include "scene/scene.h"

/* A linear sensor's line, from black to saturation and with no axes. It must have one. */
void ccd_signal_curve_draw(CcdScene *scene, const CcdPicture *picture, const CcdLighting *lighting,
                           CcdRect rect);

/* The same with axes. */
void ccd_signal_plot_draw(CcdScene *scene, const CcdPicture *picture, const CcdLighting *lighting,
                          CcdRect rect);

/* With its axis beneath it. */
void ccd_histogram_draw(CcdScene *scene, const guint32 *histogram, const CcdSensor *sensor,
                        CcdRect rect);
