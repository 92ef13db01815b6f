/* What leaves the sensor's output over time: lines at the vertical rate, pixels within a line. */
#pragma once

#include "analysis/sensor/field.h"

/* Of CcdSensorSpan, in order of time: all that touch `span`, from at most `max_readouts` readouts.
 * `*known_until` (may be NULL) is span.end, or the earlier time at which that cut the list.
 * Sweeps of the empty register are left out of a gap between pictures in which the clocking changes
 * more often than once in `grain`, which is positive: it bounds the cost. */
GArray *ccd_sensor_stream_spans(const CcdSensorDrive *drive, CcdSpan span, guint max_readouts,
                                CcdTicks grain, CcdTicks *known_until);

/* One line of a span, as a span of its own. Its `charge` stays that of the span's first line. */
CcdSensorSpan ccd_sensor_span_line(const CcdSensorSpan *span, gint32 index);

/* Pixels of one kind that come out one after another. */
typedef struct {
    CcdSpan span;
    CcdContent content; /* In a line of optical black or a dummy line, none is effective. Those
 that the reset gate throws away are swept */
    gint32 first;       /* From 1, within the dummy bits, each black margin or the picture */
    gint32 binning;     /* Of these pixels, so many add on the output */
    gint32 count;       /* Fewer than the sensor has, if the line is cut short */
} CcdPixelSpan;

#define CCD_MAX_PIXEL_SPANS 8

/* Divides a single line, and returns into how many parts. A sweep has none. */
gsize ccd_sensor_line_pixels_of(const CcdSensorDrive *drive, const CcdSensorSpan *line,
                                CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS]);
