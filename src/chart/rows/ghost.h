/* Where a row differs from the reference's: a tint behind the waveform, with the reference's own
 * waveform dotted on it. */
#pragma once

#include "chart/row.h"

/* Whether the two are close enough to be drawn one over the other. Those that are not, such as two
 * drive modes, have to be compared side by side. */
gboolean ccd_ghost_suits(const CcdModel *model, const CcdModel *reference);

/* Call it before the waveform is drawn. The V-rate chart is tinted by whole lines. The two models
 * meet at time 0 there, and at the start of the selected line in the H-rate chart. */
void ccd_ghost_draw(const CcdPlot *plot, const CcdRow *row);
