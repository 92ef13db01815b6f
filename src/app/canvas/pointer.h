/* Turns clicks and drags on the canvas into changes of the view. */
#pragma once

#include "app/canvas/canvas_area.h"

/* Its state lives as long as the canvas. */
void ccd_pointer_attach(CcdCanvasArea *canvas);
