#include "analysis/volts/circuit.h"
#include "analysis/volts/judge.h"
#include "analysis/volts/worst.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* An edge is timed between these shares of its swing, as is usual. */
#define EDGE_START 0.1
#define EDGE_END 0.9

/* A peak of coupling is missed by no more than this. */
#define PEAK_TOLERANCE_VOLTS 0.005

/* In volts or nanoseconds: far less than a verdict shows. */
#define FORMER_STEP 1e-6

/* Coupling limits are for transfer pulses, which keep to the two lowest levels. */
#define READOUT_LEVEL 2

/* One limit on one pin, from one of its edges until the next. */
typedef struct {
    const CcdResponse *response;
    const CcdWaveformLimit *limit;
    CcdWorstCase *worst;
    int pin;
    guint step;
    CcdEdge edge;
    double former; /* What the same measure found at the edge before, or NAN */
} Hold;

static const CcdStep *first_step(const Hold *hold)
{
    return ccd_response_step(hold->response, hold->step);
}

/* A value of NAN is no case. */
static void record(const Hold *hold, const CcdBounds *bounds, double value, CcdTicks time)
{
    const CcdCircuit *const circuit = hold->response->circuit;
    const double room = ccd_bounds_room(bounds, value);

    if (!ccd_worst_case_yields(hold->worst, room))
        return;
    ccd_worst_case_set(hold->worst, value, room, time, circuit->clocks.signals[hold->pin]);
    hold->worst->assumed = circuit->network->basis == CCD_BASIS_ASSUMED ||
                           ccd_waveforms_assumes(circuit->clocks.waveforms, &hold->edge);
}

/* The pin's volts without the coupling from any later edge. */
static double own_volts(const Hold *hold, CcdTicks at)
{
    CcdSample sample;

    ccd_response_sample_up_to(hold->response, hold->step, at, &sample);
    return sample.pin_volts[hold->pin];
}

/* As far as it matters: past the settling time, nothing changes. */
static CcdTicks hold_length(const Hold *hold)
{
    const CcdCircuit *const circuit = hold->response->circuit;
    CcdEdge next;

    return ccd_trace_next_edge(circuit->clocks.traces[hold->pin], hold->edge.time, &next)
               ? MIN(next.time - hold->edge.time, circuit->settling)
               : circuit->settling;
}

static double volts_reached(const Hold *hold)
{
    return own_volts(hold, first_step(hold)->at + hold_length(hold));
}

static void measure_level(const Hold *hold)
{
    CcdBounds one_side = hold->limit->bounds;

    if (hold->edge.after > hold->edge.before)
        one_side.maximum = INFINITY;
    else
        one_side.minimum = -INFINITY;
    record(hold, &one_side, volts_reached(hold), hold->edge.time);
}

static gboolean ends_coupling(const Hold *hold, guint step)
{
    const CcdLevel *const levels = ccd_response_step(hold->response, step)->levels;
    const CcdLevel *const former = ccd_response_step(hold->response, step - 1)->levels;

    for (int pin = 0; pin < hold->response->circuit->clocks.count; pin++) {
        if (levels[pin] != former[pin] &&
            (pin == hold->pin || MAX(levels[pin], former[pin]) == READOUT_LEVEL))
            return TRUE;
    }
    return FALSE;
}

static void measure_coupling(const Hold *hold)
{
    const CcdResponse *const response = hold->response;
    const double tolerance = PEAK_TOLERANCE_VOLTS / response->circuit->driver_ohms;
    CcdSample sample;

    for (guint i = hold->step + 1; i < response->steps->len && !ends_coupling(hold, i); i++) {
        const CcdStep *const step = ccd_response_step(response, i);
        CcdTicks end = step->at + response->circuit->settling;

        if (i + 1 < response->steps->len)
            end = MIN(end, ccd_response_step(response, i + 1)->at);
        for (CcdTicks at = step->at;; at = MIN(ccd_sample_next(&sample, tolerance), end)) {
            ccd_response_sample_up_to(response, i, at, &sample);

            const double volts = sample.pin_volts[hold->pin] - own_volts(hold, at);
            record(hold, &hold->limit->bounds, volts, step->time);
            if (at == end)
                break;
        }
    }
}

typedef double (*Curve)(const Hold *hold, CcdTicks at);

/* The first time within `length` of the edge at which the curve has passed `target`, in the edge's
 * direction; or else the end. */
static CcdTicks crossing(const Hold *hold, Curve curve, double target, CcdTicks length)
{
    const double direction = hold->edge.after > hold->edge.before ? 1 : -1;
    CcdTicks before = first_step(hold)->at - 1;
    CcdTicks after = first_step(hold)->at + length;

    while (after - before > 1) {
        const CcdTicks middle = before + (after - before) / 2;
        if (direction * (curve(hold, middle) - target) >= 0)
            after = middle;
        else
            before = middle;
    }
    return after;
}

static double edge_ns(const Hold *hold)
{
    const CcdCircuit *const circuit = hold->response->circuit;
    const double from = circuit->clocks.volts[hold->pin][hold->edge.before];
    const double swing = circuit->clocks.volts[hold->pin][hold->edge.after] - from;
    const CcdTicks ticks = crossing(hold, own_volts, from + EDGE_END * swing, circuit->settling) -
                           crossing(hold, own_volts, from + EDGE_START * swing, circuit->settling);

    return 1e9 * ccd_ticks_to_seconds(ticks, circuit->clocks.waveforms->ticks_per_second);
}

static double lead_over_partner(const Hold *hold, CcdTicks at)
{
    const CcdIndex partner = ccd_pin_list_find(&hold->response->circuit->network->pins,
                                               hold->limit->bounds.pins.signals[1]);
    CcdSample sample;

    ccd_response_sample(hold->response, at, &sample);
    return sample.pin_volts[hold->pin] - sample.pin_volts[partner];
}

static void measure_cross_point(const Hold *hold)
{
    CcdSample sample;

    ccd_response_sample(hold->response, crossing(hold, lead_over_partner, 0, hold_length(hold)),
                        &sample);
    record(hold, &hold->limit->bounds, sample.pin_volts[hold->pin], hold->edge.time);
}

/* For the measures that go by the edges between `level` and the one below. */
static void measure_edge(Hold *hold)
{
    const CcdWaveformLimit *const limit = hold->limit;
    const CcdSignal *const signal = hold->response->circuit->clocks.signals[hold->pin];
    const double now = limit->measure == CCD_WAVEFORM_SWING ? volts_reached(hold) : edge_ns(hold);
    const double upper_less_lower =
        hold->edge.after == limit->level ? now - hold->former : hold->former - now;
    /* The circuit's driver rises and falls alike, so what its part states of that is added. */
    const double stated_lead_ns =
        signal->rise_ns > 0 && signal->fall_ns > 0 ? signal->rise_ns - signal->fall_ns : 0;

    record(hold, &limit->bounds,
           limit->measure == CCD_WAVEFORM_EDGE    ? now
           : limit->measure == CCD_WAVEFORM_SWING ? upper_less_lower
                                                  : upper_less_lower + stated_lead_ns,
           hold->edge.time);
    hold->former = now;
}

static void measure(Hold *hold)
{
    const CcdWaveformLimit *const limit = hold->limit;
    const CcdEdge *const edge = &hold->edge;

    if (limit->measure == CCD_WAVEFORM_LEVEL) {
        if (edge->after == limit->level)
            measure_level(hold);
    } else if (limit->measure == CCD_WAVEFORM_COUPLING) {
        if (edge->after == limit->level)
            measure_coupling(hold);
    } else if (limit->measure == CCD_WAVEFORM_CROSS_POINT) {
        if (edge->after > edge->before)
            measure_cross_point(hold);
    } else if (MAX(edge->before, edge->after) == limit->level &&
               MIN(edge->before, edge->after) == limit->level - 1) {
        measure_edge(hold);
    } else {
        hold->former = NAN;
    }
}

/* `seen` has what `former` became, for each limit and pattern that have been measured. */
static void measure_once(Hold *hold, GHashTable *seen)
{
    const CcdResponse *const response = hold->response;
    const CcdStep *const first = first_step(hold);
    guint64 pattern = ccd_pattern_add(ccd_response_pattern(response, hold->step), hold->pin);

    pattern = ccd_pattern_add(pattern, (gintptr)hold->limit);
    pattern = ccd_pattern_add(pattern, hold_length(hold));
    pattern = ccd_pattern_add(pattern, isnan(hold->former) ? G_MININT64
                                                           : llrint(hold->former / FORMER_STEP));
    for (guint i = 1; hold->step + i < response->steps->len &&
                      first[i - 1].levels[hold->pin] == hold->edge.after;
         i++) {
        pattern = ccd_pattern_add(pattern, first[i].at - first->at);
        for (int pin = 0; pin < response->circuit->clocks.count; pin++)
            pattern = ccd_pattern_add(pattern, first[i].levels[pin]);
    }

    const double *const former = g_hash_table_lookup(seen, &pattern);
    if (former != NULL) {
        hold->former = *former;
        return;
    }
    measure(hold);
    g_hash_table_insert(seen, g_memdup2(&pattern, sizeof pattern),
                        g_memdup2(&hold->former, sizeof hold->former));
}

/* The steps before the field only bring the circuit to its state. */
static void measure_field(const CcdResponse *response, CcdSpan field, const CcdWaveformLimit *limit,
                          CcdWorstCase *worst, GHashTable *seen)
{
    const CcdCircuit *const circuit = response->circuit;
    const int count = limit->measure == CCD_WAVEFORM_CROSS_POINT ? 1 : limit->bounds.pins.count;

    for (int i = 0; i < count; i++) {
        const int pin = ccd_pin_list_find(&circuit->network->pins, limit->bounds.pins.signals[i]);
        Hold hold = {
            response,     limit, worst, pin, .step = ccd_response_find(response, field.start - 1),
            .former = NAN};

        /* A pin that rests as the field starts, or for ever, is coupled into all the same. */
        hold.edge.before = hold.edge.after = first_step(&hold)->levels[pin];
        hold.edge.origin = ccd_origin_of(CCD_CAUSE_RASTER);
        if (limit->measure == CCD_WAVEFORM_COUPLING)
            measure(&hold);
        while (++hold.step < response->steps->len && first_step(&hold)->time < field.end) {
            if (first_step(&hold)->levels[pin] == hold.edge.after)
                continue;
            hold.edge = ccd_step_edge(&circuit->clocks, first_step(&hold), pin);
            if (hold.edge.origin.cause != CCD_CAUSE_FORCED)
                measure_once(&hold, seen);
            else
                hold.former = NAN;
        }
    }
}

static gboolean needs_network(const CcdWaveformLimit *limit, const CcdNetwork *network)
{
    return limit->measure != CCD_WAVEFORM_STEP &&
           ccd_pin_list_find(&network->pins, limit->bounds.pins.signals[0]) != CCD_NONE;
}

/* `worst` has a case for each of the part's limits. */
static void measure_network(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                            const CcdNetwork *network, CcdWorstCase *worst)
{
    const CcdElectrical *const electrical = ccd_parameters_device(parameters)->electrical;
    CcdCircuit circuit;
    const gboolean driven = ccd_circuit_init(&circuit, waveforms, parameters, network);
    gboolean wanted = FALSE;

    for (CcdIndex i = 0; i < electrical->limit_count; i++) {
        if (needs_network(&electrical->limits[i], network)) {
            worst[i].drive_is_assumed = circuit.driver_is_assumed;
            worst[i].unjudged = driven ? NULL : _("needs volts");
            wanted = driven;
        }
    }
    if (!wanted)
        return;

    g_autoptr(GArray) fields = ccd_clocks_fields(&circuit.clocks);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    for (guint f = 0; f < fields->len; f++) {
        const CcdSpan field = g_array_index(fields, CcdSpan, f);
        g_auto(CcdResponse) response = ccd_response_of(&circuit, field, TRUE);

        for (CcdIndex i = 0; i < electrical->limit_count; i++) {
            if (!needs_network(&electrical->limits[i], network))
                continue;
            if (response.is_cut_short)
                worst[i].unjudged = _("too many edges to follow");
            else
                measure_field(&response, field, &electrical->limits[i], &worst[i], seen);
        }
    }
}

static CcdEdge first_edge(const CcdClocks *clocks, const CcdStep *step, int *pin)
{
    for (*pin = 0; step[0].levels[*pin] == step[-1].levels[*pin];)
        ++*pin;
    return ccd_step_edge(clocks, step, *pin);
}

static void measure_steps(const CcdClocks *clocks, CcdWorstCase *worst)
{
    const CcdWaveforms *const waveforms = clocks->waveforms;
    const CcdSeverity severity = worst->bounds.severity;
    g_autoptr(GArray) fields = ccd_clocks_fields(clocks);

    for (guint f = 0; f < fields->len; f++) {
        const CcdSpan field = g_array_index(fields, CcdSpan, f);
        g_autoptr(GArray) steps = ccd_steps_list(clocks, (CcdSpan){field.start - 1, field.end}, 0);

        if (steps->len == CCD_MAX_STEPS)
            worst->unjudged = _("too many edges to follow");
        for (guint i = 2; i < steps->len; i++) {
            const CcdStep *const step = &g_array_index(steps, CcdStep, i);
            const double ns =
                1e9 * ccd_ticks_to_seconds(step[0].at - step[-1].at, waveforms->ticks_per_second);
            const double room = ccd_bounds_room(&worst->bounds, ns);
            int pin;

            if (!ccd_worst_case_yields(worst, room))
                continue;

            const CcdEdge before = first_edge(clocks, step - 1, &pin);
            const CcdEdge after = first_edge(clocks, step, &pin);
            if (before.origin.cause == CCD_CAUSE_FORCED || after.origin.cause == CCD_CAUSE_FORCED)
                continue;
            ccd_worst_case_set(worst, ns, room, after.time, clocks->signals[pin]);
            worst->assumed = ccd_waveforms_assumes(waveforms, &before) ||
                             ccd_waveforms_assumes(waveforms, &after);
            /* Between two edges that we assume, the user has done nothing to mend. */
            worst->bounds.severity = ccd_waveforms_assumes(waveforms, &before) &&
                                             ccd_waveforms_assumes(waveforms, &after)
                                         ? CCD_SEVERITY_NOTE
                                         : severity;
        }
    }
}

void ccd_judge_waveforms(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                         CcdVerdicts *verdicts)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);
    const CcdElectrical *const electrical = part->electrical;
    g_autofree CcdWorstCase *worst = g_new0(CcdWorstCase, (gsize)electrical->limit_count);

    for (CcdIndex i = 0; i < electrical->limit_count; i++) {
        const CcdWaveformLimit *const limit = &electrical->limits[i];
        CcdClocks clocks;

        worst[i].bounds = limit->bounds;
        if (limit->measure == CCD_WAVEFORM_EDGE || limit->measure == CCD_WAVEFORM_ASYMMETRY ||
            limit->measure == CCD_WAVEFORM_STEP)
            worst[i].amount = CCD_AMOUNT_NANOSECONDS;
        if (limit->measure != CCD_WAVEFORM_STEP)
            continue;
        if (ccd_clocks_connect(&clocks, waveforms, part, &limit->bounds.pins))
            measure_steps(&clocks, &worst[i]);
        else
            worst[i].unjudged = _("needs volts");
    }
    for (CcdIndex i = 0; i < electrical->network_count; i++)
        measure_network(waveforms, parameters, &electrical->networks[i], worst);
    for (CcdIndex i = 0; i < electrical->limit_count; i++)
        ccd_worst_case_conclude(&worst[i], verdicts);
}
