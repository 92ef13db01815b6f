/* The window's picture: the figures, then the two charts with their controls. */
#pragma once

#include "chart/extras.h"

/* A smaller canvas is laid out at this size. */
#define CCD_CANVAS_MIN_WIDTH 480
#define CCD_CANVAS_MIN_HEIGHT 400

typedef struct {
    int width;
    int height;
    CcdTarget hover; /* What the pointer is on, so that a control can light up; may be zeroed */
    CcdExtras extras;
    CcdPageCharts shown; /* A chart that is not shown has an empty frame */
    double v_share;      /* Of the charts' height, for the V-rate chart; 0 to go by their rows */
} CcdCanvasOptions;

CcdScene *ccd_canvas_layout(const CcdModel *model, const CcdView *view,
                            const CcdCanvasOptions *options);

/* The `v_share` that puts the divider at `y`, in a scene that shows both charts. */
double ccd_canvas_share_at(const CcdScene *scene, double y);

/* Does what a click on a button or a scrollbar's track at (x, y) does. Controls that are for
 * dragging or that change the options do nothing here. Call it again for each move of a drag on the
 * overview strip. */
void ccd_canvas_press(const CcdScene *scene, const CcdTarget *control, double x, double y,
                      const CcdModel *model, CcdView *view);

/* These two work in pixels, so that the picture follows the pointer in a folded chart too. `scene`
 * is the one that shows `view`. Panning by a positive distance moves to later times. */
void ccd_canvas_pan(const CcdScene *scene, const CcdModel *model, CcdView *view, CcdChart chart,
                    double by_px);
void ccd_canvas_zoom(const CcdScene *scene, const CcdModel *model, CcdView *view, CcdChart chart,
                     double factor, double x);

/* One step with no pointer. A folded chart is magnified, since halving its span might only shorten
 * a fold. */
void ccd_canvas_zoom_step(const CcdScene *scene, const CcdModel *model, CcdView *view,
                          CcdChart chart, double factor);

/* Where a cursor goes for a pointer at (x, y): the nearest edge within a few pixels, first of the
 * row under the pointer, then of the selected signal, then of any row; or else the nearest clock
 * (or degree, when zoomed in).
 */
CcdMarker ccd_canvas_snap(const CcdScene *scene, const CcdModel *model, const CcdView *view,
                          CcdChart chart, double x, double y);

/* For dragging a row's name: the place in the chart's rows that lies nearest to `y`, or
 * CCD_NONE. */
CcdIndex ccd_canvas_row_at(const CcdScene *scene, const CcdView *view, CcdChart chart, double y);
