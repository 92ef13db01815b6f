#include "trace/recording_private.h"
#include "trace/wave_summary.h"

/* No wave has an edge at its own start, so 0 is free to mean "none". */
#define NO_EDGE 0
#define ANY_LEVEL ((CcdLevelSet)(CCD_LEVEL_BIT(CCD_MAX_LEVELS) - 1))

/* Among the levels that a search wants, this lets it pass waves in which they are only forced. */
#define MAY_PASS_FORCED CCD_LEVEL_BIT(CCD_MAX_LEVELS)

CcdOrigin ccd_origin_of(CcdCause cause)
{
    CcdOrigin origin = {.item = CCD_NONE, .cause = (gint16)cause};

    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++)
        origin.parameters[role] = CCD_NONE;
    return origin;
}

static CcdTicks local_time(const CcdTrace *trace, CcdTicks time)
{
    return CLAMP(time, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON) - trace->start;
}

CcdLevel ccd_trace_level_at(const CcdTrace *trace, CcdTicks time)
{
    const CcdWave *wave = trace->root;

    time = local_time(trace, time);
    if (wave == NULL)
        return ccd_recording_level_at(ccd_trace_recording(trace), time);
    while (wave->summary.activity.edges > 0)
        wave = ccd_wave_descend(wave, &time);
    return wave->summary.activity.first;
}

/* The step that holds `time`, and in `origin` the reason why a new level may start just there. */
static const CcdWave *step_at(const CcdWave *wave, CcdTicks time, CcdOrigin *origin)
{
    const CcdOrigin *cut = NULL;

    while (wave->kind != CCD_WAVE_STEP) {
        if (wave->kind == CCD_WAVE_SLICE && time == 0 &&
            (cut == NULL || cut->cause == CCD_CAUSE_EVENT))
            cut = &wave->origin;
        wave = ccd_wave_descend(wave, &time);
    }
    const gboolean cut_explains = cut != NULL && (time > 0 || cut->cause != CCD_CAUSE_EVENT);
    *origin = cut_explains ? *cut : wave->origin;
    return wave;
}

/* Fills in all but the time of the edge that lies `time` into `wave`. */
static void describe_edge(const CcdWave *wave, CcdTicks time, CcdEdge *edge)
{
    CcdOrigin unused;

    /* The two sides of the edge share their way down, until a child starts at it. */
    const CcdWave *holder;
    CcdTicks within = time;
    const CcdWave *next = wave;
    do {
        holder = next;
        time = within;
        next = ccd_wave_descend(holder, &within);
    } while (within > 0);

    const CcdWave *const before = step_at(holder, time - 1, &unused);
    const CcdWave *const after = step_at(next, 0, &edge->origin);
    edge->before = before->summary.activity.first;
    edge->after = after->summary.activity.first;
    if (after->origin.cause == CCD_CAUSE_FORCED) {
        edge->origin = after->origin;
    } else if (before->origin.cause == CCD_CAUSE_FORCED) {
        edge->origin = before->origin;
    } else if (edge->origin.cause == CCD_CAUSE_RASTER) {
        /* A pulse that ran to the end of its line is no surer than the numbers that began it. */
        edge->origin = before->origin;
        edge->origin.parameters[CCD_ORIGIN_START] = edge->origin.parameters[CCD_ORIGIN_CLOCK];
        edge->origin.parameters[CCD_ORIGIN_CLOCK] = CCD_NONE;
    }
}

/* Forward searches want the levels that an edge arrives at; backward ones, those that it leaves. */
static inline gboolean holds_wanted(const CcdWave *wave, CcdLevelSet wanted, gboolean forward)
{
    if (wanted & MAY_PASS_FORCED)
        wanted &= wave->summary.unforced;
    return (wanted & wave->crossed[forward]) != 0;
}

static inline gboolean joint_is_wanted(const CcdWave *left, const CcdWave *right,
                                       CcdLevelSet wanted, gboolean forward)
{
    const CcdLevel before = left->summary.activity.last;
    const CcdLevel after = right->summary.activity.first;

    return before != after && (wanted & CCD_LEVEL_BIT(forward ? after : before));
}

static CcdTicks moved(CcdTicks found, CcdTicks start)
{
    return found == NO_EDGE ? NO_EDGE : found + start;
}

static CcdTicks search_after(const CcdWave *wave, CcdTicks time, CcdLevelSet wanted)
{
    if (!holds_wanted(wave, wanted, TRUE))
        return NO_EDGE;

    const CcdWave *child = wave->children[0];
    if (wave->kind == CCD_WAVE_SLICE) {
        const CcdTicks found =
            moved(search_after(child, time + wave->offset, wanted), -wave->offset);
        return found < ccd_wave_duration(wave) ? found : NO_EDGE;
    }

    /* All turns of a repeat are alike, so the one after the present one settles it. */
    const gboolean repeats = wave->kind == CCD_WAVE_REPEAT;
    const gint64 first = repeats ? time / ccd_wave_duration(child) : 0;
    const gint64 end = repeats ? MIN(first + 2, wave->count) : wave->count;
    CcdTicks start = first * ccd_wave_duration(child);
    for (gint64 i = first; i < end; i++) {
        const CcdWave *const previous = child;
        child = wave->children[repeats ? 0 : i];
        if (start > time && joint_is_wanted(previous, child, wanted, TRUE))
            return start;
        if (time - start < ccd_wave_duration(child) && holds_wanted(child, wanted, TRUE)) {
            const CcdTicks found = search_after(child, MAX(time - start, 0), wanted);
            if (found != NO_EDGE)
                return found + start;
        }
        start += ccd_wave_duration(child);
    }
    return NO_EDGE;
}

static CcdTicks search_before(const CcdWave *wave, CcdTicks time, CcdLevelSet wanted)
{
    if (time <= 1 || !holds_wanted(wave, wanted, FALSE))
        return NO_EDGE;

    const CcdWave *child = wave->children[0];
    if (wave->kind == CCD_WAVE_SLICE) {
        const CcdTicks found = search_before(child, time + wave->offset, wanted);
        return found > wave->offset ? found - wave->offset : NO_EDGE;
    }

    const gboolean repeats = wave->kind == CCD_WAVE_REPEAT;
    const gint64 last = repeats ? (time - 1) / ccd_wave_duration(child) : wave->count - 1;
    const gint64 first = repeats ? MAX(last - 1, 0) : 0;
    CcdTicks end = repeats ? (last + 1) * ccd_wave_duration(child) : ccd_wave_duration(wave);
    for (gint64 i = last; i >= first; i--) {
        const CcdWave *const next = child;
        child = wave->children[repeats ? 0 : i];
        if (end < time && joint_is_wanted(child, next, wanted, FALSE))
            return end;

        const CcdTicks start = end - ccd_wave_duration(child);
        if (start < time && holds_wanted(child, wanted, FALSE)) {
            const CcdTicks found = search_before(child, MIN(time, end) - start, wanted);
            if (found != NO_EDGE)
                return found + start;
        }
        end = start;
    }
    return NO_EDGE;
}

static gboolean has_edge_after(const CcdWave *wave, CcdTicks time)
{
    return time < ccd_wave_duration(wave) - wave->summary.activity.last_hold;
}

/* The smallest wave that holds both `*time` and the next edge. The time becomes one within it. */
static const CcdWave *holder_of_next_edge(const CcdWave *wave, CcdTicks *time)
{
    for (CcdTicks within = *time; has_edge_after(wave, within); *time = within) {
        const CcdWave *const child = ccd_wave_descend(wave, &within);
        if (!has_edge_after(child, within))
            break;
        wave = child;
    }
    return wave;
}

static gboolean find_edge(const CcdTrace *trace, CcdTicks time, CcdLevelSet wanted,
                          gboolean forward, CcdEdge *edge)
{
    time = local_time(trace, time);
    if (trace->root == NULL)
        return ccd_recording_find_edge(ccd_trace_recording(trace), time, wanted & ANY_LEVEL,
                                       forward, edge);

    const CcdWave *wave = trace->root;
    CcdTicks start = trace->start;
    if (forward && wanted == ANY_LEVEL) {
        start += time;
        wave = holder_of_next_edge(wave, &time);
        start -= time;
    }

    const CcdTicks found = (forward ? search_after : search_before)(wave, time, wanted);

    /* Past the horizon a query would be clamped, and a loop over edges would never end. */
    if (found == NO_EDGE || ABS(found + start) >= CCD_TICKS_HORIZON)
        return FALSE;
    edge->time = found + start;
    describe_edge(wave, found, edge);
    return TRUE;
}

gboolean ccd_trace_next_edge(const CcdTrace *trace, CcdTicks time, CcdEdge *edge)
{
    return find_edge(trace, time, ANY_LEVEL, TRUE, edge);
}

gboolean ccd_trace_previous_edge(const CcdTrace *trace, CcdTicks time, CcdEdge *edge)
{
    return find_edge(trace, time, ANY_LEVEL, FALSE, edge);
}

gboolean ccd_trace_next_arrival(const CcdTrace *trace, CcdTicks time, CcdLevel level, CcdEdge *edge)
{
    return find_edge(trace, time, CCD_LEVEL_BIT(level), TRUE, edge);
}

gboolean ccd_trace_previous_departure(const CcdTrace *trace, CcdTicks time, CcdLevel level,
                                      CcdEdge *edge)
{
    return find_edge(trace, time, CCD_LEVEL_BIT(level), FALSE, edge);
}

gboolean ccd_trace_find_unforced(const CcdTrace *trace, CcdTicks time, CcdLevel level,
                                 gboolean forward, CcdEdge *edge)
{
    for (; find_edge(trace, time, CCD_LEVEL_BIT(level) | MAY_PASS_FORCED, forward, edge);
         time = edge->time) {
        if (edge->origin.cause != CCD_CAUSE_FORCED)
            return TRUE;
    }
    return FALSE;
}

static CcdWaveSummary summarise(const CcdTrace *trace, CcdTicks from, CcdTicks to)
{
    from = local_time(trace, from);
    to = MAX(local_time(trace, to), from + 1);
    if (trace->root == NULL)
        return ccd_recording_summarise(ccd_trace_recording(trace), from, to);
    return ccd_wave_summarise(trace->root, from, to);
}

CcdActivity ccd_trace_activity(const CcdTrace *trace, CcdSpan span)
{
    return summarise(trace, span.start, span.end).activity;
}

gint64 ccd_trace_count_edges(const CcdTrace *trace, CcdSpan span)
{
    return summarise(trace, span.start - 1, span.end).activity.edges;
}

gint64 ccd_trace_count_arrivals(const CcdTrace *trace, CcdSpan span, CcdLevel level)
{
    return level < CCD_MAX_LEVELS ? summarise(trace, span.start - 1, span.end).arrivals[level] : 0;
}
