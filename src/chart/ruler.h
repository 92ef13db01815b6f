/* The scale above a plot, and its grid. It counts clocks, lines or fields, whichever suits the
 * zoom, and always from the raster, so it stays true across short lines and changes of mode. */
#pragma once

#include "chart/plot.h"

/* The V-rate ruler has a second tier, which names the fields or lines that the first divides. */
#define CCD_UPPER_TIER_PX 14
double ccd_ruler_height(CcdChart chart);

/* The upper tier. It comes before the counts of folds, which have other places to go. */
void ccd_ruler_name_fields(const CcdPlot *plot, guint since);

/* Its numbers keep clear of the labels from the scene's item `since` on. */
void ccd_ruler_draw(const CcdPlot *plot, guint since);

/* Of the V-rate ruler's tier that does not hold the fields' numbers. */
double ccd_ruler_note_baseline(const CcdPlot *plot);
