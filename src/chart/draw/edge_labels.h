/* The numbers at a waveform's edges. Each stays within its row, clear of the waveform and of the
 * others. An edge whose number has no room gets a dot, and the inside of a train an ellipsis. */
#pragma once

#include "chart/row.h"

/* The clock count, or close up the phase, at each of `edges` (of CcdTarget, in order of time). */
void ccd_edge_labels_draw(const CcdPlot *plot, const CcdRow *row, const GArray *edges);
