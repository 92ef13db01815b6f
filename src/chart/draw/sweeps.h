/* Within a band of vertical transfers, a darker shade where they run on through whole lines, as
 * they do in a sweep or a fast shift. */
#pragma once

#include "chart/row.h"

/* `band` is the time that a shaded band of the row covers. */
void ccd_sweeps_shade(const CcdPlot *plot, const CcdRow *row, CcdSpan band);
