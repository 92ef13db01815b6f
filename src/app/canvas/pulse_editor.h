/* The small editor for a pulse of the user's own part. It writes into the device file's text. */
#pragma once

#include "app/canvas/canvas_area.h"
#include "document/part/pulses.h"

void ccd_pulse_editor_show(CcdCanvasArea *canvas, CcdPulseEdge edge);

/* For a new pulse on the selected signal, from cursor A. */
void ccd_pulse_editor_show_new(CcdCanvasArea *canvas);

/* Says in the status bar what came of it. */
void ccd_pulse_editor_remove(CcdViewState *state, CcdPulseEdge edge);
