/* What one readout puts in the vertical register. Stages count from the horizontal register, so
 * stage N leaves with transfer N, counted from 0. */
#pragma once

#include "analysis/sensor/well.h"

/* Rows that have come together, in one packet or in one line. */
typedef struct {
    gint32 effective; /* How many of each kind; both 0 for a dummy or a stage that was not read */
    gint32 black;
    gint32 first_row;
    gint32 last_row;
} CcdCharge;

typedef struct {
    const CcdSensor *sensor;
    guint32 pins;                         /* Those that read their rows */
    guint64 rows;                         /* Bit N: they read row N of each cycle */
    gint32 delays[CCD_LONGEST_ROW_CYCLE]; /* Transfers before that row's pulse, or storage rows */
    gint32 stage_count;                   /* Up to the last that holds a row */
    gint32 effective_stages;              /* Up to the last that holds an effective row */
    CcdCharge *stages;
} CcdLoad;

/* Takes the pulses that start before `limit`, and leaves `well` at the last of them. */
void ccd_load_read(CcdLoad *load, CcdWell *well, const CcdSensorDrive *drive,
                   const CcdReadout *readout, CcdTicks limit);
void ccd_load_clear(CcdLoad *load);

/* The stage that holds a row, or -1 if the row was not read. */
gint32 ccd_load_stage_of(const CcdLoad *load, gint32 row);

/* Stages outside the load are empty. */
CcdCharge ccd_load_sum(const CcdLoad *load, gint64 first_stage, gint64 count);

/* How many lines with effective rows the stages before `stage`, or from it on, would make at
 * `transfers` a line, with a line starting at `stage`. */
gint32 ccd_load_lines_before(const CcdLoad *load, gint64 stage, gint64 transfers);
gint32 ccd_load_lines_from(const CcdLoad *load, gint64 stage, gint64 transfers);
