/* The volts themselves are held to ngspice in tests/cli/test_volts.py. */
#include "analysis/volts/circuit.h"
#include "support/rig.h"

#include <math.h>

static CcdCircuit circuit_of(const CcdWaveforms *waveforms, int network)
{
    CcdCircuit circuit;

    g_assert_true(ccd_circuit_init(&circuit, waveforms,
                                   ccd_timeline_parameters(waveforms->timeline),
                                   &waveforms->device->electrical->networks[network]));
    return circuit;
}

/* A driver so weak that each edge is still felt several lines later. */
static void test_leaving_out_repeats_changes_nothing(gconstpointer mode)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        "icx412aq", "'settings': {'MODE': '%s'}, 'parameters': {'v_driver_ohms': 1000}",
        (const char *)mode);
    const CcdWaveforms waveforms = ccd_waveforms_of(timeline, CCD_TICKS_HORIZON);
    const CcdCircuit circuit = circuit_of(&waveforms, 0);
    g_auto(CcdResponse) whole = ccd_response_of(&circuit, rig_fields(timeline, 0, 1), FALSE);
    g_auto(CcdResponse) brief = ccd_response_of(&circuit, rig_fields(timeline, 0, 1), TRUE);
    CcdSample wanted;
    CcdSample found;

    g_assert_cmpuint(brief.steps->len, <, whole.steps->len / 4);
    for (guint i = 1; i < brief.steps->len; i++) {
        ccd_response_sample(&whole, ccd_response_step(&brief, i)->time, &wanted);
        ccd_response_sample(&brief, ccd_response_step(&brief, i)->at, &found);
        for (int pin = 0; pin < circuit.clocks.count; pin++)
            g_assert_cmpfloat_with_epsilon(found.gate_volts[pin], wanted.gate_volts[pin], 1e-3);
    }
}

/* H1 and H2 move oppositely, so each gate is 36.5 + 2 × 88.5 pF behind 10 + 15 Ω. */
static void test_a_gate_follows_its_time_constant(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline("icx412aq", "'parameters': {'h_driver_ohms': 10, 'h_driver_edge_ns': 0}");
    const CcdWaveforms waveforms = ccd_waveforms_of(timeline, CCD_TICKS_HORIZON);
    const CcdCircuit circuit = circuit_of(&waveforms, 1);
    const CcdTicks fall = rig_arrival(timeline, "H1", 0, rig_time(timeline, 0, 50, 300));
    const CcdTicks tau = llround(25 * 213.5e-12 * (double)waveforms.ticks_per_second);
    g_auto(CcdResponse) response = ccd_response_of(&circuit, (CcdSpan){fall, fall + tau}, FALSE);
    CcdSample sample;

    ccd_response_sample(&response, fall + tau, &sample);
    g_assert_cmpfloat_with_epsilon(sample.gate_volts[0], 5 / G_E, 0.005);
    g_assert_cmpfloat_with_epsilon(sample.pin_volts[0], 5 / G_E * 10 / 25, 0.005);
    g_assert_cmpfloat_with_epsilon(sample.gate_volts[1], 5 - 5 / G_E, 0.005);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/circuit/repeats/frame", "frame",
                         test_leaving_out_repeats_changes_nothing);
    g_test_add_data_func("/circuit/repeats/af1", "af1", test_leaving_out_repeats_changes_nothing);
    g_test_add_func("/circuit/time-constant", test_a_gate_follows_its_time_constant);
    return g_test_run();
}
