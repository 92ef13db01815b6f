/* The structure of an interline CCD, and how a part's signals reach its pins. Plain data.
 *
 * Rows and columns count from 0 in the order in which they come out, optical black included. */
#pragma once

#include "device/device.h"

#define CCD_MAX_PHASES 8
#define CCD_MAX_SENSOR_PINS 16
#define CCD_LONGEST_ROW_CYCLE 64

/* Along one axis, in the order in which they come out. Dummies have no photodiodes. */
typedef struct {
    gint32 dummy;
    gint32 front_black;
    gint32 effective;
    gint32 rear_black;
} CcdSensorAxis;

/* A vertical clock pin. Several may share a phase, so that each can read rows of its own. */
typedef struct {
    const char *name;
    gint32 phase; /* In the order in which charge passes them, from the one where it rests */
    guint64 rows; /* Bit N: its readout pulse empties row N of each cycle of rows */
} CcdSensorPin;

struct CcdSensor {
    const char *id;
    const char *name;
    CcdBasis basis;
    const char *source;
    CcdBasis readout_basis; /* Of which pin reads which rows */
    const char *readout_source;

    CcdSensorAxis rows;
    CcdSensorAxis columns;
    gint32 rows_per_stage; /* Rows that share one stage of the vertical register */
    gint32 row_cycle;      /* The pins' rows repeat after this many */
    gint32 settling_lines; /* Lines that cannot be used after a frame shift */
    CcdBasis settling_basis;
    const char *settling_source;
    gint32 phase_count;
    gint32 pin_count;
    CcdSensorPin pins[CCD_MAX_SENSOR_PINS];
};

/* A signal, and those of its levels at which it acts. No levels means no signal. */
typedef struct {
    CcdIndex signal;
    CcdLevelSet levels;
} CcdSensorWire;

struct CcdSensorWiring {
    CcdSensorWire wells[CCD_MAX_SENSOR_PINS]; /* The pin is above its lowest level */
    CcdSensorWire gates[CCD_MAX_SENSOR_PINS]; /* The pin is at its readout level */
    CcdSensorWire horizontal;                 /* Two edges for each pixel */
    CcdSensorWire shutter;
    CcdSensorWire clamp; /* The camera's optical-black clamp */
    CcdSensorWire bias;  /* Lowers the substrate bias, and with it the resistance to blooming */
    CcdSensorWire mechanical_shutter; /* It acts while open */
};

/* With optical black, without dummies. */
static inline gint32 ccd_sensor_axis_cells(const CcdSensorAxis *axis)
{
    return axis->front_black + axis->effective + axis->rear_black;
}

/* All that one line shifts out. */
static inline gint32 ccd_sensor_line_pixels(const CcdSensor *sensor)
{
    return sensor->columns.dummy + ccd_sensor_axis_cells(&sensor->columns);
}

static inline gboolean ccd_sensor_row_is_effective(const CcdSensor *sensor, gint32 row)
{
    return row >= sensor->rows.front_black &&
           row < sensor->rows.front_black + sensor->rows.effective;
}
