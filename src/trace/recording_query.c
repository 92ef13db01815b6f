/* The queries of trace/trace.h, for a recorded trace. */
#include "trace/recording_private.h"

/* A time among the edges: those before `index` in the run are at that time or earlier. */
typedef struct {
    gsize block;
    guint index;
    CcdEdgeRun run;
} Place;

gsize ccd_recording_block_at(const CcdRecording *recording, CcdTicks time)
{
    gsize low = 0;

    for (gsize high = recording->store->block_count; high - low > 1;) {
        const gsize middle = (low + high) / 2;
        if (recording->store->blocks[middle].first_time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void seek_in_run(Place *place, CcdTicks time)
{
    while (place->index < place->run.count && place->run.times[place->index] <= time)
        place->index++;
}

static void locate(const CcdRecording *recording, CcdTicks time, Place *place)
{
    place->block = ccd_recording_block_at(recording, time);
    place->index = place->run.count = 0;
    place->run.levels[0] = recording->shown[recording->store->first_level];
    if (recording->store->block_count > 0)
        ccd_recording_unpack(recording, place->block, &place->run);
    seek_in_run(place, time);
}

CcdLevel ccd_recording_level_at(const CcdRecording *recording, CcdTicks time)
{
    Place place;

    locate(recording, time, &place);
    return place.run.levels[place.index];
}

/* The edges in the blocks before `block` that arrive at a wanted level. */
static gint64 arrivals_before(const CcdRecording *recording, gsize block, CcdLevelSet wanted)
{
    const CcdEdgeStore *const store = recording->store;
    const gint64 *const arrivals =
        block < store->block_count ? store->blocks[block].earlier_arrivals : store->arrivals;
    gint64 count = 0;

    for (int level = 0; level < CCD_MAX_LEVELS; level++)
        count += (wanted & CCD_LEVEL_BIT(recording->shown[level])) ? arrivals[level] : 0;
    return count;
}

/* The block with arrival number `nth`, counting from 1; past the last block if there is none. */
static gsize block_of_arrival(const CcdRecording *recording, gint64 nth, CcdLevelSet wanted)
{
    gsize low = 0;

    for (gsize high = recording->store->block_count; low < high;) {
        const gsize middle = (low + high) / 2;
        if (arrivals_before(recording, middle + 1, wanted) < nth)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static gboolean describe(const CcdEdgeRun *run, guint index, CcdEdge *edge)
{
    *edge = (CcdEdge){run->times[index], run->levels[index], run->levels[index + 1],
                      ccd_origin_of(CCD_CAUSE_RECORDED)};
    return TRUE;
}

static gboolean first_arrival(const CcdEdgeRun *run, guint from, CcdLevelSet wanted, CcdEdge *edge)
{
    for (guint i = from; i < run->count; i++) {
        if (wanted & CCD_LEVEL_BIT(run->levels[i + 1]))
            return describe(run, i, edge);
    }
    return FALSE;
}

static gboolean last_departure(const CcdEdgeRun *run, guint end, CcdLevelSet wanted, CcdEdge *edge)
{
    for (guint i = end; i-- > 0;) {
        if (wanted & CCD_LEVEL_BIT(run->levels[i]))
            return describe(run, i, edge);
    }
    return FALSE;
}

static gboolean find_after(const CcdRecording *recording, CcdTicks time, CcdLevelSet wanted,
                           CcdEdge *edge)
{
    Place place;

    locate(recording, time, &place);
    if (first_arrival(&place.run, place.index, wanted, edge))
        return TRUE;

    const gint64 passed = arrivals_before(recording, place.block + 1, wanted);
    const gsize block = block_of_arrival(recording, passed + 1, wanted);
    if (block >= recording->store->block_count)
        return FALSE;
    ccd_recording_unpack(recording, block, &place.run);
    return first_arrival(&place.run, 0, wanted, edge);
}

static gboolean find_before(const CcdRecording *recording, CcdTicks time, CcdLevelSet wanted,
                            CcdEdge *edge)
{
    Place place;

    locate(recording, time - 1, &place);
    if (last_departure(&place.run, place.index, wanted, edge))
        return TRUE;
    if (place.block == 0)
        return FALSE;

    /* The departure follows the last arrival, in that block or at the start of the next. With no
     * arrival it can only be the very first edge. */
    const gint64 passed = arrivals_before(recording, place.block, wanted);
    const gsize arrival = block_of_arrival(recording, passed, wanted);
    for (gsize block = MIN(arrival + 2, place.block); block-- > arrival;) {
        ccd_recording_unpack(recording, block, &place.run);
        if (last_departure(&place.run, place.run.count, wanted, edge))
            return TRUE;
    }
    return FALSE;
}

gboolean ccd_recording_find_edge(const CcdRecording *recording, CcdTicks time, CcdLevelSet wanted,
                                 gboolean forward, CcdEdge *edge)
{
    return (forward ? find_after : find_before)(recording, time, wanted, edge);
}

static CcdTicks longest_hold_in_blocks(const CcdEdgeStore *store, gsize first, gsize end)
{
    CcdTicks longest = 0;

    for (first += store->block_count, end += store->block_count; first < end;
         first = (first + 1) / 2, end /= 2) {
        if (first % 2 == 1)
            longest = MAX(longest, store->longest_holds[first]);
        if (end % 2 == 1)
            longest = MAX(longest, store->longest_holds[end - 1]);
    }
    return longest;
}

/* A summary that is being made, edge by edge or many blocks at once. */
typedef struct {
    CcdWaveSummary summary;
    CcdTicks time; /* Of the last edge, or of the start */
} Tally;

static void end_hold(Tally *tally, CcdTicks time)
{
    CcdActivity *const activity = &tally->summary.activity;

    activity->last_hold = time - tally->time;
    activity->longest_hold = MAX(activity->longest_hold, activity->last_hold);
    if (activity->first_hold == 0)
        activity->first_hold = activity->last_hold;
    tally->time = time;
}

static void tally_run(Tally *tally, const CcdEdgeRun *run, guint first, CcdTicks to)
{
    for (guint i = first; i < run->count && run->times[i] < to; i++) {
        end_hold(tally, run->times[i]);
        tally->summary.activity.last = run->levels[i + 1];
        tally->summary.arrivals[run->levels[i + 1]]++;
    }
}

static void tally_blocks(Tally *tally, const CcdRecording *recording, gsize first, gsize end)
{
    CcdActivity *const activity = &tally->summary.activity;
    const CcdTicks longest = longest_hold_in_blocks(recording->store, first, end);
    CcdEdgeRun run;

    end_hold(tally, recording->store->blocks[first].first_time);
    activity->longest_hold = MAX(activity->longest_hold, longest);
    for (CcdLevel level = 0; level < CCD_MAX_LEVELS; level++)
        tally->summary.arrivals[level] += arrivals_before(recording, end, CCD_LEVEL_BIT(level)) -
                                          arrivals_before(recording, first, CCD_LEVEL_BIT(level));
    ccd_recording_unpack(recording, end - 1, &run);
    tally->time = run.times[run.count - 1];
}

CcdWaveSummary ccd_recording_summarise(const CcdRecording *recording, CcdTicks from, CcdTicks to)
{
    const gsize last_block = ccd_recording_block_at(recording, to - 1);
    Tally tally = {.time = from};
    CcdActivity *const activity = &tally.summary.activity;
    Place place;

    locate(recording, from, &place);
    activity->duration = to - from;
    activity->first = activity->last = place.run.levels[place.index];
    tally_run(&tally, &place.run, place.index, to);
    /* A block's longest hold may be the one that leads into it, so that must begin in the span. */
    if (last_block > place.block + 1 && place.index == place.run.count) {
        ccd_recording_unpack(recording, ++place.block, &place.run);
        tally_run(&tally, &place.run, 0, to);
    }
    if (last_block > place.block + 1)
        tally_blocks(&tally, recording, place.block + 1, last_block);
    if (last_block > place.block) {
        ccd_recording_unpack(recording, last_block, &place.run);
        tally_run(&tally, &place.run, 0, to);
    }
    end_hold(&tally, to);

    activity->levels = CCD_LEVEL_BIT(activity->first);
    for (CcdLevel level = 0; level < CCD_MAX_LEVELS; level++) {
        activity->edges += tally.summary.arrivals[level];
        if (tally.summary.arrivals[level] > 0)
            activity->levels |= CCD_LEVEL_BIT(level);
    }
    return tally.summary;
}
