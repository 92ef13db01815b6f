/* The exposure curve as a scene: exposure above frame rate, against one shutter field, and beneath
 * them a row of marks for each mains frequency. */
#pragma once

#include "analysis/solver/curve.h"
#include "scene/scene.h"

#define CCD_CURVE_PLOT_MIN_WIDTH 240
#define CCD_CURVE_PLOT_HEIGHT 276

typedef enum {
    CCD_MAINS_50_HZ,
    CCD_MAINS_60_HZ,
    CCD_MAINS_COUNT,
} CcdMains;

typedef struct {
    const CcdCurve *curve;
    const CcdCurvePoint *present; /* Either may be NULL */
    const CcdCurvePoint *hover;
    gboolean exposure_assumed; /* Drawn dashed, and captioned so */
    gboolean frame_rate_assumed;
    double width;
} CcdCurvePlot;

gboolean ccd_curve_point_is_steady(const CcdCurvePoint *point, CcdMains mains);

/* Its groups are "exposure", "frame-rate", "50-hz", "60-hz" and "present". */
CcdScene *ccd_curve_plot_layout(const CcdCurvePlot *plot);

/* The point that a click means. In a row of marks that is the nearest mark; over the curves, a mark
 * within a few pixels wins too, since one pixel can cover several settings. */
const CcdCurvePoint *ccd_curve_plot_point_at(const CcdCurvePlot *plot, double x, double y);
