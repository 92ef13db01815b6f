/* Follows a capture line by line from the one edge that has been placed, and anchors each line to
 * the model's. A crystal's error therefore never adds up to a difference. */
#include "compare/alignment/aligner.h"

#define LINES_BETWEEN_CHECKS 1024

/* How far from its predicted time an edge is looked for, as a part of a line. A sync pulse comes
 * once a line, so it can be sought further than an edge of a signal that may have several. */
#define SYNC_REACH_PER_LINE 4
#define VOTE_REACH_PER_LINE 8

/* Each signal votes with one rise and one fall, so that a busy one cannot outvote the rest. */
#define VOTES_PER_SIGNAL 2

/* One vote in this many has to agree. It is less than a majority, since assumed edges may each be
 * wrong in a way of their own. */
#define VOTES_PER_AGREEING 3

typedef enum {
    BACKWARD = -1,
    FORWARD = 1
} Direction;

static CcdTicks predicted(const CcdAligner *aligner, CcdAnchor from, CcdTicks capture_time)
{
    return from.model + ccd_aligner_to_model(aligner, capture_time - from.capture);
}

static CcdTicks lateness(const CcdAligner *aligner, CcdAnchor from, CcdAnchor anchor)
{
    return predicted(aligner, from, anchor.capture) - anchor.model;
}

static gboolean step_to_pulse(const CcdMatch *match, Direction direction, CcdTicks *time)
{
    const CcdLevel active = match->definition->active;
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
static gboolean pair_pulse(const CcdAligner *aligner, const CcdMatch *match, CcdAnchor from,
                           CcdTicks time, CcdTicks reach, CcdAnchor *anchor)
{
    *anchor = (CcdAnchor){time, 0, match->signal};
    return ccd_nearest_arrival(ccd_aligner_model_trace(aligner, match),
                               predicted(aligner, from, time), match->definition->active, reach,
                               &anchor->model);
}

/* Moves to the nearest edge of any output. */
static gboolean step_to_edge(const CcdAligner *aligner, Direction direction, CcdTicks *time)
{
    const CcdTicks from = *time;

    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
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
static GArray *gather_votes(const CcdAligner *aligner, CcdAnchor from, CcdSpan line)
{
    const CcdDevice *const device = aligner->matching->device;
    GArray *const votes = g_array_new(FALSE, FALSE, sizeof(CcdAnchor));

    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
        CcdEdge edge = {.time = line.start - 1};

        for (int count = 0; count < VOTES_PER_SIGNAL && match->definition->group != CCD_GROUP_INPUT;
             count++) {
            CcdAnchor vote = {0, line.start, match->signal};
            if (!ccd_next_seen_edge(ccd_aligner_model_trace(aligner, match), match->seen_as,
                                    edge.time, &edge) ||
                edge.time >= line.end ||
                (edge.origin.cause == CCD_CAUSE_PATTERN && edge.origin.item != CCD_NONE &&
                 device->patterns[edge.origin.item].is_stage))
                break;
            if (!ccd_nearest_arrival(
                    match->trace,
                    from.capture + ccd_aligner_to_capture(aligner, edge.time - from.model),
                    edge.after,
                    ccd_aligner_to_capture(aligner, aligner->line / VOTE_REACH_PER_LINE),
                    &vote.capture))
                continue;
            vote.capture -= ccd_aligner_to_capture(aligner, edge.time - line.start);
            g_array_append_val(votes, vote);
        }
    }
    return votes;
}

/* The vote that most share; of equals, the one that was predicted best. */
static gboolean agree_on_line(const CcdAligner *aligner, CcdAnchor from, CcdSpan line,
                              CcdAnchor *anchor)
{
    g_autoptr(GArray) gathered = gather_votes(aligner, from, line);
    const CcdAnchor *const votes = (const CcdAnchor *)gathered->data;
    const CcdTicks near = ccd_aligner_to_capture(aligner, ccd_aligner_tolerance(aligner));
    guint most = 0;

    for (guint i = 0; i < gathered->len; i++) {
        CcdAnchor mean = votes[i];
        CcdTicks sum = 0;
        guint count = 1;
        for (guint other = 0; other < gathered->len; other++) {
            if (other != i && ABS(votes[other].capture - mean.capture) <= near) {
                sum += votes[other].capture - mean.capture;
                count++;
            }
        }
        mean.capture += sum / count;
        if (count > most || (count == most && ABS(lateness(aligner, from, mean)) <
                                                  ABS(lateness(aligner, from, *anchor)))) {
            most = count;
            *anchor = mean;
        }
    }
    return most > 0 && VOTES_PER_AGREEING * most >= gathered->len;
}

typedef enum {
    LINE_FOUND,
    LINE_EMPTY,
    CAPTURE_ENDED
} LineSearch;

/* Looks at the line beyond `*cursor`, which is in the capture's time and moves past it. */
static LineSearch search_line(const CcdAligner *aligner, CcdAnchor from, Direction direction,
                              CcdTicks *cursor, CcdAnchor *anchor)
{
    if (aligner->line_sync != NULL) {
        if (!step_to_pulse(aligner->line_sync, direction, cursor))
            return CAPTURE_ENDED;
        return pair_pulse(aligner, aligner->line_sync, from, *cursor,
                          aligner->line / SYNC_REACH_PER_LINE, anchor)
                   ? LINE_FOUND
                   : LINE_EMPTY;
    }
    if (!step_to_edge(aligner, direction, cursor))
        return CAPTURE_ENDED;

    const CcdTicks early = ccd_aligner_slack(aligner);
    const CcdSpan line =
        ccd_timeline_locate(aligner->timeline, predicted(aligner, from, *cursor) + early).line;
    const CcdTicks bound = (direction == FORWARD ? line.end : line.start) - early;
    const CcdTicks beyond = from.capture + ccd_aligner_to_capture(aligner, bound - from.model);

    *cursor = direction == FORWARD ? MAX(*cursor, beyond) : MIN(*cursor, beyond);
    return agree_on_line(aligner, from, line, anchor) ? LINE_FOUND : LINE_EMPTY;
}

static gboolean is_stray_line(const CcdAligner *aligner, CcdAnchor from, CcdAnchor anchor,
                              CcdTicks cursor)
{
    const CcdTicks tolerance = ccd_aligner_tolerance(aligner);
    CcdAnchor next;

    return ABS(lateness(aligner, from, anchor)) > tolerance &&
           search_line(aligner, from, FORWARD, &cursor, &next) == LINE_FOUND &&
           ABS(lateness(aligner, from, next)) <= tolerance;
}

static CcdAnchor last_of(const GArray *anchors)
{
    return g_array_index(anchors, CcdAnchor, anchors->len - 1);
}

static gboolean precedes(const CcdAligner *aligner, CcdAnchor first, CcdAnchor second)
{
    const CcdTicks apart = ccd_aligner_slack(aligner);

    return first.model + apart < second.model &&
           first.capture + ccd_aligner_to_capture(aligner, apart) < second.capture;
}

/* A field of another length than the model's has put the lines out of step: starts them afresh at
 * its end, unless the next field shows that only this pulse is astray. */
static gboolean restart_at_field(const CcdAligner *aligner, GArray *anchors, CcdTicks time,
                                 CcdTicks *last_field)
{
    const CcdAnchor from = last_of(anchors);
    const CcdSpan field = ccd_timeline_locate(aligner->timeline, from.model).field;
    const CcdTicks in_step = aligner->line / CCD_FIELD_SLIP_PER_LINE;
    CcdTicks next_time = time;
    CcdAnchor anchor;
    CcdAnchor next;

    if (!pair_pulse(aligner, aligner->field_sync, from, time, (field.end - field.start) / 2,
                    &anchor) ||
        anchor.model <= *last_field)
        return FALSE;
    if (ABS(lateness(aligner, from, anchor)) <= in_step) {
        *last_field = anchor.model;
        return FALSE;
    }
    if (step_to_pulse(aligner->field_sync, FORWARD, &next_time) &&
        pair_pulse(aligner, aligner->field_sync, from, next_time, in_step, &next))
        return FALSE;

    while (anchors->len > 0 && !precedes(aligner, last_of(anchors), anchor))
        g_array_set_size(anchors, anchors->len - 1);
    g_array_append_val(anchors, anchor);
    *last_field = anchor.model;
    return TRUE;
}

/* The seed may be any edge, so it only leads to the first anchor. `*cursor` ends past that one. */
static CcdAnchor find_first(const CcdAligner *aligner, CcdAnchor seed, CcdTicks *cursor)
{
    CcdAnchor first = seed;
    CcdAnchor anchor;
    CcdTicks back = seed.capture + 1;
    gboolean any = FALSE;
    LineSearch search;

    while ((search = search_line(aligner, first, BACKWARD, &back, &anchor)) != CAPTURE_ENDED) {
        if (search == LINE_FOUND && (!any || precedes(aligner, anchor, first))) {
            first = anchor;
            any = TRUE;
        }
    }
    *cursor = any ? first.capture : seed.capture;
    while (!any &&
           (search = search_line(aligner, seed, FORWARD, cursor, &anchor)) != CAPTURE_ENDED) {
        any = search == LINE_FOUND;
        first = any ? anchor : seed;
    }
    return first;
}

GArray *ccd_track_lines(const CcdAligner *aligner, CcdAnchor seed, gboolean skip_strays,
                        const CcdProgress *progress, GError **error)
{
    g_autoptr(GArray) anchors = g_array_new(FALSE, FALSE, sizeof(CcdAnchor));
    CcdTicks cursor;
    CcdAnchor anchor = find_first(aligner, seed, &cursor);
    CcdTicks last_field = -CCD_TICKS_HORIZON;
    CcdTicks field_time = anchor.capture - 1;
    gboolean has_field =
        aligner->field_sync != NULL && step_to_pulse(aligner->field_sync, FORWARD, &field_time);

    g_array_append_val(anchors, anchor);
    for (guint count = 0;; count++) {
        const CcdAnchor from = last_of(anchors);
        const LineSearch search = search_line(aligner, from, FORWARD, &cursor, &anchor);

        if (count % LINES_BETWEEN_CHECKS == 0 && !ccd_progress_update(progress, 0, error))
            return NULL;
        if (search == CAPTURE_ENDED)
            return g_steal_pointer(&anchors);
        if (has_field && field_time <= cursor) {
            const gboolean restarted = restart_at_field(aligner, anchors, field_time, &last_field);
            cursor = restarted ? field_time : cursor;
            has_field = step_to_pulse(aligner->field_sync, FORWARD, &field_time);
            if (restarted)
                continue;
        }
        if (search == LINE_FOUND && precedes(aligner, from, anchor) &&
            !(skip_strays && is_stray_line(aligner, from, anchor, cursor)))
            g_array_append_val(anchors, anchor);
    }
}
