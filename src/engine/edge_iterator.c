/* Hands out edges in batches, so that one walk down the tree serves many of them. */
#include "engine/wave.h"

#define BATCH_EDGES 512

struct CcdEdgeIterator {
    const CcdTrace *trace;
    CcdSpan rest; /* What has not been put in a batch yet */
    CcdLevel level;
    guint count;
    guint next;
    CcdTicks times[BATCH_EDGES];
    CcdLevel levels[BATCH_EDGES];
};

CcdEdgeIterator *ccd_edge_iterator_new(const CcdTrace *trace, CcdSpan span)
{
    CcdEdgeIterator *const iterator = g_new0(CcdEdgeIterator, 1);

    iterator->trace = trace;
    iterator->rest.start = MAX(span.start, -CCD_TICKS_HORIZON);
    iterator->rest.end = MIN(span.end, CCD_TICKS_HORIZON);
    iterator->level = ccd_trace_level_at(trace, iterator->rest.start - 1);
    return iterator;
}

void ccd_edge_iterator_free(CcdEdgeIterator *iterator)
{
    g_free(iterator);
}

/* Adds the edges from `from` up to `to` of a wave that starts at `start`. FALSE once full. */
static gboolean collect(CcdEdgeIterator *iterator, const CcdWave *wave, CcdTicks start,
                        CcdTicks from, CcdTicks to)
{
    if (wave->summary.activity.edges == 0) {
        if (wave->summary.activity.first == iterator->level)
            return TRUE;
        iterator->level = wave->summary.activity.first;
        iterator->times[iterator->count] = from;
        iterator->levels[iterator->count] = iterator->level;
        return ++iterator->count < BATCH_EDGES;
    }
    if (wave->kind == CCD_WAVE_SLICE)
        return collect(iterator, wave->children[0], start - wave->offset, from, to);

    const gboolean repeats = wave->kind == CCD_WAVE_REPEAT;
    const CcdWave *const *child = wave->children;
    if (repeats && from > start)
        start = from - (from - start) % ccd_wave_duration(*child);
    for (; start < to; child += !repeats) {
        const CcdTicks end = start + ccd_wave_duration(*child);
        if (end > from && !collect(iterator, *child, start, MAX(from, start), MIN(to, end)))
            return FALSE;
        start = end;
    }
    return TRUE;
}

gboolean ccd_edge_iterator_next(CcdEdgeIterator *iterator, CcdTicks *time, CcdLevel *level)
{
    if (iterator->next == iterator->count) {
        CcdSpan *const rest = &iterator->rest;
        iterator->next = iterator->count = 0;
        if (rest->start >= rest->end)
            return FALSE;

        const CcdTrace *const trace = iterator->trace;
        const gboolean done = collect(iterator, trace->root, trace->start, rest->start, rest->end);
        rest->start = done ? rest->end : iterator->times[BATCH_EDGES - 1] + 1;
        if (iterator->count == 0)
            return FALSE;
    }
    *time = iterator->times[iterator->next];
    *level = iterator->levels[iterator->next++];
    return TRUE;
}
