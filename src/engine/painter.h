/* The calls with which a sequencer draws the waveforms of a whole field.
 *
 * From the bottom up: each signal's idle level; line patterns, later over earlier; stages and
 * holds, later over earlier; and a forced pin state. Whatever falls outside the field is left off,
 * so a pattern that began in the field before is drawn from a negative line. */
#pragma once

#include "device/pattern.h"
#include "engine/raster.h"
#include "trace/wave.h"

typedef struct CcdPainter CcdPainter;

/* A count of lines that always reaches the end of the field. */
#define CCD_ALL_LINES (1 << 28)

/* The pattern on each of `count` lines from `first`; or on only one in `every` of them. */
void ccd_painter_lines(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count);
void ccd_painter_spaced_lines(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count,
                              gint32 every);
#define CCD_WIDEST_LINE_SPACING 8

/* On each of those lines, what the pattern has left to do from the line before. */
void ccd_painter_overrun(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count);

/* A stage pattern `count` times, back to back and across line ends. For its signals it hides the
 * line patterns beneath it. */
void ccd_painter_stages(CcdPainter *painter, const char *pattern, CcdFieldPoint start,
                        gint32 count);

/* The same for a length of time, whose end cuts the last stage off. */
void ccd_painter_stages_for(CcdPainter *painter, const char *pattern, CcdFieldPoint start,
                            gint64 clocks);

void ccd_painter_hold(CcdPainter *painter, const char *signal, CcdLevel level, CcdFieldPoint from,
                      CcdFieldPoint to);

/* Only the last of these counts, for each signal that the state lists. */
void ccd_painter_force(CcdPainter *painter, const char *pin_state);

/* These replace the device file's idle level or clock for this field. */
void ccd_painter_set_idle(CcdPainter *painter, const char *signal, CcdLevel level);

/* For a two-level signal whose polarity is a guess: the parameter's second choice swaps its levels.
 * A running clock and the levels of a pin state stay as they are. */
void ccd_painter_set_polarity(CcdPainter *painter, const char *signal, const char *parameter);
CcdClockWave ccd_painter_default_clock(const CcdPainter *painter, const char *signal);
void ccd_painter_set_clock(CcdPainter *painter, const char *signal, const CcdClockWave *clock);

/* Delays the signal's clock by `degrees` of its period. `step` is the parameter behind that angle,
 * or CCD_NONE where the datasheet states it. */
void ccd_painter_shift_clock(CcdPainter *painter, const char *signal, double degrees,
                             CcdIndex step);
void ccd_painter_invert_clock(CcdPainter *painter, const char *signal);

/* For the engine: has the sequencer draw one signal of one field. `painted` is a memo for that
 * signal alone. */
const CcdWave *ccd_painter_paint(CcdWavePool *pool, GHashTable *painted, const CcdState *state,
                                 const CcdFieldShape *shape, CcdIndex signal);
