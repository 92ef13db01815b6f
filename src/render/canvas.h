/* The window's picture: the figures, then the two charts with their controls. */
#pragma once

#include "render/scene.h"

/* A smaller canvas is laid out at this size. */
#define CCD_CANVAS_LEAST_WIDTH 480
#define CCD_CANVAS_LEAST_HEIGHT 400

typedef struct {
    int width;
    int height;
    CcdTarget hover; /* What the pointer is on, so that a control can light up; may be zeroed */
} CcdCanvasOptions;

CcdScene *ccd_canvas_layout(const CcdModel *model, const CcdView *view,
                            const CcdCanvasOptions *options);

/* Does what a click on a button or a scrollbar's track at (x, y) does. Thumbs are for dragging, and
 * do nothing here. */
void ccd_canvas_press(const CcdScene *scene, const CcdTarget *control, double x, double y,
                      const CcdModel *model, CcdView *view);
