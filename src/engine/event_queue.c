#include "engine/event_queue.h"

/* Binary heaps in flat arrays: a GSequence would take five times the memory for each event. */

static gboolean precedes(const CcdQueued *a, const CcdQueued *b)
{
    return a->due != b->due ? a->due < b->due : a->event < b->event;
}

static const CcdQueued *first_of(const GArray *heap)
{
    return heap->len > 0 ? &g_array_index(heap, CcdQueued, 0) : NULL;
}

static void push(GArray *heap, CcdQueued item)
{
    guint hole = heap->len;
    CcdQueued *const items = (gpointer)g_array_set_size(heap, hole + 1)->data;

    for (; hole > 0 && precedes(&item, &items[(hole - 1) / 2]); hole = (hole - 1) / 2)
        items[hole] = items[(hole - 1) / 2];
    items[hole] = item;
}

static CcdQueued pop(GArray *heap)
{
    CcdQueued *const items = (gpointer)heap->data;
    const guint count = heap->len - 1;
    const CcdQueued first = items[0];
    const CcdQueued last = items[count];
    guint hole = 0;

    for (guint child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && precedes(&items[child + 1], &items[child]);
        if (!precedes(&items[child], &last))
            break;
        items[hole] = items[child];
        hole = child;
    }
    items[hole] = last;
    g_array_set_size(heap, count);
    return first;
}

CcdEventQueue ccd_event_queue_start(const GPtrArray *events, gint64 ticks_per_second)
{
    CcdEventQueue queue = {.events = events};

    for (int counter = 0; counter < CCD_COUNTER_COUNT; counter++)
        queue.heaps[counter] = g_array_new(FALSE, FALSE, sizeof(CcdQueued));
    for (guint i = 0; i < events->len; i++) {
        const CcdPosition *const at = &((const CcdEvent *)events->pdata[i])->at;
        if (at->kind == CCD_POSITION_TIME)
            push(queue.heaps[CCD_BY_TICKS],
                 (CcdQueued){ccd_ticks_from_seconds(at->seconds, ticks_per_second), i, FALSE});
        else
            push(queue.heaps[CCD_BY_FIELDS], (CcdQueued){at->point.field, i, FALSE});
    }
    return queue;
}

void ccd_event_queue_clear(CcdEventQueue *queue)
{
    for (int counter = 0; counter < CCD_COUNTER_COUNT; counter++)
        g_clear_pointer(&queue->heaps[counter], g_array_unref);
}

void ccd_event_queue_add_release(CcdEventQueue *queue, guint event, CcdTicks time)
{
    push(queue->heaps[CCD_BY_TICKS], (CcdQueued){time, event, TRUE});
}

/* Where in the present field the first of a heap comes due; G_MAXINT64 if it does not. */
static inline CcdTicks due_place(const CcdEventQueue *queue, CcdCounter counter,
                                 const CcdQueueCursor *cursor)
{
    const CcdQueued *const first = first_of(queue->heaps[counter]);
    const CcdFieldShape *const shape = cursor->shape;

    if (first == NULL)
        return G_MAXINT64;

    const gint64 ahead = first->due - cursor->field_start.by[counter];
    switch (counter) {
    case CCD_BY_FIELDS:
        return ahead == 0 ? 0 : G_MAXINT64;
    case CCD_BY_LINES:
        return ahead < ccd_field_shape_lines(shape)
                   ? ccd_field_shape_line_start(shape, ahead) * shape->ticks_per_clock
                   : G_MAXINT64;
    case CCD_BY_CLOCKS:
        return ahead < ccd_field_shape_clocks(shape) ? ahead * shape->ticks_per_clock : G_MAXINT64;
    default:
        return first->due - cursor->now + cursor->place;
    }
}

static void advance_waiting(CcdEventQueue *queue, const CcdQueueCursor *cursor)
{
    const CcdCounts *const start = &cursor->field_start;

    for (CcdCounter counter = CCD_BY_FIELDS; counter <= CCD_BY_LINES; counter++) {
        while (due_place(queue, counter, cursor) <= cursor->place) {
            CcdQueued item = pop(queue->heaps[counter]);
            const CcdEvent *const event = queue->events->pdata[item.event];
            if (counter == CCD_BY_FIELDS)
                item.due = start->by[CCD_BY_LINES] + event->at.point.line;
            else
                item.due =
                    start->by[CCD_BY_CLOCKS] + event->at.point.clock +
                    ccd_field_shape_line_start(cursor->shape, item.due - start->by[CCD_BY_LINES]);
            push(queue->heaps[counter + 1], item);
        }
    }
}

gboolean ccd_event_queue_take(CcdEventQueue *queue, const CcdQueueCursor *cursor, CcdQueued *taken)
{
    GArray *chosen = NULL;

    advance_waiting(queue, cursor);
    for (CcdCounter counter = CCD_BY_CLOCKS; counter <= CCD_BY_TICKS; counter++) {
        GArray *const heap = queue->heaps[counter];
        if (due_place(queue, counter, cursor) <= cursor->place &&
            (chosen == NULL || first_of(heap)->event < first_of(chosen)->event))
            chosen = heap;
    }
    if (chosen != NULL)
        *taken = pop(chosen);
    return chosen != NULL;
}

CcdTicks ccd_event_queue_next_place(const CcdEventQueue *queue, const CcdQueueCursor *cursor)
{
    CcdTicks place = ccd_field_shape_clocks(cursor->shape) * cursor->shape->ticks_per_clock;

    for (CcdCounter counter = 0; counter < CCD_COUNTER_COUNT; counter++) {
        const CcdTicks due = due_place(queue, counter, cursor);
        place = MIN(place, due);
    }
    return MAX(place, cursor->place);
}

gint64 ccd_event_queue_free_turns(const CcdEventQueue *queue, CcdCounts start, CcdCounts length)
{
    gint64 turns = G_MAXINT64;

    for (int counter = 0; counter < CCD_COUNTER_COUNT; counter++) {
        const CcdQueued *const first = first_of(queue->heaps[counter]);
        if (first != NULL)
            turns = MIN(turns, (first->due - start.by[counter]) / length.by[counter]);
    }
    return turns;
}

const CcdQueued *ccd_event_queue_any(const CcdEventQueue *queue)
{
    for (int counter = 0; counter < CCD_COUNTER_COUNT; counter++) {
        if (queue->heaps[counter]->len > 0)
            return first_of(queue->heaps[counter]);
    }
    return NULL;
}
