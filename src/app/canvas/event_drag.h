/* Dragging an event along the V-rate chart sends it at another time, as one step to undo. */
#pragma once

#include "app/canvas/canvas_area.h"

typedef struct CcdEventDrag CcdEventDrag;

/* The event must be selected. `x` is where it was taken hold of. */
CcdEventDrag *ccd_event_drag_begin(CcdCanvasArea *canvas, guint event, double x);

/* Says where it is sent now, and by when it must be; or why it cannot go there. */
void ccd_event_drag_move_to(CcdEventDrag *drag, double x);

/* Frees it. */
void ccd_event_drag_end(CcdEventDrag *drag);
