/* The time from one signal's edge to another's, and one signal's level at another's edge. */
#include "analysis/checks/reading.h"

enum {
    EDGES_BETWEEN_LEAPS = 16,
    /* Only a user's part whose clocks never repeat together comes near this. */
    MAX_DRAWN_EDGES = 200000,
};

/* A signal that rests is given this much room. */
#define AT_REST_NS 1e9

typedef struct {
    const CcdRuleCheck *check;
    CcdProbedSignal probes[2];
    const CcdTrace *traces[2];
    CcdLevel levels[2];
    gint64 edges_left;
} Pair;

static void record(const Pair *pair, double ns, const CcdEdge *anchor, const CcdEdge *other)
{
    const CcdRuleCheck *const check = pair->check;
    const gboolean drawn = check->waveforms->timeline != NULL;

    if (drawn &&
        (anchor->origin.cause == CCD_CAUSE_FORCED || other->origin.cause == CCD_CAUSE_FORCED))
        return;
    if (ccd_rule_check_record(check, ns, anchor->time, &pair->probes[0]))
        check->reading->assumed = ccd_waveforms_assumes(check->waveforms, anchor) ||
                                  ccd_waveforms_assumes(check->waveforms, other);
}

/* The value is the distance to the watched signal's nearest edge: negative at the wrong level. */
static void measure_level(const Pair *pair, const CcdEdge *anchor)
{
    const CcdWaveforms *const waveforms = pair->check->waveforms;
    const CcdTrace *const watched = pair->traces[1];
    CcdEdge nearest = *anchor;
    CcdEdge edge;
    double ns = AT_REST_NS;

    for (int later = 0; later <= 1; later++) {
        if ((later ? ccd_trace_next_edge(watched, anchor->time - 1, &edge)
                   : ccd_trace_previous_edge(watched, anchor->time, &edge)) &&
            ccd_waveforms_ns(waveforms, ABS(edge.time - anchor->time)) < ns) {
            ns = ccd_waveforms_ns(waveforms, ABS(edge.time - anchor->time));
            nearest = edge;
        }
    }
    /* Two drawn edges at the same moment are a race, and so are out by more than a tick. */
    if (ns == 0 && waveforms->resolution == 0)
        ns = -ccd_waveforms_ns(waveforms, 2);
    else if (ccd_trace_level_at(watched, anchor->time) != pair->levels[1])
        ns = -ns;
    record(pair, ns, anchor, &nearest);
}

static void measure_delay(const Pair *pair, const CcdEdge *anchor, gboolean anchor_is_first)
{
    CcdEdge other;
    gboolean found = FALSE;

    if (anchor_is_first) {
        found = ccd_trace_next_arrival(pair->traces[1], anchor->time - 1, pair->levels[1], &other);
    } else {
        /* The level came with the last edge before it was last left, unless it still holds. */
        const CcdTrace *const trace = pair->traces[0];
        other.time = anchor->time + 1;
        found = (ccd_trace_level_at(trace, anchor->time) == pair->levels[0] ||
                 ccd_trace_previous_departure(trace, other.time, pair->levels[0], &other)) &&
                ccd_trace_previous_edge(trace, other.time, &other);
    }
    if (found)
        record(pair, ccd_waveforms_ns(pair->check->waveforms, ABS(other.time - anchor->time)),
               anchor, &other);
}

/* To two turns before the end of a repeat of which two have been seen. */
static CcdTicks leap(const Pair *pair, CcdSpan span, CcdTicks now)
{
    CcdRepeat repeat;

    for (CcdTicks longest = (now - span.start) / 2;
         ccd_traces_repeat_around(pair->traces, 2, now, longest, &repeat);
         longest = repeat.period - 1) {
        const CcdTicks turns = (MIN(repeat.span.end, span.end) - now) / repeat.period - 2;
        if (turns >= 1 && repeat.span.start <= now - 2 * repeat.period)
            return now + turns * repeat.period;
    }
    return now;
}

static void scan_span(Pair *pair, CcdSpan span, int rarer)
{
    const gboolean drawn = pair->check->waveforms->timeline != NULL;
    CcdEdge anchor;

    for (CcdTicks now = span.start - 1;
         ccd_trace_next_arrival(pair->traces[rarer], now, pair->levels[rarer], &anchor) &&
         anchor.time < span.end;) {
        if (drawn && --pair->edges_left < 0) {
            pair->check->reading->cut_short = TRUE;
            return;
        }
        if (pair->check->rule->measure == CCD_MEASURE_LEVEL)
            measure_level(pair, &anchor);
        else
            measure_delay(pair, &anchor, rarer == 0);
        now = drawn && pair->edges_left % EDGES_BETWEEN_LEAPS == 0 ? leap(pair, span, anchor.time)
                                                                   : anchor.time;
    }
}

void ccd_measure_delays(const CcdRuleCheck *check, const GArray *fields)
{
    const CcdRule *const rule = check->rule;
    Pair pair = {.check = check, .edges_left = MAX_DRAWN_EDGES};
    gint64 counts[2] = {0};
    gboolean connected = TRUE;

    for (int i = 0; i < 2; i++) {
        const CcdLevelSet shown = ccd_rule_check_connect(
            check, rule->signals[i], CCD_LEVEL_BIT(rule->levels[i]), &pair.probes[i]);

        connected &= shown != 0;
        if (shown == 0)
            continue;
        pair.traces[i] = pair.probes[i].trace;
        pair.levels[i] = (CcdLevel)g_bit_nth_lsf(shown, -1);
        counts[i] =
            ccd_trace_count_arrivals(pair.traces[i], check->waveforms->span, pair.levels[i]);
    }

    /* Each of the rarer edges has a partner; most of the others have nothing to do with the rule.
     */
    const int rarer = rule->measure == CCD_MEASURE_DELAY && counts[1] < counts[0];
    if (connected && fields == NULL)
        scan_span(&pair, check->waveforms->span, rarer);
    for (guint i = 0; connected && fields != NULL && i < fields->len; i++)
        scan_span(&pair, g_array_index(fields, CcdSpan, i), rarer);
}
