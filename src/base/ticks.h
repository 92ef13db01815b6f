/* Exact time. An oscillator period has 11520 ticks, so every pixel clock and every whole
 * degree of one is a whole number of ticks. Seconds appear only at the edges of the program. */
#pragma once

#include <glib.h>

typedef gint64 CcdTicks;
__extension__ typedef __int128 CcdWide;

#define CCD_TICKS_PER_OSCILLATOR 11520

/* Traces answer for any time within plus or minus this, which is well past 24 hours. */
#define CCD_TICKS_HORIZON ((CcdTicks)1 << 60)

/* No position in a document may be further than this from time 0. */
#define CCD_MAX_TIMELINE_S 86400

/* Holds `start`, and stops just before `end`. */
typedef struct {
    CcdTicks start;
    CcdTicks end;
} CcdSpan;

/* A time as the user typed it, with nothing rounded. The denominator is positive. */
typedef struct {
    gint64 numerator;
    gint64 denominator;
} CcdSeconds;

/* value * multiplier / divisor through 128 bits, to the nearest, halves upward. The divisor is
 * positive. A result past 64 bits saturates. */
gint64 ccd_scale(gint64 value, gint64 multiplier, gint64 divisor);

/* Rounds toward minus infinity, as positions before time 0 need. The divisor is positive. */
gint64 ccd_floor_divide(gint64 value, gint64 divisor);

CcdTicks ccd_ticks_from_seconds(CcdSeconds seconds, gint64 ticks_per_second);
double ccd_ticks_to_seconds(CcdTicks ticks, gint64 ticks_per_second);

/* Whether the time is within CCD_MAX_TIMELINE_S of time 0. */
gboolean ccd_seconds_within_timeline(CcdSeconds seconds);
