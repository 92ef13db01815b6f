/* The row of events. A dot is where one is sent, an arrow ends where it takes effect, and a dotted
 * line goes on to the first picture that shows it. One that does nothing has a cross. */
#pragma once

#include "chart/plot.h"

#define CCD_EVENT_TIER_PX 12

/* `selected` may be CCD_NO_EVENT. Labels stand above `y`, in up to `tiers` rows. */
void ccd_events_draw(const CcdPlot *plot, gint selected, double y, guint tiers);
