/* The small editor that opens at an edge, to type that edge's own number. */
#pragma once

#include "app/canvas/canvas_area.h"

/* An edge that only a choice or a time places opens that parameter in the Timing panel instead. One
 * that the datasheet places opens nothing. */
void ccd_edge_editor_show(CcdCanvasArea *canvas, const CcdTarget *edge);
