/* Moving an edge by the parameter that places it. */
#pragma once

#include "scene/scene.h"

/* The parameter to open for a click on an edge: the first that places it and is assumed or the
 * user's. CCD_NONE when the datasheet places it. */
CcdIndex ccd_edge_parameter(const CcdModel *model, const CcdTarget *edge);

/* A plain value, fixed when the drag begins, so it holds while the model changes under it. */
typedef struct {
    CcdIndex parameter;
    double value; /* At the start */
    double minimum;
    double maximum;
    double step;
    CcdTicks time;         /* Of the edge, at the start */
    double ticks_per_unit; /* How far the edge moves when the value grows by one */
    CcdAxis axis;
} CcdEdgeDrag;

/* Picks the parameter that suits the zoom: a phase, a clock, or a line where single clocks are too
 * small to see. FALSE when the edge has none that is assumed or the user's. */
gboolean ccd_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                             const CcdTarget *edge);

/* The value that puts the edge nearest to `x`: a whole number of steps, and within its range.
 * Whether the edges still fit together is for ccd_model_new() to say. */
double ccd_edge_drag_value(const CcdEdgeDrag *drag, double x);
