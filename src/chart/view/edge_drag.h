/* Moving an edge by a parameter that places it: by typing its number, or by dragging it. */
#pragma once

#include "scene/scene.h"

/* The parameter to open for a click on an edge: the first that places it and is assumed or the
 * user's. CCD_NONE when the datasheet places it. */
CcdIndex ccd_edge_parameter(const CcdModel *model, const CcdTarget *edge);

/* One way to move an edge. A plain value, so it holds while the model changes under it. */
typedef struct {
    CcdIndex parameter;
    double value;           /* The parameter's */
    CcdUnit unit;           /* Of `number`: clocks, lines or degrees */
    double number;          /* The edge's own, as the chart shows it */
    double number_per_unit; /* How far the edge moves when the value grows by one */
    double ticks_per_unit;
} CcdEdgeHandle;

typedef struct {
    CcdEdgeHandle handles[CCD_ORIGIN_ROLE_COUNT];
    guint count;
} CcdEdgeHandles;

/* One for each distance that places the edge and is assumed or the user's. The first suits the
 * zoom: a phase, a clock, or a line where single clocks are too small to see. */
CcdEdgeHandles ccd_edge_handles(const CcdScene *scene, const CcdModel *model,
                                const CcdTarget *edge);

/* The parameter's value that gives the edge the number in `text`. Errors speak of the edge's
 * numbers. Whether the edges still fit together is for ccd_model_new() to say. */
gboolean ccd_edge_handle_parse(const CcdEdgeHandle *handle, const CcdDevice *device,
                               const char *text, double *value, GError **error);

typedef struct {
    CcdEdgeHandle handle;
    double minimum;
    double maximum;
    double step;
    CcdTicks time; /* Of the edge, at the start */
    CcdAxis axis;
} CcdEdgeDrag;

/* By the edge's first handle. FALSE when it has none. `edge` may also be a CCD_TARGET_PARAMETER,
 * whose `x` then counts from where the drag began. */
gboolean ccd_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                             const CcdTarget *edge);

/* For an edge at `clock`, an expression: by the last of its times in ns that is assumed or the
 * user's. FALSE when none of them moves the edge later. */
gboolean ccd_edge_drag_begin_by_time(CcdEdgeDrag *drag, const CcdScene *scene,
                                     const CcdModel *model, const CcdTarget *edge, CcdNumber clock);

/* The value that puts the edge nearest to `x`: a whole number of steps, and within its range. */
double ccd_edge_drag_value(const CcdEdgeDrag *drag, double x);
