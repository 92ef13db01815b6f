/* Moving an edge changes its parameter in the document, as one step to undo. */
#pragma once

#include "app/canvas/canvas_area.h"

typedef struct CcdEdgeEdit CcdEdgeEdit;

/* NULL when the edge cannot be moved. */
CcdEdgeEdit *ccd_edge_edit_begin(CcdCanvasArea *canvas, const CcdTarget *edge);

/* Both say what the value has become. A refused one leaves the last good one, and they say why. */
void ccd_edge_edit_move_to(CcdEdgeEdit *edit, double x);
void ccd_edge_edit_step(CcdEdgeEdit *edit, int steps_later);

/* Frees it. */
void ccd_edge_edit_end(CcdEdgeEdit *edit);
