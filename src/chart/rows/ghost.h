/* A reference's waveform, dotted where its picture differs, with a bar below the row there. */
#pragma once

#include "chart/row.h"

/* The row's own waveform is the scene's items from `first_item` on. The two models meet at time 0;
 * or, in a plot that is about the selected `line`, at the start of that line. */
void ccd_ghost_draw(const CcdPlot *plot, const CcdRow *row, guint first_item,
                    const CcdModel *reference, CcdSpan line);

/* The bar that marks a difference, from one column to another. */
void ccd_ghost_underline(const CcdPlot *plot, const CcdRow *row, double left, double right,
                         CcdInk ink);
