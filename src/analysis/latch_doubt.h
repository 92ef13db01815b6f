/* Whether the line in which an event is latched rests on an assumption. */
#pragma once

#include "analysis/model.h"

/* `time` is one of the event's latch points. In doubt, it says TRUE. */
gboolean ccd_latch_is_assumed(const CcdModel *model, guint event, CcdTicks time);
