/* A sensor with a trace on each of its pins: all that the charge model is given. It never learns a
 * mode's name and needs no raster, so a capture can drive it as well as a timeline. */
#pragma once

#include "analysis/exposure.h"

typedef struct CcdFieldCache CcdFieldCache;

/* It borrows all that it points to. Wells and the horizontal clock must be connected. */
typedef struct {
    const CcdSensor *sensor;
    CcdTaps taps; /* Gate N is the sensor's pin N */
    CcdTap wells[CCD_MAX_SENSOR_PINS];
    CcdTap horizontal;
    CcdTap reset; /* Where it is not connected, each pixel is taken to have its reset pulse */
    CcdTap clamp;
    CcdTap bias;
    const CcdParameters *parameters; /* What placed the edges; NULL for measured ones */
    CcdFieldCache *fields;           /* May be NULL. See field.h */
} CcdSensorDrive;

/* Connects every wire. The caller adds what the taps need to know about time. */
CcdSensorDrive ccd_sensor_drive_connect(const CcdSensor *sensor, const CcdSensorWiring *wiring,
                                        CcdWireTapper tap_of, gconstpointer source);

CcdSensorDrive ccd_sensor_drive_of(const CcdTimeline *timeline, const CcdSensor *sensor,
                                   const CcdSensorWiring *wiring);

#define CCD_MAX_DRIVE_TRACES (2 * CCD_MAX_SENSOR_PINS + 3)

/* The traces that move or clamp charge, each once, the wells' first. Returns how many. */
gsize ccd_sensor_drive_traces(const CcdSensorDrive *drive, const CcdTrace **traces);

/* Whether the edge's place is a guess. */
gboolean ccd_sensor_drive_assumes(const CcdSensorDrive *drive, const CcdOrigin *origin);

/* Pixels that start to come out within the span. */
gint64 ccd_sensor_drive_pixels(const CcdSensorDrive *drive, CcdSpan span);

/* When pixel `index` starts, counting from 0 at span.start; span.end if that is sooner. */
CcdTicks ccd_sensor_drive_pixel_time(const CcdSensorDrive *drive, CcdSpan span, gint64 index);

/* How long one line's pixels take at the rate that the horizontal clock has after `time`. */
CcdTicks ccd_sensor_drive_line_ticks(const CcdSensorDrive *drive, CcdTicks time);
