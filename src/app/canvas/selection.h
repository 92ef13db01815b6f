/* Finds what is under the cursors and the selection, and moves them for the pointer, the keys and
 * the menus. */
#pragma once

#include "app/canvas/canvas_area.h"

/* The edge that cursor A rests on. Its kind is CCD_TARGET_NONE when there is none. */
CcdTarget ccd_selection_edge(CcdViewState *state);

/* The kept measurement whose ends the cursors are on, or -1. */
gint ccd_selection_measurement(const CcdView *view);

/* Puts the cursors on its ends. */
void ccd_selection_take_measurement(CcdViewState *state, guint index);

/* Selects what lies at a point, as a click does, but opens nothing. */
void ccd_selection_take(CcdCanvasArea *canvas, const CcdTarget *target, CcdPoint point);

/* Scrolls each chart's rows until the selected one is in sight. */
void ccd_selection_reveal_row(CcdCanvasArea *canvas);
