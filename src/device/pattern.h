/* Whether a device's patterns and clocks still fit together under the user's parameters. */
#pragma once

#include "device/state.h"

/* A pixel-rate waveform in ticks. `rise` and `fall` may lie anywhere: they wrap. */
typedef struct {
    CcdTicks period;
    CcdTicks rise;
    CcdTicks fall;
    CcdOrigin rise_origin;
    CcdOrigin fall_origin;
} CcdClockWave;

CcdClockWave ccd_clock_wave_of(const CcdParameters *parameters, const CcdClock *clock,
                               CcdTicks ticks_per_clock);

/* Refuses a pulse that does not end after it starts, or that leaves its copy, its stage or a line
 * of `line_clocks`. */
gboolean ccd_pattern_check(const CcdState *state, const CcdPattern *pattern, CcdMark line_clocks,
                           GError **error);

/* Every pattern, against `clocks_per_line` where that is the part's one line length; and every
 * clock. The second also gives the pattern or signal at fault. */
gboolean ccd_patterns_check(const CcdState *state, GError **error);
gboolean ccd_patterns_find_misfit(const CcdState *state, gconstpointer *culprit, GError **error);
