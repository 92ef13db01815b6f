/* The figures, side by side above the charts. */
#pragma once

#include "chart/extras.h"

#define CCD_FIGURES_HEIGHT_PX 82

void ccd_figure_strip_draw(CcdScene *scene, const CcdModel *model, const CcdView *view,
                           const CcdExtras *extras, double top);
