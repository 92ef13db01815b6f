#include "compare/alignment/profile.h"

/* Windows are cut at this many changes within this many lines. More would only slow the search. */
#define MAX_CHANGES 256
#define MAX_LINES 200000

/* However few the changes, there are about this many windows. */
#define EVEN_WINDOWS 16

/* The lines of a sweep differ by an edge or two. A count has changed when it is off by more than
 * this share. */
#define CHANGED_SHARE 0.25

/* In units of misfit. The field sync is never assumed, so it outweighs all other signals. A wrong
 * level between right counts is weaker evidence than a wrong count. */
#define SYNC_WEIGHT 16
#define HELD_LEVEL_MISFIT 0.25

/* Lines are cut this part of a line before their ends, where least happens. */
#define CUT_PER_LINE 8

static GArray *list_tallies(const CcdAligner *aligner)
{
    GArray *const tallies = g_array_new(FALSE, FALSE, sizeof(CcdTally));

    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
        const CcdSignal *const signal = match->definition;
        const CcdTally edges = {match, TRUE, signal->active,
                                match == aligner->field_sync ? SYNC_WEIGHT : 1};
        const CcdTally lowest = {match, FALSE, 0, 1};
        const CcdTally highest = {match, FALSE, 2, 1};

        if (signal->level_count == 2)
            g_array_append_val(tallies, edges);
        if (signal->level_count > 2 && match->seen_as[0] != match->seen_as[1])
            g_array_append_val(tallies, lowest);
        if (signal->level_count > 2 && match->seen_as[2] != match->seen_as[1])
            g_array_append_val(tallies, highest);
    }
    return tallies;
}

gint64 ccd_tally_count(const CcdTally *tally, const CcdTrace *trace, CcdSpan span)
{
    if (span.end <= span.start)
        return 0;
    return tally->all_edges ? ccd_trace_count_edges(trace, span)
                            : ccd_trace_count_arrivals(trace, span, tally->level);
}

static CcdTicks next_cut(const CcdAligner *aligner, CcdTicks cut)
{
    const CcdTicks line = MAX(ccd_aligner_to_capture(aligner, aligner->line), 1);
    const CcdTicks early = line / CUT_PER_LINE;
    CcdEdge edge;

    if (aligner->line_sync != NULL &&
        ccd_trace_next_arrival(aligner->line_sync->trace, cut + early + early / 2,
                               aligner->line_sync->definition->active, &edge) &&
        edge.time - cut < 2 * line)
        return edge.time - early;
    return cut + line;
}

/* Counts one tally in line after line. */
typedef struct {
    CcdEdgeIterator *edges;
    CcdTicks time; /* Of the first edge that is not counted yet, which goes to `level` */
    CcdLevel level;
    gint64 count; /* In the last line */
} Counter;

static void clear_counter(gpointer counter)
{
    ccd_edge_iterator_free(((Counter *)counter)->edges);
}

static void step(Counter *counter)
{
    if (!ccd_edge_iterator_next(counter->edges, &counter->time, &counter->level))
        counter->time = CCD_TICKS_HORIZON;
}

static GArray *start_counters(const CcdProfile *profile, CcdTicks start)
{
    GArray *const counters = g_array_new(FALSE, FALSE, sizeof(Counter));

    g_array_set_clear_func(counters, clear_counter);
    for (guint i = 0; i < profile->tallies->len; i++) {
        Counter counter = {.edges = ccd_edge_iterator_new(
                               g_array_index(profile->tallies, CcdTally, i).match->trace,
                               (CcdSpan){start, CCD_TICKS_HORIZON})};
        step(&counter);
        g_array_append_val(counters, counter);
    }
    return counters;
}

/* Counts on to `end`, and tells whether that line is unlike the one before. */
static gboolean recount(const CcdProfile *profile, GArray *counters, CcdTicks end)
{
    gboolean changed = FALSE;

    for (guint i = 0; i < counters->len; i++) {
        const CcdTally *const tally = &g_array_index(profile->tallies, CcdTally, i);
        Counter *const counter = &g_array_index(counters, Counter, i);
        gint64 count = 0;

        for (; counter->time < end; step(counter))
            count += tally->all_edges || counter->level == tally->level;
        changed |= (double)ABS(count - counter->count) >
                   CHANGED_SHARE * (double)MAX(count, counter->count);
        counter->count = count;
    }
    return changed;
}

static void cut_windows(const CcdAligner *aligner, CcdProfile *profile)
{
    const CcdSpan whole = aligner->matching->span;
    /* An edge at either end may have been caught or not. */
    const CcdTicks margin =
        MIN(ccd_aligner_to_capture(aligner, 2 * ccd_aligner_tolerance(aligner)) + 1,
            (whole.end - whole.start) / 4);
    const CcdSpan span = {whole.start + margin, whole.end - margin};
    CcdTicks last = span.start;
    CcdTicks cut = next_cut(aligner, span.start);
    g_autoptr(GArray) counters = start_counters(profile, cut);

    g_array_append_val(profile->bounds, span.start);
    for (guint lines = 0; cut < span.end && lines < MAX_LINES; lines++) {
        const CcdSpan line = {cut, next_cut(aligner, cut)};
        if ((profile->bounds->len < MAX_CHANGES && recount(profile, counters, line.end)) ||
            cut - last > (span.end - span.start) / EVEN_WINDOWS) {
            g_array_append_val(profile->bounds, cut);
            last = cut;
        }
        cut = line.end;
    }
    g_array_append_val(profile->bounds, span.end);
}

CcdProfile *ccd_profile_new(const CcdAligner *aligner)
{
    CcdProfile *const profile = g_new0(CcdProfile, 1);

    profile->tallies = list_tallies(aligner);
    profile->bounds = g_array_new(FALSE, FALSE, sizeof(CcdTicks));
    cut_windows(aligner, profile);

    const CcdTicks *const bounds = &g_array_index(profile->bounds, CcdTicks, 0);
    CcdTallied *seen = profile->seen =
        g_new(CcdTallied, (gsize)profile->bounds->len * profile->tallies->len + 1);
    for (guint window = 0; window + 1 < profile->bounds->len; window++) {
        for (guint i = 0; i < profile->tallies->len; i++) {
            const CcdTally *const tally = &g_array_index(profile->tallies, CcdTally, i);
            const CcdTrace *const trace = tally->match->trace;
            *seen++ = (CcdTallied){
                ccd_tally_count(tally, trace, (CcdSpan){bounds[window], bounds[window + 1]}),
                ccd_trace_level_at(trace, bounds[window])};
        }
    }
    return profile;
}

void ccd_profile_free(CcdProfile *profile)
{
    g_array_unref(profile->tallies);
    g_array_unref(profile->bounds);
    g_free(profile->seen);
    g_free(profile);
}

double ccd_profile_misfit(const CcdProfile *profile, const CcdTimeline *timeline,
                          const CcdTicks *bounds, CcdTicks shift, double enough)
{
    const CcdTallied *seen = profile->seen;
    g_autofree gint64 *surplus = g_new0(gint64, profile->tallies->len + 1);
    double misfit = 0;

    for (guint window = 0; window + 1 < profile->bounds->len && misfit <= enough; window++) {
        const CcdSpan span = {bounds[window] + shift, bounds[window + 1] + shift};

        for (guint i = 0; i < profile->tallies->len; i++, seen++) {
            const CcdTally *const tally = &g_array_index(profile->tallies, CcdTally, i);
            const CcdMatch *const match = tally->match;
            const CcdTrace *const trace = ccd_timeline_trace(timeline, match->signal);
            const gint64 count = ccd_tally_count(tally, trace, span);

            surplus[i] += count - seen->count;
            misfit += surplus[i] != 0 ? profile->total_weight : 0;
            if (count != seen->count)
                misfit += tally->weight * (double)ABS(count - seen->count) /
                          (double)(count + seen->count);
            else if (window > 0 &&
                     match->seen_as[ccd_trace_level_at(trace, span.start)] != seen->level)
                misfit += HELD_LEVEL_MISFIT;
        }
    }
    return misfit;
}
