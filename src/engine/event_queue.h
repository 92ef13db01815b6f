/* The events that are still to come, in the order of their times.
 *
 * Where FIELD:LINE:CLOCK falls depends on the events before it. So such an event waits for its
 * field, then for its line, then for its clock; and a number that is too large counts onward. */
#pragma once

#include "device/setup.h"
#include "engine/schedule.h"

typedef struct {
    gint64 due; /* On its queue's counter */
    guint event;
    gboolean is_release; /* The end of the event's width */
} CcdQueued;

typedef struct {
    const GPtrArray *events;
    GArray *heaps[CCD_COUNTER_COUNT];
} CcdEventQueue;

/* How far the walk through the timeline has come. */
typedef struct {
    CcdCounts field_start;
    const CcdFieldShape *shape;
    CcdTicks place; /* From the field's start, as `shape` counts */
    CcdTicks now;
} CcdQueueCursor;

CcdEventQueue ccd_event_queue_start(const GPtrArray *events, gint64 ticks_per_second);
void ccd_event_queue_clear(CcdEventQueue *queue);

void ccd_event_queue_add_release(CcdEventQueue *queue, guint event, CcdTicks time);

/* Takes the first, in file order, of those due just now. FALSE when there is none. */
gboolean ccd_event_queue_take(CcdEventQueue *queue, const CcdQueueCursor *cursor, CcdQueued *taken);

/* The next place at which the queue needs a look, or the end of the field. */
CcdTicks ccd_event_queue_next_place(const CcdEventQueue *queue, const CcdQueueCursor *cursor);

/* How many turns of `length` fit between `start` and the next event; G_MAXINT64 with none left. */
gint64 ccd_event_queue_free_turns(const CcdEventQueue *queue, CcdCounts start, CcdCounts length);

/* One that is still waiting; NULL when none is. */
const CcdQueued *ccd_event_queue_any(const CcdEventQueue *queue);
