/* The structure of a CCD, and how a part's signals reach its pins. Plain data.
 *
 * Rows and columns count from 0 in the order in which they come out, optical black included. */
#pragma once

#include "device/device.h"

#define CCD_MAX_PHASES 8
#define CCD_MAX_SENSOR_PINS 16
#define CCD_LONGEST_ROW_CYCLE 64

typedef enum {
    CCD_SENSOR_INTERLINE,
    CCD_SENSOR_LINEAR,         /* One row, which the readout pulse hands to the shift register */
    CCD_SENSOR_FULL_FRAME,     /* The vertical register collects, behind a mechanical shutter */
    CCD_SENSOR_FRAME_TRANSFER, /* An image register collects, and shifts into a covered one */
} CcdSensorKind;

/* Along one axis, in the order in which they come out. Dummies have no photodiodes. */
typedef struct {
    gint32 dummy;
    gint32 front_black;
    gint32 isolation; /* Unusable pixels between the black and the picture; no row is one */
    gint32 effective;
    gint32 rear_black;
    gint32 rear_dummy; /* Nor is any row one of these */
} CcdSensorAxis;

/* A vertical clock pin. Several may share a phase, so that each can read rows of its own. On any
 * kind but interline, pin 0 stands for reading all rows; a linear sensor's is its readout gate. */
typedef struct {
    const char *name;
    gint32 phase; /* In the order in which charge passes them, from the one where it rests */
    guint64 rows; /* Bit N: its readout pulse empties row N of each cycle of rows */
} CcdSensorPin;

typedef enum {
    CCD_FILTER_RED,
    CCD_FILTER_GREEN,
    CCD_FILTER_BLUE,
    CCD_FILTER_NONE,
} CcdFilter;

#define CCD_PRIMARY_COUNT 3

/* What light and warmth make at the output. */
typedef struct {
    double
        sensitivity_mv_per_s; /* Of a green or unfiltered pixel, on white in the standard light */
    double ratios[CCD_PRIMARY_COUNT]; /* Of each filter's signal to green's */
    double saturation_mv;
    double dark_mv_per_s; /* At `dark_celsius` */
    double dark_celsius;
    double dark_doubling_celsius;
    double smear;           /* The share of a pixel's light that reaches the register beside it */
    CcdFilter mosaic[2][2]; /* By effective row, and then column */
    CcdBasis basis;
    const char *source;
    const char *assumes; /* What a stated response still leaves open; may be empty */
} CcdLightResponse;

#define CCD_MAX_SENSOR_AREAS 4

/* A named part of the effective pixels, taken to lie in their middle. */
typedef struct {
    const char *label;
    gint32 columns;
    gint32 rows;
} CcdSensorArea;

struct CcdSensor {
    const char *id;
    const char *name;
    CcdBasis basis;
    const char *source;
    CcdBasis readout_basis; /* Of which pin reads which rows */
    const char *readout_source;

    CcdSensorKind kind;
    CcdSensorAxis rows;
    CcdSensorAxis columns; /* Each output has these margins, and its share of the effective ones */
    gint32 outputs;        /* 1 or 2 */
    gint32 clocks_per_pixel; /* Periods of the horizontal clock */
    gboolean is_mpp;       /* Implanted barriers keep the packets apart while all phases are low */
    gint32 rows_per_stage; /* Rows that share one stage of the vertical register */
    gint32 row_cycle;      /* The pins' rows repeat after this many */
    gint32 settling_lines; /* Lines that cannot be used after a frame shift */
    CcdBasis settling_basis;
    const char *settling_source;
    gint32 phase_count; /* Of the register that feeds the horizontal one. Two have built-in steps */
    gint32 pin_count;
    CcdSensorPin pins[CCD_MAX_SENSOR_PINS];

    /* For frame transfer, the above are the storage register's, and the image register's pins come
     * after them in `pins`. For the other kinds these are 0. */
    gint32 storage_rows;
    gint32 image_phase_count;
    gint32 image_pin_count;

    CcdLightResponse response;
    gint32 area_count;
    CcdSensorArea areas[CCD_MAX_SENSOR_AREAS];
};

/* A signal, and those of its levels at which it acts. No levels means no signal. */
typedef struct {
    CcdIndex signal;
    CcdLevelSet levels;
} CcdSensorWire;

struct CcdSensorWiring {
    CcdSensorWire wells[CCD_MAX_SENSOR_PINS]; /* The pin is above its lowest level */
    /* The pin is at its readout level. A full-frame sensor's only gate is its mechanical shutter,
     * and a frame-transfer sensor's the first of its image register's pins. */
    CcdSensorWire gates[CCD_MAX_SENSOR_PINS];
    CcdSensorWire horizontal; /* Two edges in each period */
    CcdSensorWire reset;      /* The reset gate, which empties the output */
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

static inline gboolean ccd_sensor_kind_has_photodiodes(CcdSensorKind kind)
{
    return kind == CCD_SENSOR_INTERLINE || kind == CCD_SENSOR_LINEAR;
}

/* With the image register's. */
static inline gint32 ccd_sensor_all_pins(const CcdSensor *sensor)
{
    return sensor->pin_count + sensor->image_pin_count;
}

/* Of the pixels that one output gives for a line: where the effective ones start and end. */
static inline gint32 ccd_sensor_picture_start(const CcdSensor *sensor)
{
    return sensor->columns.dummy + sensor->columns.front_black + sensor->columns.isolation;
}

static inline gint32 ccd_sensor_picture_end(const CcdSensor *sensor)
{
    return ccd_sensor_picture_start(sensor) + sensor->columns.effective / sensor->outputs;
}

/* All that one output gives for a line. */
static inline gint32 ccd_sensor_line_pixels(const CcdSensor *sensor)
{
    return ccd_sensor_picture_end(sensor) + sensor->columns.rear_black + sensor->columns.rear_dummy;
}

static inline gboolean ccd_sensor_row_is_effective(const CcdSensor *sensor, gint32 row)
{
    return row >= sensor->rows.front_black &&
           row < sensor->rows.front_black + sensor->rows.effective;
}
