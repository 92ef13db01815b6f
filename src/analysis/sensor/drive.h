/* A sensor with a trace on each of its pins: all that the charge model is given. It never learns a
 * mode's name or a raster, so a capture can drive it as well as a timeline. */
#pragma once

#include "device/sensor.h"
#include "engine/timeline.h"

typedef struct {
    const CcdTrace *trace; /* NULL where nothing is connected */
    CcdLevelSet levels;    /* Those at which it acts; just one, except for a well */
    const char *name;
} CcdTap;

/* Just after any edge at `time`. FALSE where nothing is connected. */
gboolean ccd_tap_acts(const CcdTap *tap, CcdTicks time);

/* It borrows all that it points to. Wells and the horizontal clock must be connected. */
typedef struct {
    const CcdSensor *sensor;
    gint64 ticks_per_second;
    CcdTap wells[CCD_MAX_SENSOR_PINS];
    CcdTap gates[CCD_MAX_SENSOR_PINS];
    CcdTap horizontal;
    CcdTap shutter;
    CcdTap clamp;
    const CcdParameters *parameters; /* What placed the edges; NULL for measured ones */
} CcdSensorDrive;

CcdSensorDrive ccd_sensor_drive_of(const CcdTimeline *timeline, const CcdSensor *sensor,
                                   const CcdSensorWiring *wiring);

#define CCD_MAX_DRIVE_TRACES (2 * CCD_MAX_SENSOR_PINS + 2)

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

/* Readout pulses that come close together. Levels forced by sleep or reset are not pulses. */
typedef struct {
    CcdSpan span;
    guint32 pins;                         /* Bit N: pin N has a pulse */
    CcdTicks starts[CCD_MAX_SENSOR_PINS]; /* Of each such pin's first pulse */
    gint32 first_pin;
    CcdOrigin origin; /* Of the first edge */
} CcdSensorReadout;

/* The first that starts later than `time`, which is not inside one; or the last that starts at or
 * before `time`. FALSE when there is none. */
gboolean ccd_sensor_readout_next(const CcdSensorDrive *drive, CcdTicks time,
                                 CcdSensorReadout *readout);
gboolean ccd_sensor_readout_previous(const CcdSensorDrive *drive, CcdTicks time,
                                     CcdSensorReadout *readout);

/* How long its first pin's photodiodes filled: since a shutter pulse or that pin's last readout
 * emptied them, or else since time 0. A mechanical shutter is not seen from here. */
CcdSpan ccd_sensor_readout_collection(const CcdSensorDrive *drive, const CcdSensorReadout *readout);
