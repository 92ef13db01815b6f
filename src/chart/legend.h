/* The key at the foot of a page. It comes last, and names only the marks that may be on it. */
#pragma once

#include "chart/extras.h"

/* Returns its bottom. */
double ccd_legend_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras, double top);
