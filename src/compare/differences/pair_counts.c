#include "analysis/exposure.h"
#include "compare/alignment/aligner.h"
#include "compare/differences/pairing.h"

#define LINES_BETWEEN_CHECKS 256

/* The lag is a running mean over about this many lines, which smooths the jitter of sampling. */
#define PHASE_MEMORY_LINES 8

/* A signal that is running shows two pulses within this many of its periods. A period counts as at
 * least a clock. So much is also left out at the capture's end, where a pulse may be cut short. */
#define RUNNING_PERIODS 8

/* Where a line's pulses are parted from the last line's. */
typedef struct {
    CcdTicks model;
    CcdTicks capture;
} Cut;

typedef struct {
    const CcdPairing *pairing;
    const CcdTrace *model;
    CcdTicks period; /* Of the signal, or of the clock if that is longer */
    gboolean has_lag;
    CcdTicks lag; /* Of the captured pulses behind the model's, as it has been so far */
} Counter;

/* A cut through a pulse's edge would give the pulse to either line by chance. So each side is cut
 * just before one of its own, however far its phase is from the other's. */
static Cut cut_at(Counter *counter, CcdTicks line_start, CcdTicks clock)
{
    const CcdAlignment *const alignment = counter->pairing->alignment;
    CcdEdge first;
    CcdEdge second;
    CcdEdge before;
    CcdTicks captured;

    if (!ccd_trace_next_arrival(counter->model, line_start - 1, 1, &first) ||
        !ccd_trace_next_arrival(counter->model, first.time, 1, &second) ||
        second.time - line_start > RUNNING_PERIODS * counter->period)
        return (Cut){line_start - clock / 2,
                     ccd_alignment_to_capture(alignment, line_start) +
                         ccd_ticks_times(counter->lag - clock / 2, 1 / alignment->rate)};

    const CcdTicks half = (second.time - first.time) / 2;
    const CcdTicks expected = ccd_alignment_to_capture(alignment, first.time);
    if (ccd_nearest_arrival(counter->pairing->other,
                            expected + ccd_ticks_times(counter->lag, 1 / alignment->rate), 1,
                            ccd_ticks_times(half, 1 / alignment->rate) + 1, &captured)) {
        const CcdTicks lag = ccd_ticks_times(captured - expected, alignment->rate);
        counter->lag += (lag - counter->lag) / (counter->has_lag ? PHASE_MEMORY_LINES : 1);
        counter->has_lag = TRUE;
        return (Cut){first.time, captured};
    }

    /* That pulse is lost. A divided clock may have ended the last line with a short period. */
    const CcdTicks back = ccd_trace_previous_edge(counter->model, first.time, &before)
                              ? MIN(half, first.time - before.time)
                              : half;
    return (Cut){first.time, expected + ccd_ticks_times(counter->lag - back, 1 / alignment->rate)};
}

gboolean ccd_pairing_note_count(const CcdPairing *pairing, CcdSpan line, gint64 expected,
                                gint64 counted, GArray *found)
{
    const CcdDevice *const device = ccd_timeline_device(pairing->timeline);
    CcdDifference difference = {.kind = CCD_DIFFERENCE_COUNT,
                                .signal = pairing->signal,
                                .time = MAX(line.start, pairing->span.start),
                                .span = line,
                                .amount = counted - expected,
                                .expected = expected,
                                .parameter = CCD_NONE};

    if (counted == expected)
        return FALSE;

    /* A count rests on where the pulses stop and start again, and not on their phase. */
    for (const CcdPattern *pattern = device->patterns;
         pattern < device->patterns + device->pattern_count; pattern++) {
        for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
            CcdOrigin origin = ccd_origin_of(CCD_CAUSE_PATTERN);
            origin.parameters[CCD_ORIGIN_CLOCK] = pattern->pulses[i].to.parameter;
            origin.parameters[CCD_ORIGIN_START] = pattern->pulses[i].from.parameter;
            if (pattern->pulses[i].signal == pairing->signal)
                ccd_difference_blame(&difference, pairing->timeline, &origin);
        }
    }
    difference.parameter = CCD_NONE;
    g_array_append_val(found, difference);
    return TRUE;
}

/* Lines in which neither side has an edge need no counting. */
static CcdTicks next_activity(const Counter *counter, Cut from)
{
    const CcdPairing *const pairing = counter->pairing;
    CcdTicks time = pairing->span.end;
    CcdEdge edge;

    if (ccd_trace_next_edge(counter->model, from.model - 1, &edge))
        time = MIN(time, edge.time);
    if (ccd_trace_next_edge(pairing->other, from.capture - 1, &edge))
        time = MIN(time, ccd_alignment_to_model(pairing->alignment, edge.time));
    return time;
}

static void count_between(const Counter *counter, CcdSpan line, Cut from, Cut to, GArray *found)
{
    const CcdSpan model = {from.model, MAX(from.model, to.model)};
    const CcdSpan capture = {from.capture, MAX(from.capture, to.capture)};

    ccd_pairing_note_count(counter->pairing, line,
                           ccd_trace_count_arrivals(counter->model, model, 1),
                           ccd_trace_count_arrivals(counter->pairing->other, capture, 1), found);
}

gboolean ccd_pairing_compare_counts(const CcdPairing *pairing, GArray *found, GError **error)
{
    const CcdRaster *const raster = ccd_timeline_raster(pairing->timeline);
    const CcdTicks clock = ccd_raster_locate(raster, pairing->span.start).shape->ticks_per_clock;
    const CcdTicks period =
        MAX(ccd_pixel_wave_of(pairing->timeline, pairing->signal, clock).period, clock);
    /* The lines at the ends are counted in part, clear of the pulses that may be cut short. */
    const CcdSpan span = {pairing->span.start + 2 * clock,
                          pairing->span.end - RUNNING_PERIODS * period};
    Counter counter = {pairing, ccd_timeline_trace(pairing->timeline, pairing->signal), period,
                       FALSE, 0};
    CcdTicks time = span.start;
    Cut from = cut_at(&counter, time, clock);

    for (guint step = 0; time < span.end && found->len <= CCD_LONGEST_LIST; step++) {
        const CcdTicks active = next_activity(&counter, from);
        const CcdRasterPlace place = ccd_raster_locate(raster, MAX(time, active));

        if (step % LINES_BETWEEN_CHECKS == 0 &&
            !ccd_progress_update(pairing->progress, pairing->fraction, error))
            return FALSE;
        time = MIN(place.line.end, span.end);

        const Cut to = cut_at(&counter, time, place.shape->ticks_per_clock);
        count_between(&counter, place.line, from, to, found);
        from = to;
    }
    return TRUE;
}
