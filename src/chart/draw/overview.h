/* A strip that stands for all that a chart can scroll over, with its readouts and the part in view.
 */
#pragma once

#include "scene/scene.h"

void ccd_overview_draw(CcdScene *scene, const CcdModel *model, const CcdChartFrame *frame);
CcdTicks ccd_overview_time(const CcdChartFrame *frame, double x);
