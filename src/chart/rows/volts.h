/* With the Volts switch on, a clock's row shows it as it is at the pin and at the gate. */
#pragma once

#include "chart/row.h"

gboolean ccd_volts_row_applies(const CcdModel *model, const CcdChartView *shown, CcdIndex signal);

/* Gives the row the height that its curves need. `height` is in usual heights. */
void ccd_volts_row_resize(const CcdChartPlan *plan, CcdRow *row, int height, gboolean reads_out);

/* As ccd_waveform_draw(), which it leaves edges to that are too close for curves. */
gboolean ccd_volts_row_draw(const CcdPlot *plot, const CcdRow *row, GArray *edges);
