/* The canvas's menu, for the secondary button, the Menu key and Shift+F10. */
#pragma once

#include "app/canvas/canvas_area.h"

void ccd_context_menu_attach(CcdCanvasArea *canvas);
