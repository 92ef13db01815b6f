/* Each captured edge tells how far off the parameter is that places the model's. */
#include "compare/alignment/aligner.h"
#include "compare/calibration/survey.h"

#include <math.h>

/* These bound the work: the lines that are read for line-rate edges, for phases and for the gaps in
 * pixel clocks, and the edges of one signal that are read in a line for the first two. */
#define MAX_LINES 30000
#define MAX_PIXEL_LINES 512
#define MAX_GAP_LINES 24
#define MAX_EDGES 24
#define PHASE_EDGES 16

/* The share of a parameter's edges that have to agree. The rest may be glitches. */
#define MIN_AGREEMENT 0.75

/* Averaging sees between samples, but no finer than this, as they may keep step with the board. */
#define MIN_UNCERTAINTY_SAMPLES 0.25

/* A phase counts as confirmed when it is known to this part of its cycle, or 3.6 degrees. */
#define CONFIRMED_PER_CYCLE 100

/* A sweep whose last edge is within this part of a line of the line's start runs on into it. */
#define SWEEP_GAP_PER_LINE 4

typedef struct {
    GArray *errors; /* Of double, in the parameter's unit */
    double unit;    /* In ticks */
    double delay;   /* The middle of its signal's stated delay, in the same unit */
    double cycle;   /* For a phase, the value at which it wraps; otherwise 0 */
} Poll;

typedef struct {
    CcdSurvey *survey;
    const CcdAlignment *alignment;
    const CcdDevice *device;
    Poll *polls; /* One for each parameter */
} Polling;

/* One of the model's edges, and how many ticks later the capture has it. */
typedef struct {
    CcdEdge edge;
    CcdTicks error;
} Pair;

static void vote(const Polling *polling, CcdIndex parameter, CcdTicks error, double unit)
{
    if (!ccd_survey_is_open(polling->survey, parameter))
        return;

    Poll *const poll = &polling->polls[parameter];
    const double value = (double)error / unit;
    if (poll->errors == NULL)
        poll->errors = g_array_new(FALSE, FALSE, sizeof(double));
    poll->unit = unit;
    g_array_append_val(poll->errors, value);
}

static void vote_clocks(const Polling *polling, CcdIndex parameter, CcdTicks error, CcdTicks clock)
{
    if (parameter != CCD_NONE && polling->device->parameters[parameter].unit == CCD_UNIT_CLOCKS)
        vote(polling, parameter, error, (double)clock);
}

static const CcdPattern *pattern_of(const Polling *polling, const CcdEdge *edge)
{
    return edge->origin.cause == CCD_CAUSE_PATTERN && edge->origin.item != CCD_NONE
               ? &polling->device->patterns[edge->origin.item]
               : NULL;
}

static gboolean is_in_sweep(const Polling *polling, const CcdEdge *edge)
{
    return pattern_of(polling, edge) != NULL && pattern_of(polling, edge)->is_stage;
}

/* Pairs edges in their order, so that it does not matter how far they have moved. Returns 0 if the
 * line has others than the model's. In a sweep that holds only from its start on. */
static guint pair_line(const Polling *polling, const CcdMatch *match, CcdSpan line, Pair *pairs)
{
    const CcdAlignment *const alignment = polling->alignment;
    const CcdTrace *const model = ccd_timeline_trace(alignment->timeline, match->signal);
    CcdEdge ours = {.time = line.start};
    CcdEdge theirs = {.time = ccd_alignment_to_capture(alignment, line.start)};
    CcdEdge before;
    guint count = 0;

    if (ccd_trace_previous_edge(model, line.start + 1, &before) && is_in_sweep(polling, &before) &&
        line.start - before.time < (line.end - line.start) / SWEEP_GAP_PER_LINE)
        return 0;
    for (; count < MAX_EDGES; count++) {
        const gboolean has_ours =
            ccd_next_seen_edge(model, match->seen_as, ours.time, &ours) && ours.time < line.end;
        const gboolean has_theirs = ccd_trace_next_edge(match->trace, theirs.time, &theirs) &&
                                    ccd_alignment_to_model(alignment, theirs.time) < line.end;
        if (!has_ours || !has_theirs || ours.after != theirs.after)
            return (!has_ours && !has_theirs) ||
                           (count > 0 && is_in_sweep(polling, &pairs[count - 1].edge))
                       ? count
                       : 0;
        pairs[count] = (Pair){ours, ccd_alignment_to_model(alignment, theirs.time) - ours.time};
    }
    return count;
}

/* A pulse's first copy tells its clock, the second the pitch, and the next stage the length of one.
 * The edges of first stages are left in `openings`. */
static void poll_pairs(const Polling *polling, CcdIndex signal, const Pair *pairs, guint count,
                       CcdTicks clock, GArray *openings)
{
    const CcdParameters *const parameters = polling->survey->setup->parameters;
    const CcdSpan delay = ccd_stated_delay(polling->alignment->timeline, signal, clock);

    for (guint i = 0; i < count; i++) {
        const CcdOrigin *const origin = &pairs[i].edge.origin;
        const CcdPattern *const pattern = pattern_of(polling, &pairs[i].edge);
        const gint32 copies = pattern ? ccd_parameters_whole(parameters, pattern->copies) : 1;
        const Pair *first = &pairs[i];
        gint32 place = 0;

        for (guint earlier = i; earlier-- > 0;) {
            const CcdEdge *const edge = &pairs[earlier].edge;
            if (edge->after == pairs[i].edge.after && edge->origin.item == origin->item &&
                edge->origin.parameters[CCD_ORIGIN_CLOCK] == origin->parameters[CCD_ORIGIN_CLOCK]) {
                first = &pairs[earlier];
                place++;
            }
        }
        if (origin->parameters[CCD_ORIGIN_CLOCK] != CCD_NONE)
            polling->polls[origin->parameters[CCD_ORIGIN_CLOCK]].delay =
                (double)(delay.start + delay.end) / 2 / (double)clock;
        if (place == 0 && is_in_sweep(polling, &pairs[i].edge))
            g_array_append_vals(openings, first, 1);
        else if (place == 0)
            vote_clocks(polling, origin->parameters[CCD_ORIGIN_CLOCK], first->error, clock);
        else if (place == 1 && copies > 1)
            vote_clocks(polling, pattern->pitch.parameter, pairs[i].error - first->error, clock);
        else if (place == copies && is_in_sweep(polling, &pairs[i].edge))
            vote_clocks(polling, pattern->length.parameter, pairs[i].error - first->error, clock);
    }
}

/* What most edges of a sweep's first stage have in common is put down to its start. */
static void poll_openings(const Polling *polling, const GArray *openings, CcdTicks clock)
{
    const Pair *const pairs = (const Pair *)openings->data;
    g_autoptr(GArray) errors = g_array_new(FALSE, FALSE, sizeof(double));
    CcdTicks common = 0;

    for (guint i = 0; i < openings->len; i++) {
        const double error = (double)pairs[i].error;
        g_array_append_val(errors, error);
    }
    if (openings->len > 0 &&
        ccd_survey_is_open(polling->survey, pairs[0].edge.origin.parameters[CCD_ORIGIN_START])) {
        common = clock * llround(ccd_median(errors) / (double)clock);
        vote_clocks(polling, pairs[0].edge.origin.parameters[CCD_ORIGIN_START], common, clock);
    }
    for (guint i = 0; i < openings->len; i++)
        vote_clocks(polling, pairs[i].edge.origin.parameters[CCD_ORIGIN_CLOCK],
                    pairs[i].error - common, clock);
}

static void poll_phases(const Polling *polling, const CcdMatch *match, const CcdRasterPlace *place)
{
    const CcdAlignment *const alignment = polling->alignment;
    const CcdClock *const clock = &match->definition->clock;
    const CcdTicks base =
        clock->from_oscillator ? CCD_TICKS_PER_OSCILLATOR : place->shape->ticks_per_clock;
    const CcdTicks period = base * clock->period_numerator / clock->period_denominator;
    const double unit = (double)base / clock->cycle;
    CcdEdge edge = {.time = (place->line.start + place->line.end) / 2};
    CcdTicks captured;

    for (int count = 0; count < PHASE_EDGES &&
                        ccd_trace_next_edge(ccd_timeline_trace(alignment->timeline, match->signal),
                                            edge.time, &edge) &&
                        edge.time < place->line.end;
         count++) {
        const CcdIndex parameter = edge.origin.parameters[CCD_ORIGIN_CLOCK];
        if (parameter == CCD_NONE ||
            (parameter != clock->rise.parameter && parameter != clock->fall.parameter) ||
            !ccd_nearest_arrival(match->trace, ccd_alignment_to_capture(alignment, edge.time),
                                 edge.after, ccd_ticks_times(period, 1 / alignment->rate),
                                 &captured))
            continue;
        vote(polling, parameter, ccd_alignment_to_model(alignment, captured) - edge.time, unit);
        polling->polls[parameter].cycle = (double)period / unit;
    }
}

/* The longest time between two edges in the span. */
static CcdSpan longest_gap(const CcdTrace *trace, CcdSpan span)
{
    g_autoptr(CcdEdgeIterator) edges = ccd_edge_iterator_new(trace, span);
    CcdSpan gap = {0, 0};
    CcdTicks last = CCD_TICKS_HORIZON;
    CcdTicks time;
    CcdLevel level;

    for (; ccd_edge_iterator_next(edges, &time, &level); last = time) {
        if (time - last > gap.end - gap.start)
            gap = (CcdSpan){last, time};
    }
    return gap;
}

/* The pulse of a pattern that stops a pixel-rate signal lies within a clock of the gap's ends. */
static void poll_gap(const Polling *polling, const CcdMatch *match, const CcdRasterPlace *place)
{
    const CcdAlignment *const alignment = polling->alignment;
    const CcdParameters *const parameters = polling->survey->setup->parameters;
    const CcdTicks clock = place->shape->ticks_per_clock;
    const CcdSpan line = place->line;
    const CcdSpan ours = longest_gap(ccd_timeline_trace(alignment->timeline, match->signal), line);
    const CcdSpan theirs =
        longest_gap(match->trace, (CcdSpan){ccd_alignment_to_capture(alignment, line.start),
                                            ccd_alignment_to_capture(alignment, line.end)});
    const CcdSpan seen = {ccd_alignment_to_model(alignment, theirs.start),
                          ccd_alignment_to_model(alignment, theirs.end)};

    for (CcdIndex i = 0; seen.end - seen.start > 2 * clock && i < polling->device->pattern_count;
         i++) {
        const CcdPattern *const pattern = &polling->device->patterns[i];
        for (const CcdPulse *pulse = pattern->pulses;
             pulse < pattern->pulses + pattern->pulse_count; pulse++) {
            const CcdTicks from =
                line.start + clock * ccd_parameters_whole(parameters, pulse->from);
            if (pulse->signal != match->signal || pulse->to_end || ABS(ours.start - from) > clock ||
                ABS(ours.end - line.start - clock * ccd_parameters_whole(parameters, pulse->to)) >
                    clock)
                continue;
            vote_clocks(polling, pulse->from.parameter, seen.start - ours.start, clock);
            vote_clocks(polling, pulse->to.parameter, seen.end - ours.end, clock);
        }
    }
}

static void poll_line(const Polling *polling, const CcdRasterPlace *place, guint number)
{
    const CcdAlignment *const alignment = polling->alignment;
    const CcdTicks clock = place->shape->ticks_per_clock;
    const CcdTicks early = alignment->tolerance + clock / 2;
    const CcdSpan line = {MAX(place->line.start - early, alignment->span.start + 1),
                          place->line.end - early};
    g_autoptr(GArray) openings = g_array_new(FALSE, FALSE, sizeof(Pair));
    Pair pairs[MAX_EDGES];

    for (guint i = 0; i < alignment->matching->match_count; i++) {
        const CcdMatch *const match = &alignment->matching->matches[i];
        if (match->signal == CCD_NONE)
            continue;
        if (!match->definition->pixel_rate) {
            poll_pairs(polling, match->signal, pairs, pair_line(polling, match, line, pairs), clock,
                       openings);
        } else if (ccd_pixel_wave_of(alignment->timeline, match->signal, clock).narrowest >
                   alignment->resolution) {
            if (number < MAX_PIXEL_LINES)
                poll_phases(polling, match, place);
            if (number < MAX_GAP_LINES)
                poll_gap(polling, match, place);
        }
    }
    poll_openings(polling, openings, clock);
}

/* Brings errors of phase to within half a cycle of their mean direction. */
static void unwrap(const Poll *poll)
{
    double *const errors = (double *)poll->errors->data;
    double sine = 0;
    double cosine = 0;

    for (guint i = 0; i < poll->errors->len; i++) {
        sine += sin(2 * G_PI * errors[i] / poll->cycle);
        cosine += cos(2 * G_PI * errors[i] / poll->cycle);
    }

    const double mean = atan2(sine, cosine) / (2 * G_PI) * poll->cycle;
    for (guint i = 0; i < poll->errors->len; i++)
        errors[i] = mean + remainder(errors[i] - mean, poll->cycle);
}

static CcdEstimate close_poll(const Polling *polling, CcdIndex index)
{
    const Poll *const poll = &polling->polls[index];
    const CcdParameter *const parameter = &polling->device->parameters[index];
    const double old = ccd_parameters_value(polling->survey->setup->parameters, index);
    const double near = (double)polling->alignment->tolerance / poll->unit;
    double sum = 0;
    double count = 0;

    if (poll->cycle > 0)
        unwrap(poll);

    const double usual = ccd_median(poll->errors);
    for (guint i = 0; i < poll->errors->len; i++) {
        const double error = g_array_index(poll->errors, double, i);
        if (fabs(error - usual) <= near) {
            sum += error;
            count++;
        }
    }

    const double uncertainty = (double)polling->alignment->resolution / poll->unit *
                               MAX(1 / sqrt(count), MIN_UNCERTAINTY_SAMPLES);
    /* A simulation has no output delays, and its edges come on whole clocks. */
    const gboolean is_delayed =
        fabs(remainder(sum / count, 1)) * poll->unit > (double)polling->alignment->resolution;
    const double mean = sum / count - (is_delayed ? poll->delay : 0);
    const double steps = fabs(mean) > uncertainty ? round(mean / parameter->step) : 0;
    double value = steps == 0 ? old : round((old + steps * parameter->step) * 1e6) / 1e6;
    if (poll->cycle > 0 && steps != 0 &&
        (value < MAX(parameter->minimum, MIN(old, 0)) ||
         value > MIN(parameter->maximum, poll->cycle)))
        value -= copysign(poll->cycle, steps);

    const gboolean confirms =
        polling->alignment->line_sync != CCD_NONE &&
        uncertainty <= (poll->cycle > 0 ? poll->cycle / CONFIRMED_PER_CYCLE : parameter->step);
    return (CcdEstimate){count >= MIN_AGREEMENT * poll->errors->len && (steps != 0 || confirms),
                         value, uncertainty};
}

gboolean ccd_survey_edges(CcdSurvey *survey, GError **error)
{
    const CcdAlignment *const alignment = survey->alignment;
    const CcdDevice *const device = survey->setup->device;
    g_autofree Poll *polls = g_new0(Poll, (gsize)device->parameter_count);
    const Polling polling = {survey, alignment, device, polls};
    CcdTicks time = alignment->span.start + alignment->tolerance;
    gboolean going = TRUE;

    for (guint number = 0; going && number < MAX_LINES; time++) {
        const CcdRasterPlace place = ccd_timeline_locate(alignment->timeline, time);
        if (place.line.end > alignment->span.end + alignment->tolerance)
            break;
        if (place.line.start >= alignment->span.start - alignment->tolerance)
            poll_line(&polling, &place, number++);
        going = ccd_progress_update(survey->progress, 0, error);
        time = place.line.end;
    }
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if (polls[i].errors != NULL) {
            survey->readings[i] = close_poll(&polling, i);
            g_array_unref(polls[i].errors);
        }
    }
    return going;
}
