/* Placing events on a chart. */
#pragma once

#include "analysis/model.h"
#include "scene/axis.h"

/* Where an event that is put at `x` goes: the start of a field if one is near, and otherwise that
 * of the nearest line. It stays on the axis, and is never before time 0. */
CcdTicks ccd_event_snap(const CcdModel *model, const CcdAxis *axis, double x);
