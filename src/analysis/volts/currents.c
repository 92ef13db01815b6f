#include "analysis/volts/currents.h"

#include "analysis/volts/circuit.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_RAILS (CCD_MAX_NETWORK_PINS * CCD_MAX_LEVELS)
#define LOAD_KINDS (CCD_LOAD_SWEEP + 1)
#define READOUT_LEVEL 2

/* A peak between two corners is missed by no more than this. */
#define PEAK_TOLERANCE_AMPERES 2e-4

typedef struct {
    CcdCircuit circuit;
    int rail_count;
    int rail_of[CCD_MAX_NETWORK_PINS][CCD_MAX_LEVELS];
    gboolean is_ground[MAX_RAILS];
    CcdRailCurrent rails[MAX_RAILS][LOAD_KINDS];
} Supply;

const char *ccd_load_kind_name(CcdLoadKind kind)
{
    static const char *const names[] = {"line", "readout-line", "sweep"};

    return names[kind];
}

const char *ccd_load_kind_label(CcdLoadKind kind)
{
    static const char *const labels[] = {N_("a line"), N_("a readout line"), N_("a sweep")};

    return _(labels[kind]);
}

static void list_rails(Supply *supply)
{
    const CcdCircuit *const circuit = &supply->circuit;

    for (int pin = 0; pin < circuit->clocks.count; pin++) {
        const CcdSignal *const signal = circuit->clocks.signals[pin];
        for (CcdLevel level = 0; level < signal->level_count; level++) {
            const double volts = circuit->clocks.volts[pin][level];
            int rail = 0;

            while (rail < supply->rail_count &&
                   !g_str_equal(supply->rails[rail][0].rail, signal->level_names[level]))
                rail++;
            supply->rail_of[pin][level] = rail;
            supply->rail_count = MAX(supply->rail_count, rail + 1);
            supply->is_ground[rail] = volts == 0 && signal->volts[level].parameter == CCD_NONE;
            for (CcdLoadKind kind = 0; kind < LOAD_KINDS; kind++)
                supply->rails[rail][kind] = (CcdRailCurrent){
                    circuit->network->label, signal->level_names[level], volts, kind,
                    .assumed =
                        circuit->driver_is_assumed || circuit->network->basis == CCD_BASIS_ASSUMED};
        }
    }
}

/* Adds each pin's amount to the sum of its rail at that step. */
static void add_by_rail(const Supply *supply, const CcdStep *step, const double *amounts,
                        double sign, double *sums)
{
    for (int pin = 0; pin < supply->circuit.clocks.count; pin++)
        sums[supply->rail_of[pin][step->levels[pin]]] += sign * amounts[pin];
}

static void measure_means(Supply *supply, CcdSpan span, CcdLoadKind kind)
{
    g_auto(CcdResponse) response = ccd_response_of(&supply->circuit, span, FALSE);
    const double seconds = ccd_ticks_to_seconds(span.end - span.start,
                                                supply->circuit.clocks.waveforms->ticks_per_second);
    double coulombs[MAX_RAILS] = {0};
    CcdSample sample;

    ccd_response_sample(&response, span.start, &sample);
    for (guint i = ccd_response_find(&response, span.start); i < response.steps->len; i++) {
        const CcdStep *const step = ccd_response_step(&response, i);

        add_by_rail(supply, step, sample.coulombs, -1, coulombs);
        ccd_response_sample_up_to(&response, i, i + 1 < response.steps->len ? step[1].at : span.end,
                                  &sample);
        add_by_rail(supply, step, sample.coulombs, 1, coulombs);
    }
    for (int rail = 0; rail < supply->rail_count && !response.is_cut_short; rail++) {
        CcdRailCurrent *const current = &supply->rails[rail][kind];
        current->mean_amperes = MAX(current->mean_amperes, fabs(coulombs[rail]) / seconds);
    }
}

static void measure_peaks(Supply *supply, CcdSpan span, CcdLoadKind kind)
{
    g_auto(CcdResponse) response = ccd_response_of(&supply->circuit, span, TRUE);
    const CcdStep *const last = ccd_response_step(&response, response.steps->len - 1);
    const CcdTicks end = last->at + MIN(span.end - last->time, supply->circuit.settling);
    CcdSample sample;

    for (CcdTicks at = span.start; at < end;
         at = ccd_sample_next(&sample, PEAK_TOLERANCE_AMPERES)) {
        const guint step = ccd_response_find(&response, at);
        double amperes[MAX_RAILS] = {0};

        ccd_response_sample_up_to(&response, step, at, &sample);
        add_by_rail(supply, ccd_response_step(&response, step), sample.amperes, 1, amperes);
        for (int rail = 0; rail < supply->rail_count; rail++) {
            CcdRailCurrent *const current = &supply->rails[rail][kind];
            current->peak_amperes = MAX(current->peak_amperes, fabs(amperes[rail]));
        }
    }
}

static gboolean is_in_sweep(const CcdClocks *clocks, const CcdStep *step)
{
    for (int pin = 0; pin < clocks->count; pin++) {
        if (step[0].levels[pin] == step[-1].levels[pin])
            continue;

        const CcdOrigin origin = ccd_step_edge(clocks, step, pin).origin;
        if (origin.cause == CCD_CAUSE_PATTERN && origin.item != CCD_NONE &&
            clocks->waveforms->device->patterns[origin.item].is_stage)
            return TRUE;
    }
    return FALSE;
}

static gboolean reads_out(const CcdClocks *clocks, CcdSpan line)
{
    for (int pin = 0; pin < clocks->count; pin++) {
        if (ccd_trace_count_arrivals(clocks->traces[pin], line, READOUT_LEVEL) > 0)
            return TRUE;
    }
    return FALSE;
}

/* Spans of one kind and length with equally many edges draw alike, so `seen` keeps those. */
static void measure_once(Supply *supply, CcdSpan span, CcdLoadKind kind, GHashTable *seen)
{
    const gint64 key[] = {kind, span.end - span.start,
                          ccd_clocks_count_edges(&supply->circuit.clocks, span)};

    if (g_hash_table_add(seen, g_bytes_new(key, sizeof key))) {
        measure_means(supply, span, kind);
        measure_peaks(supply, span, kind);
    }
}

static void measure_field(Supply *supply, CcdSpan field, GHashTable *seen)
{
    const CcdClocks *const clocks = &supply->circuit.clocks;
    const CcdRaster *const raster = ccd_timeline_raster(clocks->waveforms->timeline);
    g_autoptr(GArray) steps = ccd_steps_list(clocks, (CcdSpan){field.start - 1, field.end}, 0);

    for (guint i = 1; i < steps->len;) {
        const CcdRasterPlace place =
            ccd_raster_locate(raster, g_array_index(steps, CcdStep, i).time);
        const CcdTicks length = place.line.end - place.line.start;
        gboolean sweeps = FALSE;
        CcdRepeat repeat;

        for (; i < steps->len && g_array_index(steps, CcdStep, i).time < place.line.end; i++) {
            const CcdStep *const step = &g_array_index(steps, CcdStep, i);
            if (!is_in_sweep(clocks, step))
                continue;
            sweeps = TRUE;
            if (ccd_traces_repeat_around(clocks->traces, (gsize)clocks->count, step->time,
                                         length - 1, &repeat)) {
                const CcdTicks middle =
                    repeat.span.start + (repeat.span.end - repeat.span.start) / 2;
                measure_once(supply, (CcdSpan){middle, middle + repeat.period}, CCD_LOAD_SWEEP,
                             seen);
            }
        }
        if (reads_out(clocks, place.line))
            measure_once(supply, place.line, CCD_LOAD_READOUT, seen);
        else if (!sweeps && length >= place.shape->clocks_per_line * place.shape->ticks_per_clock)
            measure_once(supply, place.line, CCD_LOAD_LINE, seen);
    }
}

static void add_network(GArray *currents, Supply *supply)
{
    g_autoptr(GArray) fields = ccd_clocks_fields(&supply->circuit.clocks);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);

    list_rails(supply);
    for (guint i = 0; i < fields->len; i++)
        measure_field(supply, g_array_index(fields, CcdSpan, i), seen);
    for (int rail = 0; rail < supply->rail_count; rail++) {
        for (CcdLoadKind kind = 0; kind < LOAD_KINDS && !supply->is_ground[rail]; kind++) {
            if (supply->rails[rail][kind].mean_amperes > 0)
                g_array_append_val(currents, supply->rails[rail][kind]);
        }
    }
}

GArray *ccd_rail_currents(const CcdWaveforms *waveforms, const CcdParameters *parameters)
{
    const CcdElectrical *const electrical = ccd_parameters_device(parameters)->electrical;
    GArray *const currents = g_array_new(FALSE, FALSE, sizeof(CcdRailCurrent));

    for (CcdIndex i = 0; i < electrical->network_count; i++) {
        Supply supply = {0};

        if (ccd_circuit_init(&supply.circuit, waveforms, parameters, &electrical->networks[i]))
            add_network(currents, &supply);
    }
    return currents;
}
