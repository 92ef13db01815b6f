#include "trace/trace_mismatch.h"

#include "trace/wave.h"

/* The traces agree from `start` to `time`. If that holds a whole turn of a repeat that both are in,
 * they agree to its end. */
static CcdTicks skip_repeat(const CcdTrace *const pair[2], CcdTicks start, CcdTicks time)
{
    CcdRepeat repeat = {.period = time - start + 1};

    while (ccd_traces_repeat_around(pair, 2, time, repeat.period - 1, &repeat)) {
        if (time - repeat.span.start >= repeat.period)
            return repeat.span.end - 1;
    }
    return time;
}

static CcdTicks next_edge_time(const CcdTrace *trace, CcdTicks time)
{
    CcdEdge edge;

    return ccd_trace_next_edge(trace, time, &edge) ? edge.time : CCD_TICKS_HORIZON;
}

CcdTicks ccd_trace_first_mismatch(const CcdTrace *first, const CcdTrace *second,
                                  CcdTraceRelation relation, CcdSpan span)
{
    const CcdTrace delayed = {first->root, first->start + relation.delay};
    const CcdTrace *const pair[] = {&delayed, second};

    for (CcdTicks time = span.start; time < span.end;) {
        if ((ccd_trace_level_at(&delayed, time) != ccd_trace_level_at(second, time)) !=
            relation.inverted)
            return time;

        const CcdTicks alike =
            relation.inverted ? time : ccd_traces_alike_until(&delayed, second, time) - 1;
        if (alike + 1 >= span.end)
            break;

        const CcdTicks repeated = skip_repeat(pair, span.start, time);
        time = MAX(alike, repeated);

        const CcdTicks expected = next_edge_time(&delayed, time);
        const CcdTicks found = next_edge_time(second, time);
        time = MIN(expected, found);
    }
    return span.end;
}
