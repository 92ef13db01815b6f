/* Hands out edges in batches, so that one walk down the tree serves many of them. */
#include "trace/recording_private.h"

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

/* The edges from index `first` on are those of one period, which ends at `end` and at the level at
 * which it began. Adds the copies that fit before `to` and in the batch, and returns their end. */
static CcdTicks copy_period(CcdEdgeIterator *iterator, guint first, CcdTicks period, CcdTicks end,
                            CcdTicks to)
{
    const guint length = iterator->count - first;
    const guint copies =
        (guint)MIN((to - end) / period, (BATCH_EDGES - 1 - iterator->count) / length);
    const guint last = iterator->count + copies * length;

    for (guint i = iterator->count; i < last; i++) {
        iterator->times[i] = iterator->times[i - length] + period;
        iterator->levels[i] = iterator->levels[i - length];
    }
    iterator->count = last;
    return end + copies * period;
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
        const guint first = iterator->count;
        const CcdLevel entered = iterator->level;

        if (end > from && !collect(iterator, *child, start, MAX(from, start), MIN(to, end)))
            return FALSE;
        if (repeats && start >= from && end < to && iterator->level == entered &&
            iterator->count > first)
            start = copy_period(iterator, first, end - start, end, to);
        else
            start = end;
    }
    return TRUE;
}

/* The same for a recorded trace. */
static gboolean collect_recorded(CcdEdgeIterator *iterator, const CcdRecording *recording,
                                 CcdSpan span)
{
    CcdEdgeRun run;

    for (gsize block = ccd_recording_block_at(recording, span.start);
         block < recording->store->block_count; block++) {
        ccd_recording_unpack(recording, block, &run);
        for (guint i = 0; i < run.count; i++) {
            if (run.times[i] >= span.end)
                return TRUE;
            if (run.times[i] < span.start)
                continue;
            iterator->times[iterator->count] = run.times[i];
            iterator->levels[iterator->count] = run.levels[i + 1];
            if (++iterator->count == BATCH_EDGES)
                return FALSE;
        }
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
        const CcdRecording *const recording = ccd_trace_recording(trace);
        const gboolean done = recording != NULL ? collect_recorded(iterator, recording, *rest)
                                                : collect(iterator, trace->root, trace->start,
                                                          rest->start, rest->end);
        rest->start = done ? rest->end : iterator->times[BATCH_EDGES - 1] + 1;
        if (iterator->count == 0)
            return FALSE;
    }
    *time = iterator->times[iterator->next];
    *level = iterator->levels[iterator->next++];
    return TRUE;
}
