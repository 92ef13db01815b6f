/* The key under the charts. It comes last, and names only the marks that are in the scene. */
#pragma once

#include "chart/extras.h"

/* Of a legend of one line. */
#define CCD_LEGEND_HEIGHT_PX 18

/* It wraps on a page, and in the window leaves out what its one line cannot
 * hold. Returns its bottom. */
double ccd_legend_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras, double top);
