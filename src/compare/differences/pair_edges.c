#include "analysis/exposure.h"
#include "compare/alignment/aligner.h"
#include "compare/differences/pairing.h"

#define STEPS_BETWEEN_CHECKS 4096

/* Edges further apart than this part of a field are a missing one and an extra one, not a move. */
#define MAX_MOVE_PER_FIELD 4

/* The edges of one side, in the model's time. Their origins are not kept. */
typedef struct {
    const CcdTrace *trace;
    const CcdLevel *seen_as;
    CcdTimeConverter converter; /* It has no alignment between two models */
    CcdEdgeIterator *edges;     /* Many times faster than a query for each; may be NULL */
    CcdTicks own_time;          /* Of `edge`, on the trace */
    CcdEdge edge;               /* At the horizon when there are no more */
} Stream;

static void clear_stream(Stream *stream)
{
    g_clear_pointer(&stream->edges, ccd_edge_iterator_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Stream, clear_stream)

static gboolean read_edge(Stream *stream)
{
    CcdEdge *const edge = &stream->edge;
    CcdLevel level;

    if (stream->edges == NULL)
        return ccd_next_seen_edge(stream->trace, stream->seen_as, stream->own_time, edge);
    edge->before = edge->after;
    while (edge->after == edge->before) {
        if (!ccd_edge_iterator_next(stream->edges, &edge->time, &level))
            return FALSE;
        edge->after = stream->seen_as[level];
    }
    return TRUE;
}

/* A line or field of the wrong length is one difference, however many edges its surplus holds. */
static void advance(Stream *stream)
{
    gboolean in_surplus = FALSE;

    do {
        if (!read_edge(stream)) {
            stream->edge.time = stream->own_time = CCD_TICKS_HORIZON;
            return;
        }
        stream->own_time = stream->edge.time;
        if (stream->converter.alignment == NULL)
            return;

        const CcdTicks converted =
            ccd_time_convert(&stream->converter, stream->own_time, &in_surplus);
        if (!stream->converter.from_model)
            stream->edge.time = converted;
    } while (in_surplus);
}

/* Only for a stream with no iterator. */
static void move_past(Stream *stream, CcdTicks own_time)
{
    stream->own_time = own_time;
    advance(stream);
}

/* Against a capture every edge is visited, so an iterator pays. `end` is in the trace's own time.
 */
static void start_stream(Stream *stream, CcdTicks own_time, CcdTicks end)
{
    if (stream->converter.alignment != NULL) {
        stream->edges = ccd_edge_iterator_new(stream->trace, (CcdSpan){own_time + 1, end});
        stream->edge.after = stream->seen_as[ccd_trace_level_at(stream->trace, own_time)];
    }
    stream->own_time = own_time;
    advance(stream);
}

static gboolean are_alike(const CcdEdge *a, const CcdEdge *b)
{
    return a->after == b->after && (a->before < a->after) == (b->before < b->after);
}

/* Whether a later edge of the stream would suit `partner` better. */
static gboolean has_better(Stream stream, const CcdEdge *partner)
{
    const CcdTicks distance = ABS(stream.edge.time - partner->time);

    stream.edges = NULL; /* The copy must not move the original's iterator */
    /* A like edge is among the next few, unless it is a readout pulse, and far off. */
    for (int i = 0; i < 2 * CCD_MAX_LEVELS && stream.edge.time < partner->time; i++) {
        advance(&stream);
        if (are_alike(&stream.edge, partner))
            return ABS(stream.edge.time - partner->time) < distance;
    }
    return stream.edge.time < partner->time;
}

static CcdDifference difference_at(const CcdPairing *pairing, CcdDifferenceKind kind,
                                   const CcdEdge *edge)
{
    return (CcdDifference){.kind = kind,
                           .signal = pairing->signal,
                           .time = edge->time,
                           .span = {edge->time, edge->time + 1},
                           .before = edge->before,
                           .after = edge->after,
                           .parameter = CCD_NONE};
}

/* Takes the next edge of one stream, or of both if one is the other moved. */
static CcdDifference take_difference(const CcdPairing *pairing, Stream *model, Stream *other)
{
    CcdEdge ours = model->edge;
    const CcdEdge theirs = other->edge;
    const CcdSpan field = ccd_timeline_locate(pairing->timeline, MIN(ours.time, theirs.time)).field;
    const gboolean moved =
        ABS(theirs.time - ours.time) < (field.end - field.start) / MAX_MOVE_PER_FIELD &&
        are_alike(&ours, &theirs) && !has_better(*model, &theirs) && !has_better(*other, &ours);
    const gboolean extra = !moved && theirs.time < ours.time;
    CcdDifference difference =
        extra
            ? difference_at(pairing, CCD_DIFFERENCE_EXTRA, &theirs)
            : difference_at(pairing, moved ? CCD_DIFFERENCE_MOVED : CCD_DIFFERENCE_MISSING, &ours);

    if (extra)
        ccd_difference_blame_around(&difference, pairing->timeline, theirs.time);
    else if (ccd_next_seen_edge(model->trace, model->seen_as, ours.time - 1, &ours))
        ccd_difference_blame(&difference, pairing->timeline, &ours.origin);
    difference.origin = ours.origin;
    if (moved || extra)
        advance(other);
    if (!extra)
        advance(model);

    const CcdTicks next = MIN(MIN(model->edge.time, other->edge.time), pairing->span.end);
    const CcdTrace *const trace = model->trace;
    if (moved) {
        difference.amount = theirs.time - ours.time;
        difference.span = (CcdSpan){MIN(ours.time, theirs.time), MAX(ours.time, theirs.time)};
    } else if (next > difference.time &&
               (extra ? theirs.after != pairing->seen_as[ccd_trace_level_at(trace, theirs.time)]
                      : ours.after != other->edge.before)) {
        difference.span.end = next;
    }
    return difference;
}

/* Two models that have agreed for one period of a repeat that they share agree to its end. Returns
 * how far they may be moved on from `time`. */
static CcdTicks repeats_ahead(const Stream *model, const Stream *other, CcdTicks time,
                              CcdTicks agreed)
{
    const CcdTrace *const traces[] = {model->trace, other->trace};
    CcdRepeat repeat;

    while (agreed > 0 && ccd_traces_repeat_around(traces, 2, time, agreed, &repeat)) {
        const CcdTicks turns = (repeat.span.end - time) / repeat.period - 1;
        if (time - repeat.period >= repeat.span.start && turns > 0)
            return turns * repeat.period;
        agreed = repeat.period - 1;
    }
    return 0;
}

/* How far two models may be moved on from an edge that agrees. */
static CcdTicks agreement_ahead(const Stream *model, const Stream *other, CcdTicks time,
                                CcdTicks agreed)
{
    const CcdTicks repeats = repeats_ahead(model, other, time, agreed);
    const CcdTicks alike = model->edge.time == other->edge.time
                               ? ccd_traces_alike_until(model->trace, other->trace, time)
                               : time;

    return MAX(repeats, alike - 1 - time);
}

/* A pixel-rate signal would differ at every edge, so it is told of once in each line. */
static void note_pixel_line(const CcdPairing *pairing, Stream *model, Stream *other, GArray *found)
{
    const CcdDifference first = take_difference(pairing, model, other);
    const CcdSpan line = ccd_timeline_locate(pairing->timeline, first.time).line;

    if (!ccd_pairing_note_count(pairing, line, ccd_trace_count_arrivals(model->trace, line, 1),
                                ccd_trace_count_arrivals(other->trace, line, 1), found))
        g_array_append_val(found, first);
    move_past(model, MAX(line.end - 1, first.time));
    move_past(other, MAX(line.end - 1, first.time));
}

/* Edges near the start tell their own tale, and without one the levels must be the same. */
static void compare_first_levels(const CcdPairing *pairing, const Stream *model,
                                 const Stream *other, CcdTicks own_start, GArray *found)
{
    const CcdTicks start = pairing->span.start;
    const CcdTicks next = MIN(MIN(model->edge.time, other->edge.time), pairing->span.end);
    const CcdEdge levels = {start,
                            pairing->seen_as[ccd_trace_level_at(model->trace, start)],
                            ccd_trace_level_at(other->trace, own_start),
                            {{0}, 0, 0}};
    CcdDifference difference = difference_at(pairing, CCD_DIFFERENCE_LEVEL, &levels);

    if (levels.before == levels.after ||
        next <= start + 2 * pairing->tolerance + pairing->early + pairing->late)
        return;
    difference.span.end = next;
    ccd_difference_blame_around(&difference, pairing->timeline, start);
    g_array_append_val(found, difference);
}

gboolean ccd_pairing_compare_edges(const CcdPairing *pairing, GArray *found, CcdLateness *agreeing,
                                   GError **error)
{
    static const CcdLevel as_they_are[CCD_MAX_LEVELS] = {0, 1, 2};
    const CcdAlignment *const alignment = pairing->alignment;
    const CcdSpan span = pairing->span;
    const gboolean pixel_rate =
        ccd_timeline_device(pairing->timeline)->signals[pairing->signal].pixel_rate;
    /* A capture may have caught an edge at either end, or just missed it. */
    const CcdTicks delay = MAX(pairing->early, pairing->late);
    const CcdTicks margin =
        alignment ? MIN(pairing->tolerance, 2 * alignment->tolerance) + delay + 1 : 0;
    const CcdTicks reach = alignment ? pairing->tolerance + delay : 0;
    const CcdTicks own_start = alignment
                                   ? MAX(ccd_alignment_to_capture(alignment, span.start - margin),
                                         alignment->matching->span.start)
                                   : span.start;
    const CcdSpan last_field = ccd_timeline_locate(pairing->timeline, span.end).field;
    g_auto(Stream) model = {.trace = ccd_timeline_trace(pairing->timeline, pairing->signal),
                            .seen_as = pairing->seen_as,
                            .converter = {.alignment = alignment, .from_model = TRUE}};
    g_auto(Stream) other = {
        .trace = pairing->other, .seen_as = as_they_are, .converter = {.alignment = alignment}};
    CcdTicks agreed_from = span.start;

    /* The model's edge for an early one may lie beyond the capture's end. */
    start_stream(&model, span.start - MAX(margin, reach),
                 span.end + last_field.end - last_field.start);
    start_stream(&other, own_start, CCD_TICKS_HORIZON);
    compare_first_levels(pairing, &model, &other, own_start, found);
    for (guint step = 0; found->len <= CCD_LONGEST_LIST; step++) {
        const CcdTicks time = MIN(model.edge.time, other.edge.time);
        const CcdTicks late = other.edge.time - model.edge.time;

        if (step % STEPS_BETWEEN_CHECKS == 0 &&
            !ccd_progress_update(pairing->progress, pairing->fraction, error))
            return FALSE;
        if (time >= span.end - reach)
            break;
        if (are_alike(&model.edge, &other.edge) && late >= -pairing->tolerance - pairing->early &&
            late <= pairing->tolerance + pairing->late) {
            const CcdTicks jump =
                alignment ? 0 : agreement_ahead(&model, &other, time, time - agreed_from - 1);
            ccd_lateness_add(agreeing, late);
            model.own_time += jump;
            other.own_time += jump;
            advance(&model);
            advance(&other);
        } else if (time <= span.start + margin) {
            advance(model.edge.time == time ? &model : &other);
        } else if (pixel_rate) {
            note_pixel_line(pairing, &model, &other, found);
            agreed_from = MIN(model.edge.time, other.edge.time);
        } else {
            const CcdDifference difference = take_difference(pairing, &model, &other);
            g_array_append_val(found, difference);
            agreed_from = MIN(model.edge.time, other.edge.time);
        }
    }
    return TRUE;
}
