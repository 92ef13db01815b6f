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
gboolean ccd_pattern_check(const CcdState *state, const CcdPattern *pattern, CcdAmount line_clocks,
                           GError **error);

/* Refuses a pixel-rate clock that would rise and fall at once. */
gboolean ccd_signal_check_clock(const CcdState *state, const CcdSignal *signal, GError **error);

/* All that can be checked with no settings: the expressions, the clocks, and the patterns unless
 * they follow settings. A generator's patterns are held against its `clocks_per_line`. */
gboolean ccd_patterns_check(const CcdState *state, GError **error);
