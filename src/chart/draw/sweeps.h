/* Finds where the vertical clocks run on through whole lines, as they do in a sweep or a frame
 * shift. It probes every few pixels, so the cost follows the width. */
#pragma once

#include "chart/plot.h"

/* Of CcdSpan, in order of time: those of a vertical clock that touch `span`. None where fields are
 * too narrow to show one. */
GArray *ccd_sweeps_find(const CcdPlot *plot, const CcdTrace *clock, CcdSpan span);
