#include "analysis/edit/signal_change.h"

#include "analysis/edit/setting_text.h"
#include "trace/trace_mismatch.h"

/* One signal, before and after. */
typedef struct {
    const CcdTimeline *timelines[2];
    const CcdTrace *traces[2];
    const CcdSignal *signal;
    CcdSpan cycle; /* Whole turns of both */
} Pair;

static CcdTicks cycle_ticks(const CcdTimeline *timeline)
{
    return -ccd_timeline_first_cycle(timeline).start;
}

static gboolean is_assumed(const Pair *pair, int side, CcdOrigin origin)
{
    return ccd_parameters_origin_basis(ccd_timeline_parameters(pair->timelines[side]), &origin) ==
           CCD_BASIS_ASSUMED;
}

/* Whether an assumption places the next edge from `time` on, on either side. */
static gboolean edges_are_assumed(const Pair *pair, CcdTicks time)
{
    CcdEdge edge;

    for (int side = 0; side < 2; side++) {
        if (ccd_trace_next_edge(pair->traces[side], time - 1, &edge) &&
            is_assumed(pair, side, edge.origin))
            return TRUE;
    }
    return FALSE;
}

/* An edge that keeps its parameters moves by a known amount, wherever they have put it. */
static gboolean move_is_assumed(const Pair *pair, const CcdEdge edges[2])
{
    CcdOrigin origins[] = {edges[0].origin, edges[1].origin};

    /* A parameter that was itself edited moves it by just what was typed. */
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        const CcdIndex index = origins[1].parameters[role];
        if (index != CCD_NONE &&
            ccd_parameters_value(ccd_timeline_parameters(pair->timelines[0]), index) !=
                ccd_parameters_value(ccd_timeline_parameters(pair->timelines[1]), index))
            return FALSE;
    }
    if (origins[0].parameters[CCD_ORIGIN_CLOCK] == origins[1].parameters[CCD_ORIGIN_CLOCK]) {
        for (int side = 0; side < 2; side++) {
            origins[side].parameters[CCD_ORIGIN_CLOCK] = CCD_NONE;
            origins[side].item = CCD_NONE;
        }
    }
    return is_assumed(pair, 0, origins[0]) || is_assumed(pair, 1, origins[1]);
}

static gboolean relation_holds(const Pair *pair, CcdTraceRelation relation)
{
    return ccd_trace_first_mismatch(pair->traces[0], pair->traces[1], relation, pair->cycle) ==
           pair->cycle.end;
}

/* The first edge that only one side has, and the other side's next edge if that goes the same way.
 * Levels that already differ at `time` parted at the last edge before it. */
static gboolean pair_edges(const Pair *pair, CcdTicks time, CcdEdge edges[2])
{
    if (!ccd_trace_previous_edge(pair->traces[0], time + 1, &edges[0]) ||
        !ccd_trace_previous_edge(pair->traces[1], time + 1, &edges[1]))
        return FALSE;

    const int late = edges[0].time > edges[1].time;
    return ccd_trace_next_edge(pair->traces[late], time, &edges[late]) &&
           edges[0].before == edges[1].before && edges[0].after == edges[1].after;
}

static gboolean find_move(const Pair *pair, CcdSignalChange *change)
{
    CcdEdge edges[2];
    CcdTicks time = change->time;

    /* A square wave that is half a turn late has no edge of its own where it first differs. */
    if (!pair_edges(pair, time, edges) &&
        !(pair->signal->pixel_rate && ccd_trace_next_edge(pair->traces[0], time, &edges[0]) &&
          ccd_trace_next_arrival(pair->traces[1], edges[0].time, edges[0].after, &edges[1])))
        return FALSE;

    /* Half a turn earlier is the same as half a turn later, and phases count as delays. */
    change->amount = edges[1].time - edges[0].time;
    if (change->amount < 0 && relation_holds(pair, (CcdTraceRelation){.delay = -change->amount}))
        change->amount = -change->amount;
    if (relation_holds(pair, (CcdTraceRelation){.delay = change->amount}))
        change->kind = CCD_SIGNAL_DELAYED;
    else if (pair_edges(pair, time, edges))
        change->kind =
            edges[0].after > edges[0].before ? CCD_SIGNAL_RISE_MOVED : CCD_SIGNAL_FALL_MOVED;
    else
        return FALSE;
    change->assumed = move_is_assumed(pair, edges);
    return TRUE;
}

static gboolean find_shutter_count(const Pair *pair, CcdSignalChange *change)
{
    gint64 counts[2][2];

    if (pair->signal->role != CCD_ROLE_SHUTTER)
        return FALSE;
    for (int side = 0; side < 2; side++)
        ccd_count_shutter_pulses(pair->timelines[side], change->signal, counts[side]);
    change->amount = counts[1][0] - counts[0][0];
    if (change->amount == 0 || change->amount != counts[1][1] - counts[0][1])
        return FALSE;
    change->kind = CCD_SIGNAL_SHUTTER_COUNT;
    change->assumed = ccd_shutter_count_is_cut(pair->timelines[0]) ||
                      ccd_shutter_count_is_cut(pair->timelines[1]);
    return TRUE;
}

/* In the middle of the cycle's first line, where no blanking stops a clock; or 0. */
static CcdTicks clock_period(const Pair *pair, int side)
{
    const CcdSpan line = ccd_raster_locate(ccd_timeline_raster(pair->timelines[side]), 0).line;
    CcdEdge first;
    CcdEdge second;

    if (!ccd_trace_next_arrival(pair->traces[side], line.end / 2, 1, &first) ||
        !ccd_trace_next_arrival(pair->traces[side], first.time, 1, &second) ||
        second.time > line.end)
        return 0;
    return second.time - first.time;
}

static gboolean find_period(const Pair *pair, CcdSignalChange *change)
{
    const CcdTicks before = pair->signal->pixel_rate ? clock_period(pair, 0) : 0;

    change->kind = CCD_SIGNAL_PERIOD;
    change->amount = before > 0 ? clock_period(pair, 1) : 0;
    return change->amount > 0 && change->amount != before;
}

static void find_reshaping(const Pair *pair, gint64 extra_edges, CcdSignalChange *change)
{
    const gboolean inverted = extra_edges == 0 && pair->signal->level_count == 2 &&
                              relation_holds(pair, (CcdTraceRelation){.inverted = TRUE});

    if (extra_edges == 0 && find_move(pair, change) &&
        (change->kind == CCD_SIGNAL_DELAYED || !inverted))
        return;
    change->kind = inverted ? CCD_SIGNAL_INVERTED
                            : (extra_edges != 0 ? CCD_SIGNAL_COUNT : CCD_SIGNAL_RESHAPED);
    change->amount = extra_edges / 2;
    change->assumed = !inverted && edges_are_assumed(pair, change->time);
}

static void classify(const Pair *pair, CcdSignalChangeKind last, CcdSignalChange *change)
{
    const gint64 before = ccd_trace_count_edges(pair->traces[0], pair->cycle);
    const gint64 after = ccd_trace_count_edges(pair->traces[1], pair->cycle);
    const int still = after == 0;
    const CcdIndex forcing = ccd_trace_forcing_at(pair->traces[still], 0);
    const gboolean state_is_assumed =
        forcing != CCD_NONE &&
        ccd_timeline_device(pair->timelines[0])->states[forcing].basis == CCD_BASIS_ASSUMED;

    /* Of the shutter a count tells most, unless a power state has parked the pin. */
    if (last >= CCD_SIGNAL_SHUTTER_COUNT && forcing == CCD_NONE && find_shutter_count(pair, change))
        return;
    if (before == 0 && after == 0) {
        change->kind = CCD_SIGNAL_HELD;
        change->amount = ccd_trace_level_at(pair->traces[1], 0);
        change->assumed = state_is_assumed;
    } else if (before == 0 || after == 0) {
        change->kind = after == 0 ? CCD_SIGNAL_STOPS : CCD_SIGNAL_STARTS;
        change->amount = 0;
        change->assumed = state_is_assumed;
    } else if (last < CCD_SIGNAL_RESHAPED) {
        change->kind = CCD_SIGNAL_RESHAPED;
    } else if (!find_period(pair, change)) {
        find_reshaping(pair, after - before, change);
    }
}

/* Clamps and flags only follow what the drive does, so they come last. */
static gint rank_of(const CcdDevice *device, const CcdSignalChange *change)
{
    const gboolean follows = device->signals[change->signal].group == CCD_GROUP_CLAMP;

    return (gint)change->kind + (follows ? CCD_SIGNAL_RESHAPED + 1 : 0);
}

static gint by_rank(gconstpointer first, gconstpointer second, gpointer device)
{
    return rank_of(device, first) - rank_of(device, second);
}

GArray *ccd_signal_changes_find(const CcdTimeline *before, const CcdTimeline *after,
                                CcdSignalChangeKind last)
{
    const CcdDevice *const device = ccd_timeline_device(after);
    const CcdSpan cycle = {0, MAX(cycle_ticks(before), cycle_ticks(after))};
    /* Two cycles that agree for as long as both together agree for ever. */
    const CcdSpan searched = {0, cycle_ticks(before) + cycle_ticks(after)};
    GArray *const changes = g_array_new(FALSE, FALSE, sizeof(CcdSignalChange));

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const Pair pair = {{before, after},
                           {ccd_timeline_trace(before, i), ccd_timeline_trace(after, i)},
                           &device->signals[i],
                           cycle};
        CcdSignalChange change = {
            .signal = i,
            .fields = ccd_raster_locate(ccd_timeline_raster(after), cycle.end).point.field,
            .time = ccd_trace_first_mismatch(pair.traces[0], pair.traces[1], (CcdTraceRelation){0},
                                             searched),
        };
        if (change.time == searched.end)
            continue;
        classify(&pair, last, &change);
        if (change.kind <= last)
            g_array_append_val(changes, change);
    }
    g_array_sort_with_data(changes, by_rank, (gpointer)device);
    return changes;
}
