#include "compare/tracking.h"

#define LINES_BETWEEN_CHECKS 1024

typedef enum {
    BACKWARD = -1,
    FORWARD = 1
} Direction;

static CcdTicks foretold(const CcdBench *bench, CcdAnchor from, CcdTicks capture_time)
{
    return from.model + ccd_bench_to_model(bench, capture_time - from.capture);
}

static CcdTicks lateness(const CcdBench *bench, CcdAnchor from, CcdAnchor anchor)
{
    return foretold(bench, from, anchor.capture) - anchor.model;
}

static gboolean step_to_pulse(const CcdBench *bench, const CcdMatch *match, Direction direction,
                              CcdTicks *time)
{
    const CcdLevel active = ccd_bench_signal(bench, match)->active;
    CcdEdge edge = {.time = *time};
    gboolean found;

    if (direction == FORWARD) {
        found = ccd_trace_next_arrival(match->trace, *time, active, &edge);
    } else {
        do
            found = ccd_trace_previous_edge(match->trace, edge.time, &edge);
        while (found && edge.after != active);
    }
    if (found)
        *time = edge.time;
    return found;
}

/* The model's pulse for the captured one at `time`. */
static gboolean pair_pulse(const CcdBench *bench, const CcdMatch *match, CcdAnchor from,
                           CcdTicks time, CcdTicks reach, CcdAnchor *anchor)
{
    *anchor = (CcdAnchor){time, 0, match->signal};
    return ccd_nearest_arrival(ccd_bench_model_trace(bench, match), foretold(bench, from, time),
                               ccd_bench_signal(bench, match)->active, reach, &anchor->model);
}

/* Moves to the nearest edge of any output. */
static gboolean step_to_edge(const CcdBench *bench, Direction direction, CcdTicks *time)
{
    const CcdTicks from = *time;

    for (guint i = 0; i < bench->slow->len; i++) {
        const CcdMatch *const match = bench->slow->pdata[i];
        CcdEdge edge;
        if ((direction == FORWARD ? ccd_trace_next_edge(match->trace, from, &edge)
                                  : ccd_trace_previous_edge(match->trace, from, &edge)) &&
            (*time == from || ABS(edge.time - from) < ABS(*time - from)))
            *time = edge.time;
    }
    return *time != from;
}

/* Where each signal's first two edges in the line say that it starts. The stages of a sweep are too
 * much alike to tell, and inputs keep no step with the lines. */
static GArray *gather_opinions(const CcdBench *bench, CcdAnchor from, CcdSpan line)
{
    const CcdDevice *const device = bench->matching->device;
    GArray *const opinions = g_array_new(FALSE, FALSE, sizeof(CcdAnchor));

    for (guint i = 0; i < bench->slow->len; i++) {
        const CcdMatch *const match = bench->slow->pdata[i];
        CcdEdge edge = {.time = line.start - 1};

        for (int count = 0; count < 2 && ccd_bench_signal(bench, match)->group != CCD_GROUP_INPUT;
             count++) {
            CcdAnchor opinion = {0, line.start, match->signal};
            if (!ccd_next_seen_edge(ccd_bench_model_trace(bench, match), match->seen_as, edge.time,
                                    &edge) ||
                edge.time >= line.end ||
                (edge.origin.cause == CCD_CAUSE_PATTERN && edge.origin.item != CCD_NONE &&
                 device->patterns[edge.origin.item].is_stage))
                break;
            if (!ccd_nearest_arrival(
                    match->trace,
                    from.capture + ccd_bench_to_capture(bench, edge.time - from.model), edge.after,
                    ccd_bench_to_capture(bench, bench->line / 8), &opinion.capture))
                continue;
            opinion.capture -= ccd_bench_to_capture(bench, edge.time - line.start);
            g_array_append_val(opinions, opinion);
        }
    }
    return opinions;
}

/* The opinion that most share; of equals, the one that was foretold best. */
static gboolean agree_on_line(const CcdBench *bench, CcdAnchor from, CcdSpan line,
                              CcdAnchor *anchor)
{
    g_autoptr(GArray) gathered = gather_opinions(bench, from, line);
    const CcdAnchor *const opinions = (const CcdAnchor *)gathered->data;
    const CcdTicks near = ccd_bench_to_capture(bench, ccd_bench_tolerance(bench));
    guint most = 0;

    for (guint i = 0; i < gathered->len; i++) {
        CcdAnchor mean = opinions[i];
        CcdTicks sum = 0;
        guint count = 1;
        for (guint other = 0; other < gathered->len; other++) {
            if (other != i && ABS(opinions[other].capture - mean.capture) <= near) {
                sum += opinions[other].capture - mean.capture;
                count++;
            }
        }
        mean.capture += sum / count;
        if (count > most || (count == most && ABS(lateness(bench, from, mean)) <
                                                  ABS(lateness(bench, from, *anchor)))) {
            most = count;
            *anchor = mean;
        }
    }
    return most > 0 && 3 * most >= gathered->len;
}

typedef enum {
    LOOK_FOUND,
    LOOK_NOTHING,
    LOOK_ENDED
} Look;

/* Looks at the line beyond `*cursor`, which is in the capture's time and moves past it. */
static Look look_at_line(const CcdBench *bench, CcdAnchor from, Direction direction,
                         CcdTicks *cursor, CcdAnchor *anchor)
{
    if (bench->line_sync != NULL) {
        if (!step_to_pulse(bench, bench->line_sync, direction, cursor))
            return LOOK_ENDED;
        return pair_pulse(bench, bench->line_sync, from, *cursor, bench->line / 4, anchor)
                   ? LOOK_FOUND
                   : LOOK_NOTHING;
    }
    if (!step_to_edge(bench, direction, cursor))
        return LOOK_ENDED;

    const CcdTicks early = bench->line / 16;
    const CcdSpan line = ccd_raster_locate(ccd_timeline_raster(bench->timeline),
                                           foretold(bench, from, *cursor) + early)
                             .line;
    const CcdTicks bound = (direction == FORWARD ? line.end : line.start) - early;
    const CcdTicks beyond = from.capture + ccd_bench_to_capture(bench, bound - from.model);

    *cursor = direction == FORWARD ? MAX(*cursor, beyond) : MIN(*cursor, beyond);
    return agree_on_line(bench, from, line, anchor) ? LOOK_FOUND : LOOK_NOTHING;
}

static gboolean is_stray_line(const CcdBench *bench, CcdAnchor from, CcdAnchor anchor,
                              CcdTicks cursor)
{
    const CcdTicks tolerance = ccd_bench_tolerance(bench);
    CcdAnchor next;

    return ABS(lateness(bench, from, anchor)) > tolerance &&
           look_at_line(bench, from, FORWARD, &cursor, &next) == LOOK_FOUND &&
           ABS(lateness(bench, from, next)) <= tolerance;
}

static CcdAnchor last_of(const GArray *anchors)
{
    return g_array_index(anchors, CcdAnchor, anchors->len - 1);
}

static gboolean precedes(const CcdBench *bench, CcdAnchor first, CcdAnchor second)
{
    const CcdTicks apart = bench->line / 16;

    return first.model + apart < second.model &&
           first.capture + ccd_bench_to_capture(bench, apart) < second.capture;
}

/* A field of another length than the model's has put the lines out of step: starts them afresh at
 * its end, unless the next field shows that only this pulse is astray. */
static gboolean restart_at_field(const CcdBench *bench, GArray *anchors, CcdTicks time,
                                 CcdTicks *last_field)
{
    const CcdAnchor from = last_of(anchors);
    const CcdSpan field = ccd_raster_locate(ccd_timeline_raster(bench->timeline), from.model).field;
    const CcdTicks in_step = bench->line / 8;
    CcdTicks next_time = time;
    CcdAnchor anchor;
    CcdAnchor next;

    if (!pair_pulse(bench, bench->field_sync, from, time, (field.end - field.start) / 2, &anchor) ||
        anchor.model <= *last_field)
        return FALSE;
    if (ABS(lateness(bench, from, anchor)) <= in_step) {
        *last_field = anchor.model;
        return FALSE;
    }
    if (step_to_pulse(bench, bench->field_sync, FORWARD, &next_time) &&
        pair_pulse(bench, bench->field_sync, from, next_time, in_step, &next))
        return FALSE;

    while (anchors->len > 0 && !precedes(bench, last_of(anchors), anchor))
        g_array_set_size(anchors, anchors->len - 1);
    g_array_append_val(anchors, anchor);
    *last_field = anchor.model;
    return TRUE;
}

/* The seed may be any edge, so it only leads to the first anchor. `*cursor` ends past that one. */
static CcdAnchor find_first(const CcdBench *bench, CcdAnchor seed, CcdTicks *cursor)
{
    CcdAnchor first = seed;
    CcdAnchor anchor;
    CcdTicks back = seed.capture + 1;
    gboolean any = FALSE;
    Look look;

    while ((look = look_at_line(bench, first, BACKWARD, &back, &anchor)) != LOOK_ENDED) {
        if (look == LOOK_FOUND && (!any || precedes(bench, anchor, first))) {
            first = anchor;
            any = TRUE;
        }
    }
    *cursor = any ? first.capture : seed.capture;
    while (!any && (look = look_at_line(bench, seed, FORWARD, cursor, &anchor)) != LOOK_ENDED) {
        any = look == LOOK_FOUND;
        first = any ? anchor : seed;
    }
    return first;
}

GArray *ccd_track_lines(const CcdBench *bench, CcdAnchor seed, gboolean wary,
                        const CcdProgress *progress, GError **error)
{
    g_autoptr(GArray) anchors = g_array_new(FALSE, FALSE, sizeof(CcdAnchor));
    CcdTicks cursor;
    CcdAnchor anchor = find_first(bench, seed, &cursor);
    CcdTicks last_field = -CCD_TICKS_HORIZON;
    CcdTicks field_time = anchor.capture - 1;
    gboolean has_field =
        bench->field_sync != NULL && step_to_pulse(bench, bench->field_sync, FORWARD, &field_time);

    g_array_append_val(anchors, anchor);
    for (guint count = 0;; count++) {
        const CcdAnchor from = last_of(anchors);
        const Look look = look_at_line(bench, from, FORWARD, &cursor, &anchor);

        if (count % LINES_BETWEEN_CHECKS == 0 && !ccd_progress_update(progress, 0, error))
            return NULL;
        if (look == LOOK_ENDED)
            return g_steal_pointer(&anchors);
        if (has_field && field_time <= cursor) {
            const gboolean restarted = restart_at_field(bench, anchors, field_time, &last_field);
            cursor = restarted ? field_time : cursor;
            has_field = step_to_pulse(bench, bench->field_sync, FORWARD, &field_time);
            if (restarted)
                continue;
        }
        if (look == LOOK_FOUND && precedes(bench, from, anchor) &&
            !(wary && is_stray_line(bench, from, anchor, cursor)))
            g_array_append_val(anchors, anchor);
    }
}
