/* Follows one charge packet's well through the vertical clocks' edges. Every stage sees the same
 * clocks, so one well stands for them all.
 *
 * Electrodes are numbered along the way that charge should go: electrode E belongs to phase
 * E modulo the phase count. A transfer is complete when the well has wholly left a stage. */
#pragma once

#include "analysis/sensor/drive.h"

typedef enum {
    CCD_WELL_SOUND,
    CCD_WELL_MERGED,    /* Every phase is high, so no barrier is left */
    CCD_WELL_COLLAPSED, /* It closed before another opened beside it */
    CCD_WELL_SPLIT,     /* A barrier rose in its middle */
    CCD_WELL_BACKWARDS,
    CCD_WELL_STRANDED,  /* One of a phase's pins stayed low while the others carried the charge */
    CCD_WELL_UNREAD,    /* A readout pulse came while its pin's phase was low */
    CCD_WELL_UNSHIFTED, /* A frame shift left effective rows in the image register */
    CCD_WELL_UNSTORED, /* The storage register made fewer transfers in it than the image register */
    CCD_WELL_FORCED,   /* Sleep, standby or reset took over the pins; not a mistake */
} CcdWellState;

/* For people, in lower case: "the packets run together". NULL for a sound well. */
const char *ccd_well_state_label(CcdWellState state);

typedef struct {
    CcdTicks time;
    gint32 pin;
    CcdOrigin origin;
} CcdWellEdge;

typedef struct {
    const CcdSensorDrive *drive;
    gboolean empty;     /* It holds no charge, so nothing is a fault: it just starts afresh */
    gboolean rests_low; /* Between transfers every phase is low, and implants hold the packets */
    CcdWellState state;
    CcdWellEdge edge; /* The latest; once the well is not sound, the one to blame */
    gint64 tail;      /* Its first and last electrodes */
    gint64 head;
    gint64 furthest_tail;
    gint64 transfers;
    guint32 high_pins;
    guint32 high_phases; /* Bit N: phase N has a pin that is high */
    CcdTicks transfer_start;
    CcdTicks last_progress;
    CcdEdge coming[CCD_MAX_SENSOR_PINS];
} CcdWell;

/* The well under `pin` just after `time`; or, with a pin of -1, any well of an empty register. */
void ccd_well_start(CcdWell *well, const CcdSensorDrive *drive, CcdTicks time, gint32 pin);

/* A well that has collected light itself, wherever it lies just before `time`. */
void ccd_well_start_exposed(CcdWell *well, const CcdSensorDrive *drive, CcdTicks time);

/* Goes through the edges before `limit` until a transfer is complete, and gives its first and last
 * edges' times. FALSE at the limit, or when the well is no longer sound. */
gboolean ccd_well_next_transfer(CcdWell *well, CcdTicks limit, CcdSpan *transfer);

/* Leaps over whole periods in which the clocks are known to repeat. */
void ccd_well_leap(CcdWell *well, CcdTicks ticks, gint64 transfers);

/* The longest repeat of the vertical clocks around the latest edge. */
gboolean ccd_well_repeat(const CcdWell *well, CcdTicks longest_period, CcdRepeat *repeat);
