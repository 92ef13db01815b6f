/* Draws the lanes and the rows of a CcdExtras. */
#pragma once

#include "chart/plot.h"

void ccd_lane_draw(const CcdPlot *plot, const CcdExtras *extras, guint index, double top,
                   double height);

/* `row` gives only the place. */
void ccd_extra_row_draw(const CcdPlot *plot, const CcdExtras *extras, guint index, CcdRow row);
