/* Turns the wheel and a pinch on the canvas into scrolling and zooming. */
#pragma once

#include "app/canvas/canvas_area.h"

/* Its state lives as long as the canvas. */
void ccd_wheel_attach(CcdCanvasArea *canvas);
