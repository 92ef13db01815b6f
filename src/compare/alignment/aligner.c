#include "compare/alignment/aligner.h"

#include "device/pattern.h"
#include "device/serial_port.h"

#include <math.h>

/* The usual length of a line is the median of this many, and is sought among the modes that this
 * many events bring in. Both only bound the work. */
#define MAX_PERIODS 4096
#define MAX_EVENTS_TRIED 256

/* An edge and its anchor are each up to a sample late, so they differ by less than one sample. The
 * other half allows for rounded times. */
#define TOLERANCE_SAMPLES 1.5

/* The tolerance is at least this part of a clock, which allows for skew between probes and still
 * shows an edge that is one clock off. */
#define MIN_TOLERANCE_PER_CLOCK 4

/* It is at most this part of a line. A file with few times in it may seem to have samples of any
 * length, and must not pass for that. */
#define MAX_TOLERANCE_PER_LINE 32

/* Captured lines within these multiples of the model's are the same lines at another rate. Near a
 * half or a double, the channel is something else, or too coarsely sampled to show every line. */
#define MIN_LINE_RATIO 0.55
#define MAX_LINE_RATIO 1.8

const CcdTrace *ccd_aligner_model_trace(const CcdAligner *aligner, const CcdMatch *match)
{
    return ccd_timeline_trace(aligner->timeline, match->signal);
}

CcdTicks ccd_aligner_to_model(const CcdAligner *aligner, CcdTicks capture_ticks)
{
    return ccd_ticks_times(capture_ticks, aligner->line_rate);
}

CcdTicks ccd_aligner_to_capture(const CcdAligner *aligner, CcdTicks model_ticks)
{
    return ccd_ticks_times(model_ticks, 1 / aligner->line_rate);
}

CcdTicks ccd_aligner_tolerance(const CcdAligner *aligner)
{
    const CcdTicks samples =
        ccd_ticks_times(aligner->resolution, TOLERANCE_SAMPLES * aligner->nominal_rate);

    return MAX(MIN(samples, aligner->line / MAX_TOLERANCE_PER_LINE),
               aligner->clock / MIN_TOLERANCE_PER_CLOCK);
}

gboolean ccd_nearest_arrival(const CcdTrace *trace, CcdTicks time, CcdLevel level, CcdTicks reach,
                             CcdTicks *found)
{
    CcdEdge edge;
    gboolean any = FALSE;

    if (ccd_trace_next_arrival(trace, time, level, &edge) && edge.time - time <= reach) {
        *found = edge.time;
        reach = edge.time - time;
        any = TRUE;
    }

    /* The last arrival began the present stay at that level, or the last one. */
    edge.time = time + 1;
    if (ccd_trace_level_at(trace, time) != level &&
        !ccd_trace_previous_departure(trace, time + 1, level, &edge))
        return any;
    if (!ccd_trace_previous_edge(trace, edge.time, &edge) || time - edge.time > reach)
        return any;
    *found = edge.time;
    return TRUE;
}

gboolean ccd_next_seen_edge(const CcdTrace *trace, const CcdLevel *seen_as, CcdTicks time,
                            CcdEdge *edge)
{
    gboolean found;

    /* With two levels merged, an edge shows only as it leaves or reaches the third. */
    const CcdLevel third = seen_as[0] == seen_as[1] ? 2 : 0;
    if ((seen_as[0] == seen_as[1] || seen_as[1] == seen_as[2]) &&
        ccd_trace_level_at(trace, time) != third)
        found = ccd_trace_next_arrival(trace, time, third, edge);
    else
        found = ccd_trace_next_edge(trace, time, edge);
    if (found) {
        edge->before = seen_as[edge->before];
        edge->after = seen_as[edge->after];
    }
    return found;
}

static int compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double ccd_median(GArray *values)
{
    g_array_sort(values, compare_doubles);
    return g_array_index(values, double, values->len / 2);
}

gboolean ccd_signal_is_serial(const CcdDevice *device, CcdIndex signal)
{
    return ccd_serial_wire_of(device, signal) != CCD_WIRE_COUNT;
}

CcdPixelWave ccd_pixel_wave_of(const CcdTimeline *timeline, CcdIndex signal, CcdTicks clock)
{
    const CcdClockWave wave =
        ccd_clock_wave_of(ccd_timeline_parameters(timeline),
                          &ccd_timeline_device(timeline)->signals[signal].clock, clock);
    const CcdTicks width = ABS(wave.fall - wave.rise) % wave.period;

    return (CcdPixelWave){wave.period, MIN(width, wave.period - width)};
}

CcdSpan ccd_stated_delay(const CcdTimeline *timeline, CcdIndex signal, CcdTicks clock)
{
    const CcdSignal *const signals = ccd_timeline_device(timeline)->signals;
    const CcdOutputDelay *const delay = &signals[signal].delay;

    if (delay->clock == CCD_NONE)
        return (CcdSpan){0, 0};

    const CcdClockWave wave =
        ccd_clock_wave_of(ccd_timeline_parameters(timeline), &signals[delay->clock].clock, clock);
    const CcdTicks edge = delay->after_fall ? wave.fall : wave.rise;
    const CcdTicks phase = (edge % wave.period + wave.period) % wave.period;
    const CcdTicks second = ccd_timeline_ticks_per_second(timeline);
    return (CcdSpan){phase + ccd_ticks_times(second, delay->min_ns / 1e9),
                     phase + ccd_ticks_times(second, delay->max_ns / 1e9)};
}

/* A sync output that has no role of its own stands in for the input that has one. */
static void consider_as_sync(CcdAligner *aligner, const CcdMatch *match)
{
    const CcdSignal *const signal = match->definition;

    const CcdSpan span = {ccd_timeline_first_cycle(aligner->timeline).start,
                          ccd_timeline_last_cycle(aligner->timeline).end};
    const gint64 fields = ccd_timeline_locate(aligner->timeline, span.end).point.field -
                          ccd_timeline_locate(aligner->timeline, span.start).point.field;
    const CcdSpan captured = aligner->matching->span;
    const gboolean has_role =
        signal->role == CCD_ROLE_HORIZONTAL_SYNC || signal->role == CCD_ROLE_VERTICAL_SYNC;

    if (!has_role && (signal->group != CCD_GROUP_SYNC || signal->active != 0))
        return;

    const gint64 pulses =
        ccd_trace_count_arrivals(ccd_aligner_model_trace(aligner, match), span, signal->active);
    const gboolean by_line =
        has_role ? signal->role == CCD_ROLE_HORIZONTAL_SYNC : pulses > 2 * fields;
    const CcdMatch **const place = by_line ? &aligner->line_sync : &aligner->field_sync;
    const gint64 seen = by_line ? ccd_trace_count_arrivals(match->trace, captured, signal->active)
                                : ccd_trace_count_edges(match->trace, captured);

    if (pulses > 0 && seen > 0 && (*place == NULL || has_role))
        *place = match;
}

/* In the capture's ticks; 0 when it shows none. */
static double usual_line_period(const CcdAligner *aligner)
{
    g_autoptr(GArray) periods = g_array_new(FALSE, FALSE, sizeof(double));
    CcdEdge edge = {.time = -CCD_TICKS_HORIZON};

    for (guint count = 0; aligner->line_sync != NULL && count < MAX_PERIODS; count++) {
        const CcdTicks last = edge.time;
        if (!ccd_trace_next_arrival(aligner->line_sync->trace, last,
                                    aligner->line_sync->definition->active, &edge))
            break;

        const double period = (double)(edge.time - last);
        if (count > 0)
            g_array_append_val(periods, period);
    }
    return periods->len > 2 ? ccd_median(periods) : 0;
}

static void consider_line(CcdAligner *aligner, CcdTicks time, double wanted)
{
    const CcdFieldShape *const shape = ccd_timeline_locate(aligner->timeline, time).shape;
    const CcdTicks line = shape->ticks_per_clock * shape->clocks_per_line;

    if (aligner->line == 0 ||
        (wanted > 0 && fabs((double)line - wanted) < fabs((double)aligner->line - wanted))) {
        aligner->line = line;
        aligner->clock = shape->ticks_per_clock;
        aligner->typical_time = time;
    }
}

gboolean ccd_aligner_is_like_line(const CcdAligner *aligner, double period)
{
    const double ratio = period * aligner->nominal_rate / (double)aligner->line;

    return ratio > MIN_LINE_RATIO && ratio < MAX_LINE_RATIO;
}

void ccd_aligner_init(CcdAligner *aligner, const CcdMatching *matching, const CcdTimeline *timeline)
{
    const double rate = (double)ccd_timeline_ticks_per_second(timeline) /
                        (double)matching->capture->ticks_per_second;

    *aligner = (CcdAligner){.matching = matching,
                            .timeline = timeline,
                            .slow = g_ptr_array_new(),
                            .nominal_rate = rate,
                            .line_rate = rate,
                            .resolution = matching->capture->resolution};
    for (guint i = 0; i < matching->match_count; i++) {
        CcdMatch *const match = &matching->matches[i];
        if (match->signal == CCD_NONE || match->definition->pixel_rate ||
            ccd_signal_is_serial(matching->device, match->signal))
            continue;
        g_ptr_array_add(aligner->slow, match);
        consider_as_sync(aligner, match);
    }

    const double period = usual_line_period(aligner);
    consider_line(aligner, 0, period * rate);
    consider_line(aligner, ccd_timeline_last_cycle(timeline).start, period * rate);
    for (guint i = 0; i < MIN(ccd_timeline_event_count(timeline), MAX_EVENTS_TRIED); i++)
        consider_line(aligner, ccd_timeline_outcome(timeline, i)->effective, period * rate);

    if (ccd_aligner_is_like_line(aligner, period))
        aligner->line_rate = (double)aligner->line / period;
}

void ccd_aligner_clear(CcdAligner *aligner)
{
    g_clear_pointer(&aligner->slow, g_ptr_array_unref);
}
