/* What becomes of one readout's charge, up to the next readout.
 *
 * Charge is gone after one transfer for each stage, and repeats are leapt over, so the cost does
 * not depend on how long the exposure or the wait for the next readout is. */
#pragma once

#include "analysis/sensor/bursts.h"
#include "analysis/sensor/load.h"

typedef enum {
    CCD_CONTENT_DUMMY, /* No photodiode's charge */
    CCD_CONTENT_BLACK,
    CCD_CONTENT_EFFECTIVE,
    CCD_CONTENT_SWEPT,
} CcdContent;

/* Why a line cannot be used. */
typedef enum {
    CCD_FLAW_NONE,
    CCD_FLAW_BLOOMING,  /* Light fell under bias control, and no dark sweep cleared the overflow */
    CCD_FLAW_MIXED,     /* An older picture's rows are added to it */
    CCD_FLAW_DISTURBED, /* The vertical clocks moved while pixels came out */
    CCD_FLAW_CUT,       /* The next transfer came before its last effective pixel */
    CCD_FLAW_SETTLING,  /* It follows a sweep or a cut line too closely */
    CCD_FLAW_PARTIAL,   /* The rows ran out before its bin was full */
    CCD_FLAW_LEFT_OVER, /* It lies past the end of a band, and only the next mode brings it out */
} CcdFlaw;

/* For people; the second is NULL for CCD_FLAW_NONE. */
const char *ccd_content_label(CcdContent content);
const char *ccd_flaw_label(CcdFlaw flaw);

/* Lines of one kind that come out at equal distances, or one sweep. */
typedef struct {
    CcdSpan span;
    CcdContent content;
    CcdFlaw flaw;
    gint32 count; /* Line N starts N periods after span.start; a sweep counts as one */
    CcdTicks period;
    gint32 first_line; /* For effective lines: from 1, in the whole of this readout's picture */
    CcdCharge charge;  /* Of the first line, or all that the sweep throws away */
    gint64 first_stage;
    gint64 transfers; /* For each line */
    CcdSpan readout;  /* The pulses that this charge came from; empty for a sweep of nothing */
} CcdSensorSpan;

typedef struct {
    CcdReadout readout;
    CcdSpan collection; /* While the photodiodes filled */
    gboolean has_next;
    CcdReadout next;
    CcdLoad load;
    GArray *runs;  /* Of CcdBurstRun */
    GArray *spans; /* Of CcdSensorSpan, in order of time */

    CcdWellState state; /* What went wrong while effective rows were in the register, if anything */
    CcdWellEdge fault;
    CcdTicks end;        /* Nothing more of this charge comes out from here on */
    gint64 transfers;    /* Made by then */
    gint32 stale_stages; /* Stages that still held the picture before, at the readout */
    gint32 left_stages;  /* Stages that still hold this one at the next */

    gint32 usable_lines; /* Effective lines with no flaw, and the first and last of them */
    gint32 first_line;
    gint32 last_line;
    gint32 whole_lines;   /* Effective lines if nothing were swept or left behind */
    gint32 rows_per_line; /* The most that a usable line adds */
    gboolean shifted;     /* A sweep threw rows away before the first effective line */
} CcdSensorField;

/* It may be shared through the drive's cache, so it must not be changed. */
CcdSensorField *ccd_sensor_field_new(const CcdSensorDrive *drive, const CcdReadout *readout);
void ccd_sensor_field_free(CcdSensorField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdSensorField, ccd_sensor_field_free)

/* Stages that still hold an earlier picture's effective rows when the readout comes. */
gint32 ccd_sensor_stale_stages(const CcdSensorDrive *drive, const CcdReadout *readout);

/* Keeps a drive's latest fields, since the checks, the charts and the pictures ask for the same
 * ones. Any thread may use it. A copy of the drive, which may be wired otherwise, does not. */
CcdFieldCache *ccd_field_cache_new(const CcdSensorDrive *drive);
void ccd_field_cache_free(CcdFieldCache *cache);
