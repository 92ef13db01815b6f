#include "analysis/volts/circuit.h"
#include "analysis/volts/judge.h"
#include "analysis/volts/worst.h"
#include "base/quantity.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* For one pair of pins in one field. Readout pulses need a few; a clock that overstrains its
 * neighbour on every turn has shown that long before. */
#define MAX_HOLDS 4096

/* Levels that are safe together are taken to meet, if this many holds have not shown it. */
#define MAX_SAFE_HOLDS 64

typedef struct {
    const CcdRating *rating;
    CcdClocks pins;
    CcdClocks against;
    CcdWorstCase volts;
    CcdWorstCase length; /* These two are of the pulses beyond the steady maximum */
    CcdWorstCase duty;
    double pulse_volts; /* Of the longest */
} Strain;

/* A supply that is also the level of a pin, such as VL, is whatever drives that pin. Another part
 * says nothing of the rest, so their usual values are a guess. */
static double supply_volts(Strain *strain, const CcdWaveforms *waveforms,
                           const CcdParameters *parameters, CcdNumber number)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);
    CcdClocks driven;

    if (number.parameter != CCD_NONE)
        strain->volts.drive_is_assumed |=
            ccd_parameters_basis(parameters, number.parameter) == CCD_BASIS_ASSUMED;
    if (number.parameter == CCD_NONE || part == waveforms->device)
        return ccd_parameters_number(parameters, number);
    for (CcdIndex i = 0; i < part->signal_count; i++) {
        for (CcdLevel level = 0; part->signals[i].has_volts && level < part->signals[i].level_count;
             level++) {
            const CcdNumber rail = part->signals[i].volts[level];

            if (rail.parameter == number.parameter &&
                ccd_clocks_connect(&driven, waveforms, part, &(CcdPinList){{i}, 1}))
                return driven.volts[0][level] - rail.offset + number.offset;
        }
    }
    strain->volts.drive_is_assumed = TRUE;
    return ccd_parameters_number(parameters, number);
}

/* With the volts from ground, where the circuit counts those of a biased pin from its bias. */
static gboolean connect_biased(Strain *strain, CcdClocks *clocks, const CcdWaveforms *waveforms,
                               const CcdParameters *parameters, const CcdPinList *pins)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);

    if (!ccd_clocks_connect(clocks, waveforms, part, pins))
        return FALSE;
    for (int pin = 0; pin < pins->count; pin++) {
        const CcdNetwork *const network = ccd_device_network_of(part, pins->signals[pin]);
        if (network == NULL || !network->is_biased)
            continue;

        const double shift =
            ccd_parameters_number(parameters, network->bias_volts) - clocks->volts[pin][0];
        for (CcdLevel level = 0; level < clocks->signals[pin]->level_count; level++)
            clocks->volts[pin][level] += shift;
        strain->volts.drive_is_assumed |=
            ccd_network_assumes(network, parameters, network->bias_volts);
    }
    return TRUE;
}

static void record(CcdWorstCase *worst, double value, CcdTicks time, const CcdSignal *signal,
                   const CcdSignal *other)
{
    const double room = ccd_bounds_room(&worst->bounds, value);

    if (ccd_worst_case_yields(worst, room)) {
        ccd_worst_case_set(worst, value, room, time, signal);
        worst->other = other;
    }
}

/* The first whole stay at `level` that reaches past span.start and starts before span.end. */
static gboolean next_hold(const CcdTrace *trace, CcdLevel level, CcdSpan span, CcdSpan *hold)
{
    CcdEdge edge;

    if (span.start >= span.end)
        return FALSE;
    if (ccd_trace_level_at(trace, span.start) == level)
        hold->start =
            ccd_trace_previous_edge(trace, span.start + 1, &edge) ? edge.time : span.start;
    else if (ccd_trace_next_arrival(trace, span.start, level, &edge) && edge.time < span.end)
        hold->start = edge.time;
    else
        return FALSE;
    hold->end =
        ccd_trace_next_edge(trace, MAX(hold->start, span.start), &edge) ? edge.time : span.end;
    return TRUE;
}

static gboolean assumes_edge_at(const CcdWaveforms *waveforms, const CcdTrace *trace, CcdTicks time)
{
    CcdEdge edge;

    return ccd_trace_next_edge(trace, time - 1, &edge) && edge.time == time &&
           ccd_waveforms_assumes(waveforms, &edge);
}

static gboolean exceeds(const Strain *strain, int pin, int other, CcdTicks time)
{
    const double volts =
        strain->pins.volts[pin][ccd_trace_level_at(strain->pins.traces[pin], time)] -
        strain->against.volts[other][ccd_trace_level_at(strain->against.traces[other], time)];

    return ccd_bounds_room(&strain->rating->bounds, volts) < 0;
}

/* The next edge of either pin, or `end` if there is none. */
static CcdTicks next_change(const Strain *strain, int pin, int other, CcdTicks time, CcdTicks end)
{
    CcdEdge one;
    CcdEdge two;
    const gboolean first = ccd_trace_next_edge(strain->pins.traces[pin], time, &one);
    const gboolean second = ccd_trace_next_edge(strain->against.traces[other], time, &two);

    if (!first && !second)
        return end;
    return MIN(first ? one.time : G_MAXINT64, second ? two.time : G_MAXINT64);
}

/* A pulse goes on while either pin moves to another level that is still too far. */
static void follow_pulse(Strain *strain, int pin, int other, CcdSpan from, double volts)
{
    const CcdWaveforms *const waveforms = strain->pins.waveforms;
    const CcdTrace *const traces[] = {strain->pins.traces[pin], strain->against.traces[other]};
    CcdTicks end = from.start;

    for (int i = 0; i < MAX_HOLDS && end < from.end && exceeds(strain, pin, other, end); i++)
        end = next_change(strain, pin, other, end, from.end);

    const double ns = 1e9 * ccd_ticks_to_seconds(end - from.start, waveforms->ticks_per_second);
    if (ccd_worst_case_yields(&strain->length, ccd_bounds_room(&strain->length.bounds, ns))) {
        record(&strain->length, ns, from.start, strain->pins.signals[pin],
               strain->against.signals[other]);
        strain->pulse_volts = volts;
        strain->length.assumed = FALSE;
        for (gsize i = 0; i < G_N_ELEMENTS(traces); i++)
            strain->length.assumed |= assumes_edge_at(waveforms, traces[i], from.start) ||
                                      assumes_edge_at(waveforms, traces[i], end);
        strain->duty.assumed = strain->length.assumed;
    }
}

/* Looks for the times at which two pins stand at these levels. Returns for how long, if that is
 * beyond the steady maximum. */
static CcdTicks scan_levels(Strain *strain, int pin, int other, const CcdLevel levels[2],
                            CcdSpan field)
{
    const double volts =
        strain->pins.volts[pin][levels[0]] - strain->against.volts[other][levels[1]];
    const gboolean is_safe = ccd_bounds_room(&strain->rating->bounds, volts) >= 0;
    const gboolean is_pulse =
        !is_safe && strain->rating->pulse_ns > 0 && volts > strain->rating->bounds.maximum;
    const CcdTrace *outer = strain->pins.traces[pin];
    const CcdTrace *inner = strain->against.traces[other];
    int rarer = 0;
    CcdTicks total = 0;
    CcdSpan rest = field;
    CcdSpan a;
    CcdSpan b;

    if (!is_pulse &&
        !ccd_worst_case_yields(&strain->volts, ccd_bounds_room(&strain->volts.bounds, volts)))
        return 0;
    if (ccd_trace_count_arrivals(inner, field, levels[1]) <
        ccd_trace_count_arrivals(outer, field, levels[0])) {
        outer = inner;
        inner = strain->pins.traces[pin];
        rarer = 1;
    }
    for (int i = 0; next_hold(outer, levels[rarer], rest, &a); i++) {
        if (i == MAX_SAFE_HOLDS && is_safe) {
            record(&strain->volts, volts, field.start, strain->pins.signals[pin],
                   strain->against.signals[other]);
            break;
        }
        if (i == MAX_HOLDS) {
            strain->volts.unjudged = strain->length.unjudged = strain->duty.unjudged =
                _("too many edges to follow");
            break;
        }
        if (!next_hold(inner, levels[!rarer],
                       (CcdSpan){MAX(a.start, rest.start), MIN(a.end, rest.end)}, &b)) {
            rest.start = a.end;
            continue;
        }

        const CcdSpan both = {MAX(a.start, b.start), MIN(a.end, b.end)};
        record(&strain->volts, volts, MAX(both.start, field.start), strain->pins.signals[pin],
               strain->against.signals[other]);
        if (!is_pulse)
            break;
        follow_pulse(strain, pin, other, (CcdSpan){both.start, MAX(both.end, field.end)}, volts);
        total += MIN(both.end, field.end) - MAX(both.start, field.start);
        rest.start = both.end;
    }
    return total;
}

static void scan_pair(Strain *strain, int pin, int other, CcdSpan field)
{
    const CcdSignal *const signal = strain->pins.signals[pin];
    const CcdSignal *const against = strain->against.signals[other];
    const CcdSpan whole =
        ccd_raster_locate(ccd_timeline_raster(strain->pins.waveforms->timeline), field.start).field;
    CcdTicks total = 0;

    /* The widest first, which spares looking for the rest. */
    for (CcdLevel high = signal->level_count; high-- > 0;) {
        for (CcdLevel low = 0; low < against->level_count; low++)
            total += scan_levels(strain, pin, other, (CcdLevel[]){high, low}, field);
    }
    if (total > 0)
        record(&strain->duty, (double)total / (double)(whole.end - whole.start), field.start,
               signal, against);
}

static void scan_pairs(Strain *strain)
{
    const CcdRating *const rating = strain->rating;
    g_autoptr(GArray) fields = ccd_clocks_fields(&strain->pins);

    for (guint i = 0; i < fields->len; i++) {
        for (int pin = 0; pin < strain->pins.count; pin++) {
            for (int other = 0; other < strain->against.count; other++) {
                if (rating->bounds.pins.signals[pin] != rating->against.signals[other])
                    scan_pair(strain, pin, other, g_array_index(fields, CcdSpan, i));
            }
        }
    }
}

static void scan_pins(Strain *strain, double reference)
{
    const CcdClocks *const pins = &strain->pins;
    CcdSpan hold;

    for (int pin = 0; pin < pins->count; pin++) {
        for (CcdLevel level = 0; level < pins->signals[pin]->level_count; level++) {
            if (next_hold(pins->traces[pin], level, pins->waveforms->span, &hold))
                record(&strain->volts, pins->volts[pin][level] - reference, MAX(hold.start, 0),
                       pins->signals[pin], NULL);
        }
    }
}

static void conclude_pulses(Strain *strain, CcdVerdicts *verdicts)
{
    const CcdBounds *const bounds = &strain->rating->bounds;
    g_autofree char *steady = ccd_format_with_unit(bounds->maximum, 4, "V");
    g_autofree char *reached = ccd_format_with_unit(strain->pulse_volts, 4, "V");
    g_autofree char *length = g_strdup_printf(_("%s: time over %s"), bounds->label, steady);
    g_autofree char *duty = g_strdup_printf(_("%s: duty over %s"), bounds->label, steady);
    g_autofree char *help = g_strdup_printf(_("The pins are %s apart.%s%s"), reached,
                                            *bounds->help ? " " : "", bounds->help);

    strain->length.drive_is_assumed = strain->duty.drive_is_assumed =
        strain->volts.drive_is_assumed;
    strain->length.bounds.label = length;
    strain->length.bounds.help = help;
    strain->duty.bounds.label = duty;
    ccd_worst_case_conclude(&strain->length, verdicts);
    ccd_worst_case_conclude(&strain->duty, verdicts);
}

static void judge_rating(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                         const CcdRating *rating, CcdVerdicts *verdicts)
{
    Strain strain = {.rating = rating,
                     .volts = {.bounds = rating->bounds, .amount = CCD_AMOUNT_VOLTS},
                     .length = {.bounds = rating->bounds, .amount = CCD_AMOUNT_NANOSECONDS},
                     .duty = {.bounds = rating->bounds, .amount = CCD_AMOUNT_FRACTION}};

    strain.length.bounds.minimum = strain.duty.bounds.minimum = -INFINITY;
    strain.length.bounds.maximum = rating->pulse_ns;
    strain.duty.bounds.maximum = rating->pulse_duty;
    if (rating->pulse_ns > 0)
        strain.volts.bounds.maximum = rating->pulse_maximum;

    if (rating->bounds.pins.count == 0)
        record(&strain.volts, supply_volts(&strain, waveforms, parameters, rating->supply), 0, NULL,
               NULL);
    else if (!connect_biased(&strain, &strain.pins, waveforms, parameters, &rating->bounds.pins) ||
             !connect_biased(&strain, &strain.against, waveforms, parameters, &rating->against))
        strain.volts.unjudged = strain.length.unjudged = strain.duty.unjudged = _("needs volts");
    else if (rating->against.count == 0)
        scan_pins(&strain, supply_volts(&strain, waveforms, parameters, rating->reference));
    else
        scan_pairs(&strain);

    ccd_worst_case_conclude(&strain.volts, verdicts);
    if (rating->pulse_ns > 0)
        conclude_pulses(&strain, verdicts);
}

void ccd_judge_ratings(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                       CcdVerdicts *verdicts)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < part->electrical->rating_count; i++) {
        const CcdRating *const rating = &part->electrical->ratings[i];

        /* Another part says nothing of this one's supplies. */
        if (rating->bounds.pins.count > 0 || part == waveforms->device)
            judge_rating(waveforms, parameters, rating, verdicts);
    }
}

void ccd_judge_list_unchecked(const CcdDevice *part, CcdVerdicts *verdicts)
{
    for (CcdIndex i = 0; i < part->electrical->unchecked_count; i++)
        ccd_verdicts_add(verdicts, &(CcdMargin){CCD_STANDING_UNJUDGED, "not-judged",
                                                part->electrical->unchecked[i].label,
                                                .margin = part->electrical->unchecked[i].reason});
}
