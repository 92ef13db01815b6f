/* Draws an exposure curve, and lets the pointer and the keys choose a point on it.
 *
 * Signals:
 *   "chosen"   With the field's value as a gint.
 *   "hovered"  The point under the pointer is another, or none.
 *   "dragging" With a gboolean: the choices from TRUE to FALSE belong together. */
#pragma once

#include <gtk/gtk.h>

#include "chart/curve_plot.h"

#define CCD_TYPE_CURVE_AREA (ccd_curve_area_get_type())
G_DECLARE_FINAL_TYPE(CcdCurveArea, ccd_curve_area, CCD, CURVE_AREA, GtkDrawingArea)

GtkWidget *ccd_curve_area_new(void);

/* Borrows the curve, which may be NULL, until the next call. The area fills in `hover` and `width`.
 */
void ccd_curve_area_show(CcdCurveArea *self, const CcdCurvePlot *plot);

/* May be NULL. */
const CcdCurvePoint *ccd_curve_area_hover(CcdCurveArea *self);
