/* The picture that comes out. A frame is a readout and those after it that read other rows. */
#pragma once

#include "analysis/sensor/columns.h"
#include "analysis/sensor/field.h"

typedef struct {
    gint32 lines; /* Usable effective lines; when 0, so are `first` and `last` */
    gint32 first; /* From 1, in the whole picture that this way of reading gives */
    gint32 last;
    gint32 whole_lines;
    CcdColumns columns; /* Of the first usable line; none without one */
    const CcdSensor *sensor;
    gint32 fields;    /* 0 when nothing is read out */
    gint32 rows_read; /* Of every `row_cycle` rows, over the shortest cycle */
    gint32 row_cycle;
    gint32 rows_per_line;
    CcdWellState fault; /* What lost the picture, if anything did */
    CcdFlaw flaw;       /* The first, in their order, that an effective line has */
    gboolean assumed; /* It rests on an assumed structure, or on assumed edges that cut a window */
} CcdSensorOutput;

/* So many rows of every `cycle`, over the shortest cycle. */
typedef struct {
    gint32 rows;
    gint32 cycle;
} CcdRowShare;

/* What readout pulses on these pins take; bit N is pin N. */
CcdRowShare ccd_sensor_row_share(const CcdSensor *sensor, guint32 pins);

/* Of CcdSensorField: the frame that starts with the first readout after `time`. */
GPtrArray *ccd_sensor_frame_after(const CcdSensorDrive *drive, CcdTicks time);

/* Of the frame that starts with the first readout after `time`. */
CcdSensorOutput ccd_sensor_output_measure(const CcdSensorDrive *drive, CcdTicks time);

/* The time to give for the frame whose charge is in the register at `time`. */
CcdTicks ccd_sensor_frame_around(const CcdSensorDrive *drive, CcdTicks time);

/* As in "258 lines" or "Lines 103–208"; and "4 rows of every 12, binned in pairs". The caller frees
 * them. */
char *ccd_sensor_output_headline(const CcdSensorOutput *output);
char *ccd_sensor_output_describe(const CcdSensorOutput *output);

typedef enum {
    CCD_ROW_SKIPPED, /* No readout pulse reached it */
    CCD_ROW_READ,
    CCD_ROW_ADDED, /* It shares its line with another */
    CCD_ROW_SWEPT,
    CCD_ROW_INVALID, /* Its line has a flaw, or a fault lost it */
    CCD_ROW_LEFT,    /* It had not come out by the next readout */
} CcdRowFate;

const char *ccd_row_fate_label(CcdRowFate fate);

typedef struct {
    CcdRowFate fate;
    gint32 field;  /* Which of the frame's readouts took it, from 0 */
    gint32 line;   /* Its effective line in that field, or 0 */
    CcdTicks time; /* When its line, or its sweep, starts to come out; or when it was lost */
} CcdSensorRow;

/* Of CcdSensorRow, one for each of the sensor's rows, for the same frame. */
GArray *ccd_sensor_output_map(const CcdSensorDrive *drive, CcdTicks time);
