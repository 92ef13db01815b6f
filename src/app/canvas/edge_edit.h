/* Moving an edge changes its parameter in the document, or its pulse in the user's own part, as one
 * step to undo. */
#pragma once

#include "app/canvas/canvas_area.h"

typedef struct CcdEdgeEdit CcdEdgeEdit;

/* Whether it is an edge that has either. */
gboolean ccd_edge_is_editable(const CcdModel *model, const CcdTarget *target);

/* NULL when the edge cannot be moved. */
CcdEdgeEdit *ccd_edge_edit_begin(CcdCanvasArea *canvas, const CcdTarget *edge);

/* Both say what the value has become. A refused one leaves the last good one, and they say why. */
void ccd_edge_edit_move_to(CcdEdgeEdit *edit, double x);
void ccd_edge_edit_step(CcdEdgeEdit *edit, int steps_later);

/* Frees it. */
void ccd_edge_edit_end(CcdEdgeEdit *edit);
