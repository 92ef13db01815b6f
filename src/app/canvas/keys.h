/* Binds the keys of commands.h. They are not accelerators, which would take letters from entries.
 */
#pragma once

#include "app/canvas/canvas_area.h"

void ccd_chart_keys_add(CcdCanvasArea *canvas, GtkWidget *window);
