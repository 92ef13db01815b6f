/* A still picture is an exposure that the mechanical shutter ends, and that is read in the dark. */
#include "analysis/checks/reading.h"

typedef struct {
    CcdProbedSignal probe;
    CcdLevel level; /* Of the trace, while the signal does its job */
} Tap;

typedef struct {
    const CcdRuleCheck *check;
    Tap own; /* The rule's signal */
    Tap shutter;
    CcdTaps exposure;
} Taps;

typedef struct {
    CcdTicks since; /* The readout before, or as far back as can be seen */
    gboolean since_is_known;
    CcdEdge start;
    gboolean start_is_known;
    CcdTicks closing;
    CcdTicks readout;
} Still;

static gboolean connect_tap(const CcdRuleCheck *check, CcdIndex signal, Tap *tap)
{
    const CcdLevelSet levels = ccd_rule_check_connect(
        check, signal, CCD_LEVEL_BIT(check->part->signals[signal].active), &tap->probe);

    tap->level = (CcdLevel)g_bit_nth_lsf(levels, -1);
    return levels != 0;
}

/* Whether a signal with the role can be seen. One is enough. */
static gboolean connect_role(const CcdRuleCheck *check, CcdSignalRole role, Tap *tap)
{
    GPtrArray *const missing = check->reading->missing;
    const guint missing_before = missing->len;

    for (CcdIndex i = 0; i < check->part->signal_count; i++) {
        if (check->part->signals[i].role == role && connect_tap(check, i, tap)) {
            g_ptr_array_set_size(missing, (gint)missing_before);
            return TRUE;
        }
    }
    return FALSE;
}

/* FALSE when the shutter opens again, or the charge is drained, before a readout. */
static gboolean find_still(const Taps *taps, CcdTicks closing, Still *still)
{
    const CcdTrace *const shutter = taps->shutter.probe.trace;
    CcdReadout readout;
    CcdReadout former;
    CcdEdge edge;

    if (!ccd_taps_unfinished_readout(&taps->exposure, closing, &readout) ||
        (ccd_trace_next_edge(shutter, closing, &edge) && edge.time < readout.first.time))
        return FALSE;

    const CcdExposure exposure = ccd_taps_electronic_exposure(&taps->exposure, &readout);
    const gboolean has_former =
        ccd_taps_previous_readout(&taps->exposure, readout.first.time - 1, &former);
    *still = (Still){.since = has_former ? former.last.time : taps->check->waveforms->span.start,
                     .since_is_known = has_former,
                     .start = exposure.start,
                     .start_is_known = exposure.started_by != CCD_BOUND_TIME_ZERO,
                     .closing = closing,
                     .readout = readout.first.time};
    if (ccd_trace_previous_edge(shutter, closing, &edge) &&
        (!still->start_is_known || edge.time > still->start.time)) {
        still->start = edge;
        still->start_is_known = TRUE;
    }
    return still->readout >= closing && (!still->start_is_known || still->start.time < closing);
}

static gint64 pulses_in(const Tap *tap, CcdSpan span)
{
    return span.end > span.start ? ccd_trace_count_arrivals(tap->probe.trace, span, tap->level) : 0;
}

/* Of a value that the start of a capture cuts off, only a pass is certain. */
static void record(const Taps *taps, double value, gboolean whole, CcdTicks time, gboolean assumed)
{
    const CcdRuleCheck *const check = taps->check;

    if (!whole && value < check->limit)
        check->reading->cut_short = TRUE;
    else if (ccd_rule_check_record(check, value, time, &taps->own.probe))
        check->reading->assumed = assumed;
}

static void measure_lead(const Taps *taps, const Still *still)
{
    const CcdWaveforms *const waveforms = taps->check->waveforms;
    const CcdTrace *const trace = taps->own.probe.trace;
    const gboolean assumed = ccd_waveforms_assumes(waveforms, &still->start);
    CcdEdge edge;

    if (!still->start_is_known) {
        taps->check->reading->cut_short = TRUE;
    } else if (ccd_trace_level_at(trace, still->closing - 1) != taps->own.level) {
        record(taps, 0, TRUE, still->start.time, FALSE);
    } else if (ccd_trace_previous_edge(trace, still->closing, &edge)) {
        record(taps, ccd_waveforms_ns(waveforms, still->start.time - edge.time), TRUE, edge.time,
               assumed);
    } else if (waveforms->timeline == NULL) {
        record(taps, ccd_waveforms_ns(waveforms, still->start.time - waveforms->span.start), FALSE,
               waveforms->span.start, FALSE);
    }
}

/* An amount of transfer, however many periods of the vertical sync it takes. */
static void measure_sweep(const Taps *taps, const Still *still)
{
    const CcdRuleCheck *const check = taps->check;
    const gint64 units =
        pulses_in(&taps->own, (CcdSpan){still->closing, still->readout}) / check->rule->transfers;
    CcdEdge last;

    record(taps, (double)units, TRUE, still->closing,
           ccd_trace_previous_departure(taps->own.probe.trace, still->readout + 1, taps->own.level,
                                        &last) &&
               ccd_waveforms_assumes(check->waveforms, &last));
}

static void measure_still(const Taps *taps, const Still *still)
{
    const CcdMeasure measure = taps->check->rule->measure;

    if (measure == CCD_MEASURE_STILL_LEAD)
        measure_lead(taps, still);
    else if (measure == CCD_MEASURE_STILL_SWEEP)
        measure_sweep(taps, still);
    else
        record(taps, (double)pulses_in(&taps->own, (CcdSpan){still->since, still->closing}),
               still->since_is_known || taps->check->waveforms->timeline != NULL,
               still->start_is_known ? still->start.time : still->closing, FALSE);
}

/* A shutter that is closed all along counts as one closing. */
static void measure_uses(const Taps *taps)
{
    const CcdWaveforms *const waveforms = taps->check->waveforms;
    const CcdTrace *const shutter = taps->shutter.probe.trace;
    CcdEdge edge = {.time = waveforms->span.start};

    for (CcdSpan use = {edge.time, edge.time}; use.end < waveforms->span.end;) {
        const gboolean ends = ccd_trace_next_edge(taps->own.probe.trace, use.end, &edge);

        use = (CcdSpan){use.end, ends ? edge.time : CCD_TICKS_HORIZON};
        if (ccd_trace_level_at(taps->own.probe.trace, use.start) != taps->own.level)
            continue;

        const CcdActivity activity = ccd_trace_activity(shutter, use);
        const gint64 closings = (activity.edges + 1 + (activity.first != taps->shutter.level)) / 2;
        record(taps, (double)closings,
               waveforms->timeline != NULL || (ends && use.start > waveforms->span.start),
               use.start, FALSE);
    }
}

static gboolean connect_all(const CcdRuleCheck *check, Taps *taps)
{
    const CcdMeasure measure = check->rule->measure;
    gboolean connected = connect_tap(check, check->rule->signals[0], &taps->own);
    Tap seen;

    connected &= connect_role(check, CCD_ROLE_MECHANICAL_SHUTTER, &taps->shutter);
    if (measure == CCD_MEASURE_STILL_ONLY)
        return connected;
    taps->exposure = ccd_waveforms_taps(check->waveforms, check->part);
    connected &= connect_role(check, CCD_ROLE_READOUT, &seen);
    connected &= connect_role(check, CCD_ROLE_SHUTTER, &seen) || measure != CCD_MEASURE_STILL_LEAD;
    return connected;
}

void ccd_measure_stills(const CcdRuleCheck *check)
{
    Taps taps = {.check = check};
    CcdEdge edge = {.time = check->waveforms->span.start - 1};

    if (!connect_all(check, &taps))
        return;
    if (check->rule->measure == CCD_MEASURE_STILL_ONLY) {
        measure_uses(&taps);
        return;
    }
    while (ccd_trace_next_edge(taps.shutter.probe.trace, edge.time, &edge) &&
           edge.time < check->waveforms->span.end) {
        Still still;
        if (edge.before == taps.shutter.level && find_still(&taps, edge.time, &still))
            measure_still(&taps, &still);
    }
}
