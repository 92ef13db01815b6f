/* Makes a pin's trace from the one or two channels that show it. */
#include "capture/matching.h"

static CcdTrace *wire_trace(const CcdChannel *channel, gboolean inverted)
{
    if (channel == NULL)
        return NULL;
    return inverted ? ccd_recorded_trace_invert(channel->trace, channel->level_count)
                    : ccd_recorded_trace_ref(channel->trace);
}

static double default_volts(const CcdDevice *device, CcdNumber number)
{
    return number.offset +
           (number.parameter == CCD_NONE ? 0 : device->parameters[number.parameter].value);
}

/* Volts that show two of the three levels may show the upper two. Logic levels are far below. */
static gboolean shows_upper_levels(const CcdDevice *device, const CcdMatch *match)
{
    const CcdNumber *const volts = match->definition->volts;

    return match->channel->kind == CCD_CHANNEL_ANALOGUE && !match->inverted &&
           match->channel->thresholds.volts[0] >
               (2 * default_volts(device, volts[1]) + default_volts(device, volts[2])) / 3;
}

static void join_wires(const CcdDevice *device, CcdMatch *match)
{
    static const CcdLevel lower_two[CCD_MAX_LEVELS] = {0, 1, 1};
    static const CcdLevel upper_two[CCD_MAX_LEVELS] = {1, 2, 2};
    g_autoptr(CcdRecordedTrace) first = wire_trace(match->channel, match->inverted);
    g_autoptr(CcdRecordedTrace) highest = wire_trace(match->high_channel, match->high_inverted);
    const gboolean needs_three = match->signal != CCD_NONE && match->definition->level_count > 2;
    const gboolean has_three = first != NULL && match->channel->level_count > 2;

    if (!needs_three && has_three) {
        match->trace = ccd_recorded_trace_map(first, lower_two);
    } else if (!needs_three || has_three) {
        match->trace = g_steal_pointer(&first);
    } else if (first != NULL && highest != NULL) {
        match->trace = ccd_recorded_trace_stack(first, highest);
    } else if (first == NULL || shows_upper_levels(device, match)) {
        match->trace = ccd_recorded_trace_map(first != NULL ? first : highest, upper_two);
        match->seen_as[0] = 1;
    } else {
        match->trace = g_steal_pointer(&first);
        match->seen_as[2] = 1;
    }
}

static void crop(CcdTrace **trace, CcdSpan span)
{
    g_autoptr(CcdRecordedTrace) whole = *trace;
    g_autoptr(CcdEdgeIterator) edges =
        ccd_edge_iterator_new(whole, (CcdSpan){span.start + 1, span.end + 1});
    CcdRecorder *const recorder = ccd_recorder_new();
    CcdTicks time = span.start;
    CcdLevel level = ccd_trace_level_at(whole, time);

    do
        ccd_recorder_add(recorder, time, level);
    while (ccd_edge_iterator_next(edges, &time, &level));
    *trace = ccd_recorder_finish(recorder);
}

void ccd_match_make_trace(CcdMatch *match, const CcdMatching *matching)
{
    const CcdSpan whole = matching->capture->span;

    join_wires(matching->device, match);
    if (matching->span.start > whole.start || matching->span.end < whole.end)
        crop(&match->trace, matching->span);
}
