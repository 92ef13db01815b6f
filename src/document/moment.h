/* Decides which event an edit of the settings goes into, when the registers show a time later than
 * the start. */
#pragma once

#include "analysis/model.h"

/* Refuses a setup that has no room for another event. */
gboolean ccd_moment_check_room(const CcdSetup *setup, GError **error);

/* Makes event `*index` assign the value. A pulse or a raw word cannot take on another setting, so
 * that goes in an event of its own, sent straight after; `*index` is then that event's. */
gboolean ccd_moment_assign(CcdSetup *setup, gint *index, CcdAssignment assignment, GError **error);
