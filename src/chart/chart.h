/* One chart, for the canvas or a page: its heading, ruler and rows. */
#pragma once

#include "chart/extras.h"
#include "chart/fold.h"

/* Rows come in a few sizes, from 0, the tightest that can be read, up to this. */
#define CCD_ROOMIEST 4

#define CCD_HEADING_HEIGHT_PX 28
#define CCD_HEADING_BASELINE_PX 21

typedef struct {
    const CcdModel *model;
    const CcdView *view;
    const CcdExtras *extras;
    CcdChart chart;
    guint roominess;    /* In the window, a chart is drawn as roomy as its area allows */
    double gutter_px;   /* Left of the plot */
    double footer_px;   /* Below it */
    gboolean is_export; /* Leaves out empty rows, and the marks of what is selected */
    /* H-rate rows with few edges are lower. Without it, the height is the same for every line. */
    gboolean is_fitted;

    /* Set for each of two setups that are drawn together; otherwise NULL. */
    const char *name;
    const CcdFolds *folds;
} CcdChartPlan;

/* Room for the names of both charts' rows, so that the plots line up. */
double ccd_chart_gutter(const CcdModel *model, const CcdView *view, const CcdExtras *extras,
                        double width);

/* The height at which all the rows fit. */
double ccd_chart_height(const CcdChartPlan *plan);

/* Fills in the scene's frame for the chart, all but its scrollbars. Rows spread out in a taller
 * area, and scroll in a lower one. */
void ccd_chart_draw(CcdScene *scene, const CcdChartPlan *plan, CcdRect area);
