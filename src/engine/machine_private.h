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
    gboolean consulted; /* The sequencer's present call has read or changed more than its state */
} CcdRecord;

/* The earliest of the points offered. */
typedef struct {
    gint64 clock; /* From the field's start */
    CcdOrigin origin;
    gint32 ids[CCD_MAX_POINTS_AT_ONCE];
    guint count;
} CcdOffers;

typedef enum {
    CCD_CALL_BEGIN_FIELD,
    CCD_CALL_OFFER_POINTS,
    CCD_CALL_REACH_POINT,
} CcdCallKind;

/* All that a call depends on besides the machine's bytes, which follow it. It has no padding. */
typedef struct {
    CcdCallKind kind;
    gint32 id;
    CcdTicks place;
    gint64 earliest_clock;
    guint64 awaited;
    guint64 shape;
} CcdCallKey;

typedef struct CcdCallResult CcdCallResult;

/* Calls are kept only for a part whose latch points each have a bit of their own. */
#define CCD_LATCH_BITS 64

static inline guint64 ccd_latch_bit(CcdIndex latch)
{
    return G_GUINT64_CONSTANT(1) << latch % CCD_LATCH_BITS;
}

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

    GHashTable *calls; /* A memo of what the sequencer did; NULL where few calls would recur */
    CcdCallResult *last_call; /* NULL unless it came from the memo */
    guint64 awaited;          /* The latch points that events may be waiting for */
    guint64 latched;          /* Those that the present call has passed */

    gint32 *scratch;         /* Room for a value of each setting */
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

/* Calls one of the sequencer's functions. `id` is for `reach_point`. */
void ccd_machine_call(CcdMachine *machine, CcdCallKind kind, gint32 id);

/* Notes that a latch point has come, and settles the events that await it. */
void ccd_machine_pass_latch(CcdMachine *machine, CcdIndex latch);

/* Settles the events that await a setting. */
void ccd_machine_settle(CcdMachine *machine, CcdIndex setting, CcdFate fate);

/* For time that the walk skips: latch points that came at `since` or later, last came `by` later.
 */
void ccd_machine_shift_latches(CcdMachine *machine, CcdTicks since, CcdTicks by);
void ccd_machine_forget_latches(CcdMachine *machine);

/* Carries out an event now; and puts back the pins of one with a width. */
void ccd_machine_deliver(CcdMachine *machine, guint index);
void ccd_machine_release(CcdMachine *machine, guint index);
