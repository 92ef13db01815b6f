/* The part of a chart that time runs across, and the things that are drawn in it. */
#pragma once

#include "chart/extras.h"
#include "scene/draw.h"

typedef struct {
    CcdScene *scene;
    const CcdModel *model; /* NULL for a trace from elsewhere, which needs a `resolution_px` */
    CcdChart chart;
    const CcdAxis *axis;
    CcdSpan span;
    CcdRect rect;
    const CcdView *view;
    const CcdExtras *extras;
    gboolean is_export;   /* It is read with no pointer to ask, and nothing in it is selected */
    double resolution_px; /* 0 to suit the row and the raster */
} CcdPlot;

/* The pixel column that holds `time`, or the nearest one in the plot. */
double ccd_plot_column(const CcdPlot *plot, CcdTicks time);

/* About how many ticks `pixels` cover at `time`, or beside the fold that hides it; at least one. */
CcdTicks ccd_plot_ticks(const CcdPlot *plot, CcdTicks time, double pixels);

CcdRasterPlace ccd_plot_locate(const CcdPlot *plot, CcdTicks time);

/* Whether a label lies within the plot's height, so that scrolling has cut none of it off. */
gboolean ccd_plot_shows(const CcdPlot *plot, const CcdLabel *label);

/* The stretches between a plot's folds, each as a plot of its own that points to `axis`. */
guint ccd_plot_part_count(const CcdPlot *plot);
CcdPlot ccd_plot_part(const CcdPlot *plot, guint part, CcdAxis *axis);

/* Narrows the two to the widest stretch between them that no fold cuts. */
void ccd_plot_widest_stretch(const CcdPlot *plot, double *left, double *right);

/* A part as the times of another trace see it. `other` is that trace's model, or NULL. */
CcdPlot ccd_plot_mapped(const CcdPlot *part, const CcdTimeMap *map, const CcdModel *other,
                        CcdAxis *axis);

/* From the top of the plot to its bottom, if `time` is in sight. */
void ccd_plot_draw_moment(const CcdPlot *plot, CcdTicks time, CcdInk ink, CcdStroke stroke);
