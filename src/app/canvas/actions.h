/* What the commands of commands.h do. */
#pragma once

#include "app/canvas/canvas_area.h"

/* Puts the group "chart" and its keys on the window that holds the canvas. */
void ccd_chart_actions_add(CcdCanvasArea *canvas, GtkWidget *window);

/* Runs a detailed action, or says what it needs first. */
void ccd_chart_actions_run(CcdCanvasArea *canvas, const char *action);
