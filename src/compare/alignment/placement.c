/* Places a capture on the model's timeline. It takes one captured edge, tries it against each of
 * the model's edges that it could be, and keeps the place where the capture's profile fits best. */
#include "analysis/readout.h"
#include "capture/capture_check.h"
#include "compare/alignment/aligner.h"
#include "compare/alignment/profile.h"

/* With more candidates than this, only those near the timeline's changes are tried, and only near
 * this many of them. That keeps the search of a day-long timeline to seconds. */
#define MAX_PLACES 8192
#define MAX_MOMENTS 512

/* In units of misfit. Fits closer than the first differ only by rounding. The second is small
 * enough that running totals only break ties. */
#define SAME_FIT 1e-6
#define TOTAL_WEIGHT 1e-3

/* A place is looked for a twin among this many before it: the most fields that a frame has. */
#define MAX_TWIN_DISTANCE 8

typedef struct {
    CcdAnchor seed;
    CcdTicks start; /* Where it puts the capture's start */
    CcdTicks rank;  /* Of places that fit as well, the lowest wins */
    CcdAlignedOn landmark;
    double misfit; /* Once it has been tried */
} Place;

typedef struct {
    const CcdAligner *aligner;
    CcdSpan starts; /* Where the capture may start */
    CcdTicks wanted;
    gboolean is_told;
    GArray *places;
    GPtrArray *traces; /* The model's, for each of the aligner's slow signals */
} Search;

/* A kind of edge of one signal, which is the only gate of the taps on either side. */
typedef struct {
    CcdAlignedOn kind;
    CcdIndex signal;
    CcdTaps captured;
    CcdTaps modelled;
} Landmark;

/* The first that starts later than the end of `*found`. A level that sleep holds is no readout. */
static gboolean next_landmark(CcdAlignedOn kind, const CcdTaps *taps, CcdReadout *found)
{
    if (kind == CCD_ALIGNED_ON_READOUT)
        return ccd_taps_next_readout(taps, found->last.time, found);
    if (!ccd_tap_next_action(&taps->gates[0], found->last.time, &found->first))
        return FALSE;
    found->last = found->first;
    return TRUE;
}

static CcdTaps with_only_gate(CcdTaps taps, const CcdTrace *trace, CcdLevel level)
{
    memset(taps.gates, 0, sizeof taps.gates);
    taps.gates[0] = (CcdTap){trace, CCD_LEVEL_BIT(level), NULL};
    return taps;
}

/* Untold, a start before time 0 comes last. */
static void add_place(Search *search, CcdAnchor seed, CcdAlignedOn landmark)
{
    const CcdAligner *const aligner = search->aligner;
    const CcdTicks start =
        seed.model - ccd_aligner_to_model(aligner, seed.capture - aligner->matching->span.start);
    const gboolean too_early = !search->is_told && start < -aligner->line / 2;
    const Place place = {seed, start,
                         ABS(start - search->wanted) + (too_early ? CCD_TICKS_HORIZON : 0),
                         landmark, 0};

    g_array_append_val(search->places, place);
}

/* An assumed edge may be anywhere in its line, so it is the lines that are paired if they show. */
static CcdAnchor by_line(const CcdAligner *aligner, CcdAnchor seed)
{
    const CcdMatch *const sync = aligner->line_sync;
    CcdEdge captured;
    CcdEdge modelled;

    if (sync == NULL || sync->signal == seed.signal)
        return seed;

    const CcdLevel active = sync->definition->active;
    const CcdTicks slack = ccd_aligner_slack(aligner);
    if (ccd_trace_next_arrival(sync->trace, seed.capture + ccd_aligner_to_capture(aligner, slack),
                               active, &captured) &&
        ccd_trace_next_arrival(ccd_aligner_model_trace(aligner, sync), seed.model + slack, active,
                               &modelled) &&
        ABS(ccd_aligner_to_model(aligner, captured.time - seed.capture) -
            (modelled.time - seed.model)) < aligner->line / 2)
        return (CcdAnchor){captured.time, modelled.time, sync->signal};
    return seed;
}

static void add_arrivals(Search *search, const Landmark *landmark, CcdTicks captured, CcdSpan span,
                         guint most)
{
    CcdReadout found = {.last.time = span.start - 1};

    for (guint count = 0;
         count < most && next_landmark(landmark->kind, &landmark->modelled, &found) &&
         found.first.time < span.end;
         count++)
        add_place(
            search,
            by_line(search->aligner, (CcdAnchor){captured, found.first.time, landmark->signal}),
            landmark->kind);
}

/* Of CcdTicks: where a timeline that is too long to search stops repeating itself. */
static GArray *list_moments(const CcdTimeline *timeline)
{
    GArray *const moments = g_array_new(FALSE, TRUE, sizeof(CcdTicks));
    const CcdTicks last = ccd_timeline_last_cycle(timeline).start;

    g_array_set_size(moments, 1);
    g_array_append_val(moments, last);
    for (guint i = 0; i < MIN(ccd_timeline_event_count(timeline), MAX_MOMENTS / 2); i++)
        g_array_append_val(moments, ccd_timeline_outcome(timeline, i)->effective);
    for (guint i = moments->len; i-- > 0;) {
        CcdReadout readout;
        if (ccd_readout_next(timeline, g_array_index(moments, CcdTicks, i), &readout))
            g_array_append_val(moments, readout.first.time);
    }
    return moments;
}

/* Adds a place for each of the model's edges that the capture's first arrival at `level` may be. */
static void add_landmark(Search *search, const CcdMatch *match, CcdLevel level, CcdAlignedOn kind)
{
    const CcdAligner *const aligner = search->aligner;
    const CcdSpan whole = aligner->matching->span;
    CcdReadout first = {.last.time = whole.start};

    if (match == NULL)
        return;

    const CcdTrace *const model = ccd_aligner_model_trace(aligner, match);
    const Landmark landmark = {
        kind, match->signal,
        with_only_gate(ccd_capture_taps(aligner->matching), match->trace, level),
        with_only_gate(ccd_taps_of(aligner->timeline), model, level)};
    if (!next_landmark(kind, &landmark.captured, &first))
        return;

    const CcdTicks captured = first.first.time;
    const CcdTicks before = ccd_aligner_to_model(aligner, captured - whole.start);
    const CcdSpan span = {search->starts.start + before, search->starts.end + before};
    if (search->is_told || ccd_trace_count_arrivals(model, span, level) <= MAX_PLACES) {
        add_arrivals(search, &landmark, captured, span, MAX_PLACES);
        return;
    }

    g_autoptr(GArray) moments = list_moments(aligner->timeline);
    const CcdTicks rest = ccd_aligner_to_model(aligner, whole.end - captured);
    for (guint i = 0; i < moments->len; i++) {
        const CcdTicks moment = g_array_index(moments, CcdTicks, i);
        const CcdSpan field = ccd_timeline_locate(aligner->timeline, moment).field;
        const CcdSpan near = {MAX(field.start - rest, span.start),
                              MIN(2 * field.end - field.start + before, span.end)};
        add_arrivals(search, &landmark, captured, near, 2 * MAX_PLACES / moments->len);
    }
}

static const CcdMatch *quietest_signal(const CcdAligner *aligner)
{
    const CcdMatch *quietest = NULL;
    gint64 fewest = G_MAXINT64;

    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
        const gint64 edges = ccd_trace_count_edges(match->trace, aligner->matching->span);
        if (edges > 0 && edges < fewest && match->definition->group != CCD_GROUP_INPUT) {
            quietest = match;
            fewest = edges;
        }
    }
    return quietest;
}

static void list_places(Search *search)
{
    const CcdAligner *const aligner = search->aligner;
    const CcdMatch *const sync = aligner->field_sync;
    const CcdLevel active = sync != NULL ? sync->definition->active : 0;
    CcdEdge edge;

    /* The start of a field is never assumed, so nothing may outvote it. */
    add_landmark(search, sync, active, CCD_ALIGNED_ON_FIELD_SYNC);
    if (search->places->len > 0)
        return;

    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
        const CcdSignal *const signal = match->definition;
        if (signal->role == CCD_ROLE_READOUT)
            add_landmark(search, match, signal->active, CCD_ALIGNED_ON_READOUT);
    }
    add_landmark(search, sync, !active, CCD_ALIGNED_ON_FIELD_SYNC);

    const CcdMatch *const other =
        aligner->line_sync ? aligner->line_sync : quietest_signal(aligner);
    if (search->places->len == 0 && other != NULL &&
        ccd_trace_next_edge(other->trace, -CCD_TICKS_HORIZON, &edge))
        add_landmark(search, other, edge.after, CCD_ALIGNED_ON_PATTERN);
}

/* Simulations and exports start at time 0 as a rule, where the first sync pulse shows no edge. */
static void add_plain_start(Search *search)
{
    const CcdAligner *const aligner = search->aligner;
    const CcdAnchor plain = {aligner->matching->span.start, search->wanted, CCD_NONE};
    const guint count = search->places->len;
    const Place *const first = count > 0 ? &g_array_index(search->places, Place, 0) : NULL;

    if (first == NULL)
        add_place(search, plain, CCD_ALIGNED_ON_NOTHING);
    else if (aligner->field_sync != NULL && aligner->line_sync != NULL &&
             ccd_trace_level_at(aligner->field_sync->trace, plain.capture) ==
                 aligner->field_sync->definition->active)
        add_place(search, by_line(aligner, plain), CCD_ALIGNED_ON_FIELD_SYNC);
}

static int compare_ranks(gconstpointer a, gconstpointer b)
{
    const Place *const first = a;
    const Place *const second = b;

    return (first->rank > second->rank) - (first->rank < second->rank);
}

static CcdSpan possible_starts(const CcdAligner *aligner, const CcdTicks *start)
{
    const CcdTimeline *const timeline = aligner->timeline;
    const CcdSpan whole = aligner->matching->span;
    const CcdTicks first = ccd_timeline_first_cycle(timeline).start;
    const CcdTicks slack = aligner->line / 2;

    if (start != NULL) {
        const CcdSpan field = ccd_timeline_locate(timeline, *start).field;
        const CcdTicks reach = (field.end - field.start) / 2;
        return (CcdSpan){*start - reach, *start + reach};
    }
    if (ccd_timeline_event_count(timeline) == 0)
        return (CcdSpan){-slack, -first - slack};
    return (CcdSpan){first - ccd_aligner_to_model(aligner, whole.end - whole.start),
                     ccd_timeline_last_cycle(timeline).end - slack};
}

/* A twin in the cycle before time 0 is the same place over again. */
static gboolean is_rival(const Search *search, const Place *best, const Place *last,
                         const Place *place)
{
    const CcdTicks apart = search->aligner->line / 2;

    return !search->is_told && ABS(place->start - best->start) > apart &&
           ABS(place->start - last->start) > apart && place->rank < CCD_TICKS_HORIZON;
}

/* Where the model only repeats itself, a place fits exactly as well as its twin one period before.
 * `repeat` is the last such stretch that was found. NULL for a place that has to be tried. */
static const Place *find_twin(const Search *search, guint index, CcdTicks length, CcdRepeat *repeat)
{
    const CcdTrace *const *const traces = (const CcdTrace *const *)search->traces->pdata;
    const Place *const place = &g_array_index(search->places, Place, index);

    for (int afresh = 0; afresh < 2; afresh++) {
        for (guint back = 1; back <= MIN(index, MAX_TWIN_DISTANCE); back++) {
            const Place *const twin = place - back;
            const CcdTicks period = place->start - twin->start;

            if (afresh && period > 0)
                *repeat = (CcdRepeat){
                    ccd_traces_periodic_span(traces, search->traces->len, place->start, period),
                    period};
            if (period == repeat->period && twin->start > repeat->span.start &&
                place->start + length < repeat->span.end)
                return twin;
        }
    }
    return NULL;
}

gboolean ccd_placement_find(const CcdAligner *aligner, const CcdTicks *start,
                            CcdPlacement *placement, const CcdProgress *progress, GError **error)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(Place));
    g_autoptr(GPtrArray) traces = g_ptr_array_new();
    g_autoptr(CcdProfile) profile = ccd_profile_new(aligner);
    g_autofree CcdTicks *bounds = g_new(CcdTicks, profile->bounds->len);
    Search search = {
        aligner, possible_starts(aligner, start), start ? *start : 0, start != NULL, places,
        traces};
    CcdRepeat repeat = {0};
    double least = G_MAXDOUBLE;

    for (guint i = 0; i < aligner->slow->len; i++)
        g_ptr_array_add(traces,
                        (gpointer)ccd_aligner_model_trace(aligner, aligner->slow->pdata[i]));
    profile->total_weight = TOTAL_WEIGHT;
    list_places(&search);
    add_plain_start(&search);
    g_array_sort(places, compare_ranks);
    for (guint i = 0; i < profile->bounds->len; i++)
        bounds[i] = ccd_aligner_to_model(aligner, g_array_index(profile->bounds, CcdTicks, i) -
                                                      aligner->matching->span.start);

    const Place *best = &g_array_index(places, Place, 0);
    const Place *last = best;
    for (guint i = 0; i < places->len; i++) {
        Place *const place = &g_array_index(places, Place, i);
        const Place *const twin = find_twin(&search, i, bounds[profile->bounds->len - 1], &repeat);
        const double misfit = place->misfit =
            twin != NULL ? twin->misfit
                         : ccd_profile_misfit(profile, aligner->timeline, bounds, place->start,
                                              least + SAME_FIT);

        if (!ccd_progress_update(progress, 0, error))
            return FALSE;
        if (i == 0 || misfit < least - SAME_FIT) {
            least = misfit;
            best = last = place;
            *placement = (CcdPlacement){place->seed, place->landmark, 0, 0};
        } else if (misfit <= least + SAME_FIT && is_rival(&search, best, last, place)) {
            last = place;
            if (placement->rivals++ == 0)
                placement->rival_start = place->start;
        }
    }
    return TRUE;
}
