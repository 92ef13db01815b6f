/* Recorded traces made from other recorded traces. */
#include "trace/recording_private.h"

static const CcdSpan all_time = {1 - CCD_TICKS_HORIZON, CCD_TICKS_HORIZON};

static CcdTrace *copy_mapped(const CcdTrace *trace, const CcdLevel *levels)
{
    g_autoptr(CcdEdgeIterator) edges = ccd_edge_iterator_new(trace, all_time);
    CcdRecorder *const recorder = ccd_recorder_new();
    CcdTicks time = all_time.start;
    CcdLevel level = ccd_trace_level_at(trace, time);

    do
        ccd_recorder_add(recorder, time, levels[level]);
    while (ccd_edge_iterator_next(edges, &time, &level));
    return ccd_recorder_finish(recorder);
}

CcdTrace *ccd_recorded_trace_map(const CcdTrace *trace, const CcdLevel levels[CCD_MAX_LEVELS])
{
    if (levels[0] == levels[1] || levels[0] == levels[2] || levels[1] == levels[2])
        return copy_mapped(trace, levels);

    const CcdRecording *const source = ccd_trace_recording(trace);
    CcdRecording *const mapped = g_atomic_rc_box_new0(CcdRecording);
    mapped->store = g_atomic_rc_box_acquire(source->store);
    for (int level = 0; level < CCD_MAX_LEVELS; level++)
        mapped->shown[level] = levels[source->shown[level]];
    return &mapped->trace;
}

CcdTrace *ccd_recorded_trace_invert(const CcdTrace *trace, int level_count)
{
    static const CcdLevel of_two[] = {1, 0, 2};
    static const CcdLevel of_three[] = {2, 1, 0};

    return ccd_recorded_trace_map(trace, level_count > 2 ? of_three : of_two);
}

CcdTrace *ccd_recorded_trace_stack(const CcdTrace *above_lowest, const CcdTrace *highest)
{
    g_autoptr(CcdEdgeIterator) lower_edges = ccd_edge_iterator_new(above_lowest, all_time);
    g_autoptr(CcdEdgeIterator) upper_edges = ccd_edge_iterator_new(highest, all_time);
    CcdEdgeIterator *const edges[] = {lower_edges, upper_edges};
    CcdTicks times[] = {all_time.start, all_time.start};
    CcdLevel next[] = {ccd_trace_level_at(above_lowest, times[0]),
                       ccd_trace_level_at(highest, times[1])};
    CcdLevel now[] = {0, 0};
    CcdRecorder *const recorder = ccd_recorder_new();

    while (MIN(times[0], times[1]) < all_time.end) {
        const int side = times[1] < times[0];
        now[side] = next[side];
        ccd_recorder_add(recorder, times[side], now[1] > 0 ? 2 : now[0] > 0);
        if (!ccd_edge_iterator_next(edges[side], &times[side], &next[side]))
            times[side] = all_time.end;
    }
    return ccd_recorder_finish(recorder);
}
