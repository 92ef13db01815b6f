#include "compare/differences/causes.h"

#include "analysis/exposure.h"
#include "compare/alignment/aligner.h"

#include <math.h>

/* How many of the model's edges are read to see which parameters place them. For a signal that
 * differs it is some seconds' worth. One that agrees only has to show which parameters it shares.
 */
#define MAX_EDGES_READ 200000
#define MAX_AGREEING_EDGES_READ 2000

/* A parameter is to blame if this share of its edges have moved. The rest may agree by chance, or
 * have a fault of their own. */
#define MIN_MOVED_SHARE 0.75

/* A mean lateness within this part of a clock counts as whole clocks. It is the skew of probes. */
#define WHOLE_PER_CLOCK 8

/* A new value is tried for only this many causes, the commonest first. */
#define MAX_VALUES_TRIED 8

/* What the comparison says of one parameter. */
typedef struct {
    gint64 edges;    /* Of the model's that it places */
    gint64 failures; /* Of those that are moved or missing */
    GArray *amounts; /* Of double, for those that are moved */
    CcdTicks usual;  /* Their median */
    gint64 near_usual;
} Evidence;

/* Differences with equal keys have one cause. It has no padding, so it can be compared as bytes. */
typedef struct {
    CcdShared shared;
    CcdDifferenceKind kind;
    gint64 culprit; /* A signal, a parameter or a line, as suits the first two */
    gint64 detail;
} Key;

typedef struct {
    CcdComparison *comparison;
    Evidence *evidence;   /* For each parameter */
    gboolean is_complete; /* Every edge of each signal that differs was read */
    CcdTicks near;        /* Amounts this close are the same */
    const CcdComparedSignal *signals[CCD_MAX_SIGNALS];
    gboolean silent[CCD_MAX_SIGNALS];
    gint64 first_lines[CCD_MAX_SIGNALS]; /* Of each signal's first difference */
    GArray *groups;
    GHashTable *places; /* From a key's bytes to its group's place, plus 1 */
} Grouper;

gboolean ccd_round_to_clocks(const CcdComparison *comparison, const CcdDifference *where,
                             CcdTicks late, CcdTicks *whole)
{
    const CcdAlignment *const alignment = comparison->alignment;
    const CcdTicks clock =
        ccd_timeline_locate(comparison->timeline, where->time).shape->ticks_per_clock;
    const CcdSpan stated = ccd_stated_delay(comparison->timeline, where->signal, clock);
    const CcdTicks near = MAX(clock / WHOLE_PER_CLOCK, alignment ? alignment->resolution / 2 : 0);

    *whole = clock * llround((double)late / (double)clock);
    if (ABS(late - *whole) <= near || stated.end == 0)
        return ABS(late - *whole) <= near;
    late -= (stated.start + stated.end) / 2;
    *whole = clock * llround((double)late / (double)clock);
    return ABS(late - *whole) <= near + (stated.end - stated.start) / 2;
}

/* Counts the edges that each parameter places, and returns how far it read. */
static CcdTicks count_edges(Grouper *grouper, const CcdComparedSignal *signal, CcdTicks end)
{
    static const CcdLevel all_levels[CCD_MAX_LEVELS] = {0, 1, 2};
    const CcdComparison *const comparison = grouper->comparison;
    const CcdAlignment *const alignment = comparison->alignment;
    const CcdLevel *const seen_as =
        alignment ? ccd_matching_signal(alignment->matching, signal->signal)->seen_as : all_levels;
    const CcdTrace *const trace = ccd_timeline_trace(comparison->timeline, signal->signal);
    const int most = signal->difference_count > 0 ? MAX_EDGES_READ : MAX_AGREEING_EDGES_READ;
    CcdEdge edge = {.time = comparison->span.start + comparison->tolerance};

    for (int count = 0; count < most; count++) {
        if (!ccd_next_seen_edge(trace, seen_as, edge.time, &edge) || edge.time > end)
            return end;
        for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
            if (edge.origin.parameters[role] != CCD_NONE)
                grouper->evidence[edge.origin.parameters[role]].edges++;
        }
    }
    grouper->is_complete &= signal->difference_count == 0;
    return edge.time;
}

static void add_evidence(const Grouper *grouper, const CcdDifference *difference)
{
    const double amount = (double)difference->amount;

    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        if (difference->origin.parameters[role] == CCD_NONE)
            continue;

        Evidence *const evidence = &grouper->evidence[difference->origin.parameters[role]];
        evidence->failures++;
        if (evidence->amounts == NULL && difference->kind == CCD_DIFFERENCE_MOVED)
            evidence->amounts = g_array_new(FALSE, FALSE, sizeof(double));
        if (difference->kind == CCD_DIFFERENCE_MOVED)
            g_array_append_val(evidence->amounts, amount);
    }
}

static gboolean has_model_edge(const CcdDifference *difference)
{
    return difference->kind == CCD_DIFFERENCE_MOVED || difference->kind == CCD_DIFFERENCE_MISSING;
}

static void gather_evidence(Grouper *grouper, const CcdDifference *differences, guint count)
{
    const CcdComparison *const comparison = grouper->comparison;
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    CcdTicks read_to[CCD_MAX_SIGNALS] = {0};

    for (guint i = 0; i < count; i++)
        read_to[differences[i].signal] = differences[i].time;
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *const signal = &comparison->signals[i];
        const gboolean is_cut = signal->difference_count > CCD_LONGEST_LIST;
        CcdTicks *const end = &read_to[signal->signal];

        grouper->is_complete &= !is_cut;
        *end = signal->method != CCD_METHOD_EDGES || device->signals[signal->signal].pixel_rate
                   ? -CCD_TICKS_HORIZON
                   : count_edges(grouper, signal,
                                 is_cut ? *end : comparison->span.end - comparison->tolerance - 1);
    }
    for (guint i = 0; i < count; i++) {
        if (has_model_edge(&differences[i]) &&
            differences[i].time <= read_to[differences[i].signal])
            add_evidence(grouper, &differences[i]);
    }
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        Evidence *const evidence = &grouper->evidence[i];
        g_autoptr(GArray) amounts = g_steal_pointer(&evidence->amounts);

        evidence->usual = amounts != NULL ? llround(ccd_median(amounts)) : 0;
        for (guint n = 0; amounts != NULL && n < amounts->len; n++)
            evidence->near_usual += fabs(g_array_index(amounts, double, n) -
                                         (double)evidence->usual) <= (double)grouper->near;
    }
}

static gboolean is_most(gint64 some, gint64 all)
{
    return some > 0 && (double)some >= MIN_MOVED_SHARE * (double)all;
}

/* The widest explanation comes first: a line number moves a whole pattern, a sweep's start moves
 * all its stages, and a clock number moves one edge. A stage's length and a pitch move each copy by
 * another amount. */
static CcdIndex blame_parameter(const Grouper *grouper, const CcdDifference *difference)
{
    static const CcdOriginRole roles[] = {CCD_ORIGIN_LINE, CCD_ORIGIN_START, CCD_ORIGIN_CLOCK,
                                          CCD_ORIGIN_STAGE, CCD_ORIGIN_PITCH};
    const CcdSpan line = ccd_timeline_locate(grouper->comparison->timeline, difference->time).line;

    for (gsize i = 0; has_model_edge(difference) && i < G_N_ELEMENTS(roles); i++) {
        const CcdIndex parameter = difference->origin.parameters[roles[i]];
        if (parameter == CCD_NONE)
            continue;

        const Evidence *const evidence = &grouper->evidence[parameter];
        if (roles[i] == CCD_ORIGIN_STAGE || roles[i] == CCD_ORIGIN_PITCH) {
            if (is_most(evidence->failures, evidence->edges) &&
                !is_most(evidence->near_usual, evidence->edges) && evidence->near_usual > 0 &&
                (difference->kind == CCD_DIFFERENCE_MOVED || roles[i] == CCD_ORIGIN_STAGE))
                return parameter;
        } else if (is_most(evidence->near_usual, evidence->edges) &&
                   (difference->kind == CCD_DIFFERENCE_MISSING ||
                    ABS(difference->amount - evidence->usual) <= grouper->near) &&
                   (roles[i] != CCD_ORIGIN_LINE ||
                    ABS(evidence->usual) > (line.end - line.start) / 2)) {
            return parameter;
        }
    }

    /* With two copies, the pitch moves just the second. */
    const CcdIndex pitch = difference->origin.parameters[CCD_ORIGIN_PITCH];
    if (difference->kind == CCD_DIFFERENCE_MOVED && pitch != CCD_NONE &&
        is_most(grouper->evidence[pitch].near_usual, grouper->evidence[pitch].edges))
        return pitch;
    return CCD_NONE;
}

/* Signals behind one driver are about equally late, and go under the first of them. */
static CcdIndex first_with_delay(const Grouper *grouper, CcdTicks delay)
{
    const CcdComparedSignal *signal = grouper->comparison->signals;

    while (!signal->has_delay || ABS(signal->delay - delay) > grouper->near)
        signal++;
    return signal->signal;
}

static Key key_of(const Grouper *grouper, const CcdDifference *difference)
{
    const CcdComparedSignal *const signal = grouper->signals[difference->signal];
    const CcdDifferenceKind kind = difference->kind;
    const gint64 is_late = difference->amount > 0;
    const CcdIndex parameter = blame_parameter(grouper, difference);
    const CcdOrigin *const origin = &difference->origin;
    CcdTicks whole;

    if (kind == CCD_DIFFERENCE_LINE || kind == CCD_DIFFERENCE_FIELD || kind == CCD_DIFFERENCE_RATE)
        return (Key){CCD_SHARED_KIND, kind, difference->parameter, is_late};
    if (signal->seems_inverted)
        return (Key){.shared = CCD_SHARED_INVERSION};
    if (grouper->silent[difference->signal] && kind != CCD_DIFFERENCE_LEVEL)
        return (Key){.shared = CCD_SHARED_SILENCE};
    if (kind == CCD_DIFFERENCE_MOVED && signal->has_delay &&
        ABS(signal->delay) > grouper->comparison->tolerance / 2 &&
        (parameter == CCD_NONE ||
         !ccd_round_to_clocks(grouper->comparison, difference, signal->delay, &whole)))
        return (Key){CCD_SHARED_DELAY, kind, first_with_delay(grouper, signal->delay), 0};
    if (parameter != CCD_NONE)
        return (Key){.shared = CCD_SHARED_PARAMETER, .culprit = parameter};
    if (kind == CCD_DIFFERENCE_MOVED)
        return (Key){CCD_SHARED_KIND, kind, difference->signal,
                     ((gint64)difference->before * CCD_MAX_LEVELS + difference->after) * 2 +
                         is_late};
    if (kind == CCD_DIFFERENCE_MISSING && origin->cause == CCD_CAUSE_PATTERN &&
        origin->item != CCD_NONE)
        return (Key){CCD_SHARED_KIND, kind, origin->item, -1};
    if (kind == CCD_DIFFERENCE_LEVEL)
        return (Key){CCD_SHARED_KIND, kind, difference->signal, 0};
    /* Signals that first go wrong in the same line and the same way are taken together. */
    return (Key){CCD_SHARED_KIND, kind, grouper->first_lines[difference->signal], is_late};
}

static CcdDifferenceGroup *group_at(const Grouper *grouper, guint place)
{
    return &g_array_index(grouper->groups, CcdDifferenceGroup, place);
}

/* The parameter to look at, where none is surely to blame. A pattern that is missing wherever its
 * line number puts it may be in another line. No clock number moves an edge by whole lines. */
static CcdIndex suspect_parameter(const Grouper *grouper, const CcdDifference *difference)
{
    const CcdIndex number = difference->origin.parameters[CCD_ORIGIN_LINE];
    const CcdSpan line = ccd_timeline_locate(grouper->comparison->timeline, difference->time).line;

    if (difference->kind == CCD_DIFFERENCE_MISSING) {
        if (number != CCD_NONE &&
            is_most(grouper->evidence[number].failures, grouper->evidence[number].edges))
            return number;
        return CCD_NONE;
    }
    if (difference->kind == CCD_DIFFERENCE_MOVED &&
        ABS(difference->amount) > (line.end - line.start) / 2)
        return CCD_NONE;
    return difference->parameter;
}

static guint find_group(const Grouper *grouper, const CcdDifference *difference, Key key)
{
    g_autoptr(GBytes) bytes = g_bytes_new(&key, sizeof key);
    const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(grouper->places, bytes));
    CcdDifferenceGroup group = {.shared = key.shared,
                                .first = *difference,
                                .cause = {.parameter = CCD_NONE, .assumed = TRUE},
                                .last_line = G_MININT64};

    if (known > 0)
        return known - 1;
    if (key.shared == CCD_SHARED_PARAMETER) {
        const Evidence *const evidence = &grouper->evidence[key.culprit];
        group.cause.parameter = (CcdIndex)key.culprit;
        group.always = grouper->is_complete && evidence->failures >= evidence->edges;
    } else if (key.shared == CCD_SHARED_KIND) {
        group.cause.parameter = suspect_parameter(grouper, difference);
    }
    g_array_append_val(grouper->groups, group);
    g_hash_table_insert(grouper->places, g_steal_pointer(&bytes),
                        GUINT_TO_POINTER(grouper->groups->len));
    return grouper->groups->len - 1;
}

static void join(const Grouper *grouper, CcdDifference *difference, guint place)
{
    CcdDifferenceGroup *const group = group_at(grouper, place);
    const gint64 line =
        ccd_timeline_locate(grouper->comparison->timeline, difference->time).total_lines;

    difference->cause = place;
    group->cause.count++;
    group->cause.signals |= CCD_SIGNAL_BIT(difference->signal);
    if (group->first.kind == CCD_DIFFERENCE_MISSING && difference->kind == CCD_DIFFERENCE_MOVED)
        *group = (CcdDifferenceGroup){.shared = group->shared,
                                      .first = *difference,
                                      .cause = group->cause,
                                      .always = group->always,
                                      .last_line = G_MININT64};
    if (difference->kind != group->first.kind)
        return;
    group->cause.assumed &= difference->assumed;
    if (group->shared == CCD_SHARED_KIND &&
        suspect_parameter(grouper, difference) != group->cause.parameter)
        group->cause.parameter = CCD_NONE;
    group->mixed_edges |=
        difference->before != group->first.before || difference->after != group->first.after;
    group->lines += line != group->last_line;
    group->last_line = line;
    ccd_lateness_add(&group->amounts, difference->amount);
}

/* An edge that has moved across either end of the capture seems to be missing or extra, or gives a
 * wrong first level. A stage of the wrong length gains and loses edges all through its sweep.
 * Returns the group that such a difference belongs to, or else the number of groups. */
static guint find_host(const Grouper *grouper, const CcdDifference *difference)
{
    const CcdSpan span = grouper->comparison->span;
    const CcdTicks from_end = MIN(difference->time - span.start, span.end - difference->time);
    CcdEdge beside = {.origin = ccd_origin_of(CCD_CAUSE_RASTER)};
    guint place = 0;

    ccd_trace_previous_edge(ccd_timeline_trace(grouper->comparison->timeline, difference->signal),
                            difference->time, &beside);
    for (; place < grouper->groups->len; place++) {
        const CcdDifferenceGroup *const group = group_at(grouper, place);
        const CcdTicks reach = MAX(-group->amounts.min, group->amounts.max) + grouper->near;

        if ((group->shared == CCD_SHARED_KIND && group->first.kind != CCD_DIFFERENCE_LINE) ||
            !(group->cause.signals & CCD_SIGNAL_BIT(difference->signal)))
            continue;
        if (from_end <= reach ||
            (group->shared == CCD_SHARED_PARAMETER &&
             group->cause.parameter == beside.origin.parameters[CCD_ORIGIN_STAGE]))
            break;
    }
    return place;
}

static void form_groups(const Grouper *grouper, CcdDifference *differences, guint count)
{
    g_autoptr(GPtrArray) later = g_ptr_array_new();

    for (CcdDifference *difference = differences; difference < differences + count; difference++) {
        const Key key = key_of(grouper, difference);
        if (key.shared == CCD_SHARED_KIND &&
            (key.kind == CCD_DIFFERENCE_MISSING || key.kind == CCD_DIFFERENCE_EXTRA ||
             key.kind == CCD_DIFFERENCE_LEVEL))
            g_ptr_array_add(later, difference);
        else
            join(grouper, difference, find_group(grouper, difference, key));
    }
    for (guint i = 0; i < later->len; i++) {
        CcdDifference *const difference = later->pdata[i];
        const guint host = find_host(grouper, difference);
        join(grouper, difference,
             host < grouper->groups->len
                 ? host
                 : find_group(grouper, difference, key_of(grouper, difference)));
    }
}

static int compare_counts(gconstpointer a, gconstpointer b)
{
    const guint first = (*(const CcdDifferenceGroup *const *)a)->cause.count;
    const guint second = (*(const CcdDifferenceGroup *const *)b)->cause.count;

    return (first < second) - (first > second);
}

static void list_causes(const Grouper *grouper, const CcdSetup *setup, CcdDifference *differences,
                        guint count)
{
    CcdComparison *const comparison = grouper->comparison;
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    g_autofree guint *ranks = g_new(guint, grouper->groups->len);

    for (guint i = 0; i < grouper->groups->len; i++)
        g_ptr_array_add(order, group_at(grouper, i));
    g_ptr_array_sort(order, compare_counts);
    comparison->cause_count = order->len;
    comparison->causes = g_new(CcdRootCause, order->len);
    for (guint i = 0; i < order->len; i++) {
        CcdDifferenceGroup *const group = order->pdata[i];
        ccd_group_describe(group, comparison, i < MAX_VALUES_TRIED ? setup : NULL);
        comparison->causes[i] = group->cause;
        ranks[group - group_at(grouper, 0)] = i;
    }
    for (guint i = 0; i < count; i++)
        differences[i].cause = ranks[differences[i].cause];
}

void ccd_causes_find(CcdComparison *comparison, const CcdSetup *setup, GArray *differences)
{
    if (differences->len == 0)
        return;

    const CcdAlignment *const alignment = comparison->alignment;
    CcdDifference *const all = &g_array_index(differences, CcdDifference, 0);
    g_autofree Evidence *evidence =
        g_new0(Evidence, (gsize)ccd_timeline_device(comparison->timeline)->parameter_count);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(CcdDifferenceGroup));
    g_autoptr(GHashTable) places =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Grouper grouper = {.comparison = comparison,
                       .evidence = evidence,
                       .is_complete = TRUE,
                       .near = alignment != NULL ? alignment->tolerance : 0,
                       .groups = groups,
                       .places = places};

    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdIndex signal = comparison->signals[i].signal;
        grouper.signals[signal] = &comparison->signals[i];
        grouper.silent[signal] =
            alignment != NULL &&
            ccd_trace_count_edges(ccd_matching_signal(alignment->matching, signal)->trace,
                                  alignment->matching->span) == 0;
    }
    for (guint i = differences->len; i-- > 0;)
        grouper.first_lines[all[i].signal] =
            ccd_timeline_locate(comparison->timeline, all[i].time).total_lines;
    gather_evidence(&grouper, all, differences->len);
    form_groups(&grouper, all, differences->len);
    list_causes(&grouper, setup, all, differences->len);
}
