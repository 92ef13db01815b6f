/* The inside of a machine, shared by the parts of the engine that run it. */
#pragma once

#include "engine/schedule.h"
#include "engine/sequencer.h"
#include "engine/timeline.h"

#define CCD_MAX_POINTS_AT_ONCE 8

typedef struct {
    CcdTicks time;
    gint32 value;
    guint event;
} CcdPinChange;

/* What a run of the machine leaves behind, besides its schedule. */
typedef struct {
    CcdOutcome *outcomes;
    CcdSpan *windows;       /* For each event; -CCD_TICKS_HORIZON at an end that is not known */
    GArray *sent_words;     /* Of CcdSentWord */
    GPtrArray *pin_changes; /* For each setting, an array of CcdPinChange */
    CcdDiagnostics *diagnostics;
} CcdRecord;

/* The earliest of the points offered. */
typedef struct {
    gint64 clock; /* From the field's start */
    CcdOrigin origin;
    gint32 ids[CCD_MAX_POINTS_AT_ONCE];
    guint count;
} CcdOffers;

struct CcdMachine {
    const CcdSetup *setup;
    CcdRecord *record;
    CcdState state;
    GError *refusal; /* The first; or NULL */

    /* One block: values in force, plan, values written, memory. The first two name a drawing. */
    guint8 *bytes;
    gsize size;
    gsize drawing_size;
    gint32 *values;
    gint32 *written;
    gpointer plan;
    gpointer memory;

    GPtrArray *waiting;      /* For each setting, the events (guint) that await its latch */
    CcdTicks *latched_at;    /* For each latch point, when it last came */
    GPtrArray *recent_codes; /* Reported since the last event */
    gboolean silent;         /* Before time 0 */

    CcdTicks now;
    const CcdFieldShape *shape;
    CcdTicks place;        /* From the field's start, as the present shape counts */
    gint64 earliest_clock; /* The first on which a point may still be reached */
    CcdOffers offers;
};

CcdMachine *ccd_machine_new(const CcdSetup *setup, const CcdParameters *parameters,
                            CcdRecord *record);
void ccd_machine_free(CcdMachine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdMachine, ccd_machine_free)

/* Settles the events that await a setting. */
void ccd_machine_settle(CcdMachine *machine, CcdIndex setting, CcdFate fate);

/* For time that the walk skips: latch points that came at `since` or later, last came `by` later.
 */
void ccd_machine_shift_latches(CcdMachine *machine, CcdTicks since, CcdTicks by);
void ccd_machine_forget_latches(CcdMachine *machine);

/* Carries out an event now; and puts back the pins of one with a width. */
void ccd_machine_deliver(CcdMachine *machine, guint index);
void ccd_machine_release(CcdMachine *machine, guint index);
