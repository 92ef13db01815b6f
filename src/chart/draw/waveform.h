/* One signal's waveform. Edges too close to tell apart become a shaded band, which is found by
 * halving rather than by walking, so the cost follows the width. */
#pragma once

#include "chart/row.h"

/* Appends to `edges` (of CcdTarget; may be NULL) each edge that can be told from its neighbours. */
void ccd_waveform_draw(const CcdPlot *plot, const CcdRow *row, GArray *edges);

/* Edges closer together than this, at `time`, are drawn as one. */
CcdTicks ccd_waveform_resolution(const CcdPlot *plot, const CcdRow *row, CcdTicks time);
