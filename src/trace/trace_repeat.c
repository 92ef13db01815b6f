/* Finds repeats from the way that traces are built. */
#include "trace/wave.h"

/* A walk from a trace's root toward one time. */
typedef struct {
    const CcdWave *wave;
    CcdTicks time;   /* Within `wave` */
    CcdSpan visible; /* The part of the timeline that `wave` supplies here */
} Descent;

static CcdSpan intersect(CcdSpan a, CcdSpan b)
{
    return (CcdSpan){MAX(a.start, b.start), MIN(a.end, b.end)};
}

static CcdTicks length_of(CcdSpan span)
{
    return span.end - span.start;
}

static Descent start_descent(const CcdTrace *trace, CcdTicks time)
{
    return (Descent){trace->root, time - trace->start, {-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON}};
}

/* A recorded trace has no waves, so all that is known to repeat in it is a held level. */
static gboolean may_hold_repeats(const Descent *descent)
{
    return descent->wave != NULL && descent->wave->summary.activity.edges > 0;
}

static void descend(Descent *descent, CcdTicks time)
{
    descent->wave = ccd_wave_descend(descent->wave, &descent->time);

    const CcdTicks start = time - descent->time;
    descent->visible =
        intersect(descent->visible, (CcdSpan){start, start + ccd_wave_duration(descent->wave)});
}

static CcdSpan level_span(const CcdTrace *trace, CcdTicks time)
{
    CcdEdge edge;
    CcdSpan span = {-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON};

    if (ccd_trace_previous_edge(trace, time + 1, &edge))
        span.start = edge.time;
    if (ccd_trace_next_edge(trace, time, &edge))
        span.end = edge.time;
    return span;
}

static CcdSpan periodic_span(const CcdTrace *trace, CcdTicks time, CcdTicks period)
{
    for (Descent at = start_descent(trace, time); may_hold_repeats(&at); descend(&at, time)) {
        if (at.wave->kind == CCD_WAVE_REPEAT &&
            period % ccd_wave_duration(at.wave->children[0]) == 0)
            return at.visible;
    }
    return level_span(trace, time);
}

CcdSpan ccd_traces_periodic_span(const CcdTrace *const *traces, gsize count, CcdTicks time,
                                 CcdTicks period)
{
    CcdSpan span = {-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON};

    time = CLAMP(time, span.start, span.end - 1);
    for (gsize i = 0; i < count; i++)
        span = intersect(span, periodic_span(traces[i], time, period));
    return span;
}

static gboolean add_once(GArray *periods, CcdTicks period)
{
    for (guint i = 0; i < periods->len; i++) {
        if (g_array_index(periods, CcdTicks, i) == period)
            return FALSE;
    }
    g_array_append_val(periods, period);
    return TRUE;
}

gboolean ccd_traces_repeat_around(const CcdTrace *const *traces, gsize count, CcdTicks time,
                                  CcdTicks longest_period, CcdRepeat *repeat)
{
    g_autoptr(GArray) tried = g_array_new(FALSE, FALSE, sizeof(CcdTicks));
    CcdRepeat best = {0};

    time = CLAMP(time, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON - 1);
    for (gsize i = 0; i < count; i++) {
        for (Descent at = start_descent(traces[i], time); may_hold_repeats(&at);
             descend(&at, time)) {
            const CcdTicks period = ccd_wave_duration(at.wave->children[0]);
            if (at.wave->kind != CCD_WAVE_REPEAT || period > longest_period ||
                !add_once(tried, period))
                continue;

            const CcdSpan span = ccd_traces_periodic_span(traces, count, time, period);
            const CcdTicks gain = length_of(span) - length_of(best.span);
            if (length_of(span) / 2 >= period && (gain > 0 || (gain == 0 && period < best.period)))
                best = (CcdRepeat){span, period};
        }
    }
    *repeat = best;
    return best.period > 0;
}

static gboolean are_in_step(const Descent *a, const Descent *b)
{
    if (a->wave->kind != CCD_WAVE_REPEAT || b->wave->kind != CCD_WAVE_REPEAT)
        return a->wave->digest == b->wave->digest && a->time == b->time;

    const CcdWave *const turn = a->wave->children[0];
    return turn->digest == b->wave->children[0]->digest &&
           (a->time - b->time) % ccd_wave_duration(turn) == 0;
}

CcdTicks ccd_traces_alike_until(const CcdTrace *first, const CcdTrace *second, CcdTicks time)
{
    Descent a = start_descent(first, time);
    Descent b = start_descent(second, time);

    if (a.wave == NULL || b.wave == NULL || ABS(time) >= CCD_TICKS_HORIZON)
        return time;
    while (!are_in_step(&a, &b)) {
        Descent *const longer = ccd_wave_duration(a.wave) > ccd_wave_duration(b.wave) ? &a : &b;

        if (!may_hold_repeats(longer))
            return time;
        descend(longer, time);
    }
    return MIN(a.visible.end, b.visible.end);
}

CcdIndex ccd_trace_forcing_at(const CcdTrace *trace, CcdTicks time)
{
    const CcdWave *wave = trace->root;

    time = CLAMP(time, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON) - trace->start;
    while (wave != NULL && wave->kind != CCD_WAVE_STEP)
        wave = ccd_wave_descend(wave, &time);
    return (CcdIndex)(wave != NULL && wave->origin.cause == CCD_CAUSE_FORCED ? wave->origin.item
                                                                             : CCD_NONE);
}
