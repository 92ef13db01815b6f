/* What marks moments across all of a plot's rows: cursors, breaks and kept measurements. Labels
 * keep clear of those from the scene's item `since` on. */
#pragma once

#include "chart/fold.h"
#include "chart/plot.h"

/* In the ruler: a flag for each cursor, and for the moment that the figures are for. */
void ccd_marks_draw_flags(const CcdPlot *plot, const CcdView *view, guint since);

/* The lines below those flags, and at the ends of measurements. They go behind the rows. */
void ccd_marks_draw_lines(const CcdPlot *plot, const CcdView *view);

/* A break mark for each fold, with its count in the ruler. */
void ccd_marks_draw_folds(const CcdPlot *plot, const CcdFolds *folds, guint since);
