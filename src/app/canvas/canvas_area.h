/* The widget that shows the figures and both charts. It only draws; pointer.c, wheel.c and
 * actions.c move the view. Its only children are popovers. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"
#include "scene/scene.h"

#define CCD_TYPE_CANVAS_AREA (ccd_canvas_area_get_type())
G_DECLARE_FINAL_TYPE(CcdCanvasArea, ccd_canvas_area, CCD, CANVAS_AREA, GtkDrawingArea)

GtkWidget *ccd_canvas_area_new(CcdViewState *view);

CcdViewState *ccd_canvas_area_view_state(CcdCanvasArea *self);

/* Those of the view state. */
const CcdModel *ccd_canvas_area_model(CcdCanvasArea *self);
const CcdView *ccd_canvas_area_view(CcdCanvasArea *self);
void ccd_canvas_area_set_view(CcdCanvasArea *self, const CcdView *view);

/* The picture of the present view. It lasts until the view, the size or the hover changes. */
const CcdScene *ccd_canvas_area_scene(CcdCanvasArea *self);

/* Lights up the control that the pointer is on. Any other target lights up nothing. */
void ccd_canvas_area_set_hover(CcdCanvasArea *self, const CcdTarget *target);

/* How the charts share the height, which is the window's affair and not the document's. `v_share`
 * is as in CcdCanvasOptions. Expanded, the active chart is shown alone. */
void ccd_canvas_area_set_share(CcdCanvasArea *self, double v_share);
void ccd_canvas_area_toggle_expanded(CcdCanvasArea *self);
void ccd_canvas_area_reset_layout(CcdCanvasArea *self);

/* How a figure or a signal's name is drawn. NULL when it is not. It lasts as the scene does. */
const CcdItem *ccd_canvas_area_locate(CcdCanvasArea *self, const CcdTarget *wanted);

/* To the clipboard, and says so. */
void ccd_canvas_area_copy(CcdCanvasArea *self, const char *text);
