/* The shortest time for which one signal, or a pair, stays in a state. Repeats are leapt over. */
#include "analysis/checks/reading.h"

enum {
    MAX_TRACES = 2,
    EDGES_BETWEEN_LEAPS = 16,
    FIELDS_ALWAYS_SCANNED = 16,
    /* Only a user's part whose clocks never repeat together comes near this. */
    MAX_DRAWN_EDGES = 1000000,
    /* Two clocks that never oppose for this long are stopped, not out of phase. */
    STOPPED_CLOCK_NS = 1000,
};

#define NO_TIME G_MININT64

typedef struct {
    const CcdRuleCheck *check;
    gsize count;
    CcdProbedSignal probes[MAX_TRACES];
    const CcdTrace *traces[MAX_TRACES];
    CcdLevelSet wanted[MAX_TRACES];
    gint64 edges_left;

    CcdEdgeIterator *iterators[MAX_TRACES];
    CcdTicks next_times[MAX_TRACES];
    CcdLevel next_levels[MAX_TRACES];
    gboolean is_up[MAX_TRACES];
    CcdTicks now;
    CcdTicks held_since;      /* NO_TIME when the state does not hold, or its start was not seen */
    CcdTicks unopposed_since; /* The first clock's last edge, if they have not opposed since */
} Scan;

static gboolean holds(const Scan *scan)
{
    if (scan->check->rule->measure == CCD_MEASURE_OPPOSED)
        return scan->is_up[0] != scan->is_up[1];
    return scan->is_up[0] && scan->is_up[scan->count - 1];
}

static void fetch(Scan *scan, gsize i)
{
    if (!ccd_edge_iterator_next(scan->iterators[i], &scan->next_times[i], &scan->next_levels[i]))
        scan->next_times[i] = G_MAXINT64;
}

static void release(Scan *scan)
{
    for (gsize i = 0; i < scan->count; i++)
        g_clear_pointer(&scan->iterators[i], ccd_edge_iterator_free);
}

static void seek(Scan *scan, CcdTicks time)
{
    release(scan);
    scan->now = time;
    for (gsize i = 0; i < scan->count; i++) {
        scan->iterators[i] =
            ccd_edge_iterator_new(scan->traces[i], (CcdSpan){time + 1, CCD_TICKS_HORIZON});
        scan->is_up[i] =
            (scan->wanted[i] & CCD_LEVEL_BIT(ccd_trace_level_at(scan->traces[i], time))) != 0;
        fetch(scan, i);
    }
}

/* FALSE when sleep, standby or reset made an edge there. */
static gboolean inspect_edges(const Scan *scan, CcdTicks time, gboolean *assumed)
{
    for (gsize i = 0; scan->check->waveforms->timeline != NULL && i < scan->count; i++) {
        CcdEdge edge;
        if (!ccd_trace_next_edge(scan->traces[i], time - 1, &edge) || edge.time != time)
            continue;
        if (edge.origin.cause == CCD_CAUSE_FORCED)
            return FALSE;
        *assumed |= ccd_waveforms_assumes(scan->check->waveforms, &edge);
    }
    return TRUE;
}

static void record(const Scan *scan, CcdTicks start, CcdTicks length)
{
    const CcdRuleCheck *const check = scan->check;
    const double ns = ccd_waveforms_ns(check->waveforms, length);
    gboolean assumed = FALSE;

    if (check->reading->found && !ccd_rule_check_is_worse(check, ns, check->reading->value) &&
        !ccd_rule_check_is_worse(check, ns, check->sure_fault))
        return;
    if (inspect_edges(scan, start, &assumed) && inspect_edges(scan, scan->now, &assumed) &&
        ccd_rule_check_record(check, ns, start, &scan->probes[0]))
        check->reading->assumed = assumed;
}

static void watch_opposition(Scan *scan, gboolean first_moved)
{
    const CcdTicks since = scan->unopposed_since;

    if (first_moved && since != NO_TIME &&
        ccd_waveforms_ns(scan->check->waveforms, scan->now - since) < STOPPED_CLOCK_NS)
        record(scan, since, 0);
    if (holds(scan))
        scan->unopposed_since = NO_TIME;
    else if (first_moved)
        scan->unopposed_since = scan->now;
}

static void step(Scan *scan, CcdTicks time)
{
    const gboolean held = holds(scan);
    const gboolean first_was_up = scan->is_up[0];

    scan->now = time;
    for (gsize i = 0; i < scan->count; i++) {
        if (scan->next_times[i] != time)
            continue;
        scan->is_up[i] = (scan->wanted[i] & CCD_LEVEL_BIT(scan->next_levels[i])) != 0;
        fetch(scan, i);
    }

    const gboolean first_moved = first_was_up != scan->is_up[0];
    if (held != holds(scan) || first_moved) {
        if (scan->held_since != NO_TIME)
            record(scan, scan->held_since, time - scan->held_since);
        scan->held_since = holds(scan) ? time : NO_TIME;
    }
    if (scan->check->rule->measure == CCD_MEASURE_OPPOSED)
        watch_opposition(scan, first_moved);
}

/* To near the end of a repeat of which two turns have been seen. */
static void leap(Scan *scan, CcdSpan span)
{
    CcdRepeat repeat;

    for (CcdTicks longest = (scan->now - span.start) / 2;
         ccd_traces_repeat_around(scan->traces, scan->count, scan->now, longest, &repeat);
         longest = repeat.period - 1) {
        const CcdTicks turns = (MIN(repeat.span.end, span.end) - 1 - scan->now) / repeat.period;
        if (turns < 1 || repeat.span.start > scan->now - 2 * repeat.period)
            continue;

        if (scan->held_since > scan->now - repeat.period)
            scan->held_since += turns * repeat.period;
        scan->unopposed_since = NO_TIME;
        seek(scan, scan->now + turns * repeat.period);
        return;
    }
}

/* Follows each state that starts within the span to its end. */
static void scan_span(Scan *scan, CcdSpan span)
{
    const gboolean drawn =
        scan->check->waveforms->timeline != NULL && scan->probes[0].signal->follows == CCD_NONE;

    seek(scan, span.start - 1);
    scan->held_since = scan->unopposed_since = NO_TIME;
    for (gint64 edges = 1;; edges++) {
        const CcdTicks time = MIN(scan->next_times[0], scan->next_times[scan->count - 1]);
        if (time == G_MAXINT64 ||
            (time >= span.end && (scan->held_since == NO_TIME || scan->held_since >= span.end)))
            break;
        if (scan->check->waveforms->timeline != NULL && --scan->edges_left < 0) {
            scan->check->reading->cut_short = TRUE;
            break;
        }
        step(scan, time);
        if (time >= span.end)
            break;
        if (drawn && edges % EDGES_BETWEEN_LEAPS == 0)
            leap(scan, span);
    }
    release(scan);
}

/* Among very many fields, those of one length with the same number of edges are taken to be drawn
 * alike. That does not hold for an input pin, which events move freely. */
static void scan_fields(Scan *scan, const GArray *fields)
{
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);

    scan->edges_left = MAX_DRAWN_EDGES;
    for (gsize i = 0; i < scan->count; i++)
        scan->traces[i] = scan->probes[i].trace;
    if (fields == NULL || scan->probes[0].signal->follows != CCD_NONE) {
        scan_span(scan, scan->check->waveforms->span);
        return;
    }
    for (guint f = 0; f < fields->len && scan->edges_left > 0; f++) {
        const CcdSpan field = g_array_index(fields, CcdSpan, f);
        gint64 key[MAX_TRACES + 1] = {field.end - field.start};

        for (gsize i = 0; i < scan->count; i++)
            key[i + 1] = ccd_trace_count_edges(scan->traces[i], field);
        if (g_hash_table_add(seen, g_bytes_new(key, sizeof key)) || f < FIELDS_ALWAYS_SCANNED)
            scan_span(scan, field);
    }
}

void ccd_measure_holds(const CcdRuleCheck *check, const GArray *fields)
{
    const CcdRule *const rule = check->rule;
    const gboolean single = rule->measure == CCD_MEASURE_WIDTH;
    const CcdLevelSet levels = single ? CCD_LEVEL_BIT(rule->levels[0])
                                      : (CcdLevelSet)(CCD_LEVEL_BIT(1) | CCD_LEVEL_BIT(2));
    const int scans = !single && rule->signal_count == 2 ? 1 : rule->signal_count;

    for (int first = 0; first < scans; first++) {
        Scan scan = {.check = check, .count = single ? 1 : 2};
        gboolean connected = TRUE;

        for (gsize i = 0; i < scan.count; i++) {
            const CcdIndex signal = rule->signals[(first + (int)i) % rule->signal_count];
            scan.wanted[i] = ccd_rule_check_connect(check, signal, levels, &scan.probes[i]);
            connected &= scan.wanted[i] != 0;
        }
        if (connected)
            scan_fields(&scan, fields);
    }
}
