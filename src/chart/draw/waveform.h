/* One signal's waveform. Narrow pulses are widened where there is room. Other edges that are too
 * close to tell apart become a shaded band, which is found by halving rather than by walking, so
 * the cost follows the width. */
#pragma once

#include "chart/row.h"

/* Appends to `edges` (of CcdTarget; may be NULL) each edge that can be told from its neighbours.
 * Returns whether it drew assumed edges that had no room for dashes. */
gboolean ccd_waveform_draw(const CcdPlot *plot, const CcdRow *row, GArray *edges);

/* The last of the edges that follow `first` less than `quiet` apart. It looks about as far as
 * `limit`. */
CcdEdge ccd_waveform_burst_end(const CcdTrace *trace, const CcdEdge *first, CcdTicks quiet,
                               CcdTicks limit);

/* Edges closer together than this, at `time`, are drawn as one. */
CcdTicks ccd_waveform_resolution(const CcdPlot *plot, const CcdRow *row, CcdTicks time);
