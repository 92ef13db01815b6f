/* How each stroke is drawn, so that the back ends agree. */
#pragma once

#include "scene/scene.h"

#define CCD_STROKE_COUNT 5

typedef struct {
    double width;
    gboolean square_caps;
    double dashes[2]; /* On and off, before caps; zero for a solid line */
} CcdPen;

const CcdPen *ccd_pen_of(CcdStroke stroke);

/* How many items from `first` on are lines of one ink. A back end draws them with one path for
 * each stroke. */
guint ccd_pen_run_length(const CcdScene *scene, guint first);
