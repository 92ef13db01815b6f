/* How each signal differs between two timelines of one part that have no events. */
#pragma once

#include "engine/timeline.h"

/* From the one that tells most to the one that tells least. */
typedef enum {
    CCD_SIGNAL_STOPS,
    CCD_SIGNAL_STARTS,
    CCD_SIGNAL_SHUTTER_COUNT, /* `amount` more pulses from one readout to the next */
    CCD_SIGNAL_DELAYED,       /* As a whole, by `amount` ticks */
    CCD_SIGNAL_INVERTED,
    CCD_SIGNAL_PERIOD,     /* A pixel-rate clock now has a period of `amount` ticks */
    CCD_SIGNAL_HELD,       /* At another level than it was: level `amount` */
    CCD_SIGNAL_COUNT,      /* `amount` more pulses in `fields` fields */
    CCD_SIGNAL_FALL_MOVED, /* The first edge that differs comes `amount` ticks later */
    CCD_SIGNAL_RISE_MOVED,
    CCD_SIGNAL_RESHAPED,
} CcdSignalChangeKind;

typedef struct {
    CcdIndex signal;
    CcdSignalChangeKind kind;
    gint64 amount; /* Negative for fewer, or earlier */
    gint64 fields;
    CcdTicks time;    /* Of the first difference */
    gboolean assumed; /* What it says rests on an assumption */
} CcdSignalChange;

/* Of CcdSignalChange, the most telling first. It has only the kinds up to `last`:
 * where a frame changes its length every edge moves, and it would tell nothing to say how. */
GArray *ccd_signal_changes_find(const CcdTimeline *before, const CcdTimeline *after,
                                CcdSignalChangeKind last);
