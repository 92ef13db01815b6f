/* One signal's levels over one line or stage, as pulses are laid over each other. */
#pragma once

#include "device/pattern.h"
#include "trace/wave.h"

/* What all the strips of one signal in one field share. */
typedef struct {
    CcdWavePool *pool;
    const CcdState *state;
    CcdIndex signal;
    CcdTicks ticks_per_clock;
    CcdLevel idle;
    CcdClockWave clock;
    gboolean inverted;           /* Steady levels change places; a running clock is left alone */
    const CcdDriverInput *input; /* Of the signal's driver, if that is what is drawn; or NULL */
} CcdStripStyle;

typedef struct {
    const CcdStripStyle *style;
    gint64 clocks;
    GArray *steps;
} CcdStrip;

/* At the idle level throughout. */
CcdStrip ccd_strip_start(const CcdStripStyle *style, gint64 clocks, CcdOrigin origin);

/* What lies outside the strip is cut off. `placing` holds the parameters that put the pattern here;
 * each edge adds its own. */
void ccd_strip_add_pattern(CcdStrip *strip, const CcdPattern *pattern, gint64 start_clock,
                           CcdOrigin placing);

/* Releases the strip. */
const CcdWave *ccd_strip_finish(CcdStrip *strip);
