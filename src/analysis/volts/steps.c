#include "analysis/volts/steps.h"

/* Looking for a repeat costs about as much as this many steps. */
#define STEPS_BETWEEN_LEAPS 8

/* Past this many, fields of one length with equally many edges are taken to be drawn alike. */
#define FIELDS_ALWAYS_KEPT 16

gboolean ccd_clocks_connect(CcdClocks *clocks, const CcdWaveforms *waveforms, const CcdDevice *part,
                            const CcdPinList *pins)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(waveforms->timeline);

    clocks->waveforms = waveforms;
    clocks->count = pins->count;
    for (int pin = 0; pin < pins->count; pin++) {
        const CcdProbedSignal probe = ccd_waveforms_probe(waveforms, part, pins->signals[pin]);
        if (probe.trace == NULL || !probe.signal->has_volts ||
            probe.signal->level_count != part->signals[pins->signals[pin]].level_count)
            return FALSE;
        clocks->traces[pin] = probe.trace;
        clocks->signals[pin] = probe.signal;
        for (CcdLevel level = 0; level < probe.signal->level_count; level++)
            clocks->volts[pin][level] =
                ccd_parameters_number(parameters, probe.signal->volts[level]);
    }
    return TRUE;
}

gint64 ccd_clocks_count_edges(const CcdClocks *clocks, CcdSpan span)
{
    gint64 edges = 0;

    for (int pin = 0; pin < clocks->count; pin++)
        edges += ccd_trace_count_edges(clocks->traces[pin], span);
    return edges;
}

GArray *ccd_clocks_fields(const CcdClocks *clocks)
{
    const CcdWaveforms *const waveforms = clocks->waveforms;
    GArray *const fields =
        ccd_raster_distinct_fields(ccd_timeline_raster(waveforms->timeline), waveforms->span.end);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    guint kept = MIN(fields->len, FIELDS_ALWAYS_KEPT);

    for (guint i = kept; i < fields->len; i++) {
        const CcdSpan field = g_array_index(fields, CcdSpan, i);
        gint64 key[CCD_MAX_NETWORK_PINS + 1] = {field.end - field.start};

        for (int pin = 0; pin < clocks->count; pin++)
            key[pin + 1] = ccd_trace_count_edges(clocks->traces[pin], field);
        if (g_hash_table_add(seen, g_bytes_new(key, sizeof key)))
            g_array_index(fields, CcdSpan, kept++) = field;
    }
    return g_array_set_size(fields, kept);
}

typedef struct {
    CcdEdgeIterator *iterator;
    CcdTicks time;
    CcdLevel level;
} NextEdge;

static void fetch(NextEdge *next)
{
    if (!ccd_edge_iterator_next(next->iterator, &next->time, &next->level))
        next->time = G_MAXINT64;
}

static void seek(const CcdClocks *clocks, NextEdge *next, CcdSpan span)
{
    for (int pin = 0; pin < clocks->count; pin++) {
        g_clear_pointer(&next[pin].iterator, ccd_edge_iterator_free);
        next[pin].iterator =
            ccd_edge_iterator_new(clocks->traces[pin], (CcdSpan){span.start + 1, span.end});
        fetch(&next[pin]);
    }
}

/* How much time can be left out after `now`: whole turns of a repeat that has been seen enough. */
static CcdTicks leap_length(const CcdClocks *clocks, CcdSpan span, CcdTicks now, CcdTicks settling)
{
    CcdRepeat repeat;

    for (CcdTicks longest = (now - settling - span.start) / 2;
         ccd_traces_repeat_around(clocks->traces, (gsize)clocks->count, now, longest, &repeat);
         longest = repeat.period - 1) {
        const CcdTicks turns = (MIN(repeat.span.end, span.end) - 1 - now) / repeat.period;
        if (turns > 0 && repeat.span.start <= now - settling - 2 * repeat.period)
            return turns * repeat.period;
    }
    return 0;
}

GArray *ccd_steps_list(const CcdClocks *clocks, CcdSpan span, CcdTicks settling)
{
    GArray *const steps = g_array_new(FALSE, FALSE, sizeof(CcdStep));
    NextEdge next[CCD_MAX_NETWORK_PINS] = {0};
    CcdStep step = {.time = span.start, .at = span.start};

    for (int pin = 0; pin < clocks->count; pin++)
        step.levels[pin] = ccd_trace_level_at(clocks->traces[pin], span.start);
    seek(clocks, next, span);
    while (g_array_append_val(steps, step)->len < CCD_MAX_STEPS) {
        if (settling != CCD_KEEP_REPEATS && steps->len % STEPS_BETWEEN_LEAPS == 0) {
            const CcdTicks leap = leap_length(clocks, span, step.time, settling);
            step.time += leap;
            if (leap > 0)
                seek(clocks, next, (CcdSpan){step.time, span.end});
        }

        CcdTicks time = G_MAXINT64;
        for (int pin = 0; pin < clocks->count; pin++)
            time = MIN(time, next[pin].time);
        if (time == G_MAXINT64)
            break;
        step.at += time - step.time;
        step.time = time;
        for (int pin = 0; pin < clocks->count; pin++) {
            if (next[pin].time == time) {
                step.levels[pin] = next[pin].level;
                fetch(&next[pin]);
            }
        }
    }
    for (int pin = 0; pin < clocks->count; pin++)
        ccd_edge_iterator_free(next[pin].iterator);
    return steps;
}

CcdEdge ccd_step_edge(const CcdClocks *clocks, const CcdStep *step, int pin)
{
    CcdEdge edge = {0};

    ccd_trace_next_edge(clocks->traces[pin], step->time - 1, &edge);
    return edge;
}
