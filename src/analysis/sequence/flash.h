/* When to fire a flash after each trigger of a sequence. The exposure as drawn starts earlier than
 * the window does, since a real trigger may just miss being sampled. */
#pragma once

#include "engine/timeline.h"

typedef struct {
    guint event;
    const char *pin;
    CcdTicks rise;  /* Of that pin */
    CcdSpan window; /* Empty when the exposure is shorter than the uncertainty of its start */
    gboolean assumed;
} CcdFlash;

/* Of CcdFlash, in the order of the events: one for each trigger that starts an exposure. */
GArray *ccd_flashes_find(const CcdSetup *setup, const CcdTimeline *timeline);

/* NULL for any other event. */
const CcdFlash *ccd_flashes_of_event(const GArray *flashes, guint event);

/* "Fire the flash 5.98 ms to 7.92 ms after TRIG rises". The caller frees it. */
char *ccd_flash_describe(const CcdFlash *flash, gint64 ticks_per_second);
