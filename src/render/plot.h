/* The part of a chart that time runs across, and the things that are drawn in it. */
#pragma once

#include "render/draw.h"

typedef struct {
    CcdScene *scene;
    const CcdModel *model;
    CcdChart chart;
    const CcdAxis *axis;
    CcdSpan span;
    CcdRect rect;
} CcdPlot;

/* One signal's place in a plot. */
typedef struct {
    CcdIndex index;
    const CcdSignal *signal;
    const CcdTrace *trace;
    double top;
    double bottom;
    double level_y[CCD_MOST_LEVELS];
} CcdRow;

/* The pixel column that holds `time`, or the nearest one in the plot. */
double ccd_plot_column(const CcdPlot *plot, CcdTicks time);

/* About how many ticks `pixels` cover at `time`; at least one. */
CcdTicks ccd_plot_ticks(const CcdPlot *plot, CcdTicks time, double pixels);

CcdRasterPlace ccd_plot_locate(const CcdPlot *plot, CcdTicks time);

/* Whether a label lies within the plot's height, so that scrolling has cut none of it off. */
gboolean ccd_plot_shows(const CcdPlot *plot, const CcdLabel *label);

CcdTarget ccd_plot_edge_target(const CcdPlot *plot, const CcdRow *row, const CcdEdge *edge);
