/* The picture that comes out. A frame is a readout and those after it that read other rows. */
#pragma once

#include "analysis/sensor/field.h"

typedef struct {
    gint32 lines; /* Usable effective lines; when 0, so are `first` and `last` */
    gint32 first; /* From 1, in the whole picture that this way of reading gives */
    gint32 last;
    gint32 whole_lines;
    gint32 fields;    /* 0 when nothing is read out */
    gint32 rows_read; /* Of every `row_cycle` rows, over the shortest cycle */
    gint32 row_cycle;
    gint32 rows_per_line;
    gboolean assumed; /* It rests on an assumed structure, or on assumed edges that cut a window */
} CcdSensorOutput;

/* Of the frame that starts with the first readout after `time`. */
CcdSensorOutput ccd_sensor_output_measure(const CcdSensorDrive *drive, CcdTicks time);

/* As in "258 lines" or "Lines 103–208"; and "4 rows of every 12, added in pairs". The caller frees
 * them. */
char *ccd_sensor_output_headline(const CcdSensorOutput *output);
char *ccd_sensor_output_describe(const CcdSensorOutput *output);

typedef enum {
    CCD_ROW_SKIPPED, /* No readout pulse reached it */
    CCD_ROW_READ,
    CCD_ROW_ADDED, /* It shares its line with another */
    CCD_ROW_SWEPT,
    CCD_ROW_SPOILT, /* Its line has a flaw */
    CCD_ROW_LEFT,   /* It had not come out by the next readout, or by a fault */
} CcdRowFate;

const char *ccd_row_fate_label(CcdRowFate fate);

typedef struct {
    CcdRowFate fate;
    gint32 field; /* Which of the frame's readouts took it, from 0 */
    gint32 line;  /* Its effective line in that field, or 0 */
} CcdSensorRow;

/* Of CcdSensorRow, one for each of the sensor's rows, for the same frame. */
GArray *ccd_sensor_output_map(const CcdSensorDrive *drive, CcdTicks time);
