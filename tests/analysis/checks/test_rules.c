/* The rules that are measured on edges, each tripped and just passed. The numbers follow from the
 * datasheets: at 22.5 MHz a clock is 44.4 ns, and a degree of one 0.123 ns. */
#include "analysis/checks/check.h"
#include "analysis/checks/judge.h"
#include "files/catalog.h"
#include "support/rig.h"
#include "trace/recording.h"

#define SENSOR "icx412aq"

#define PARAMETERS(members) "'parameters': {" members "}"
#define PULSE(pin, width) "'events': [{'at': '0:9:0', 'set': {'" pin "': 0}, 'width': '" width "'}]"
#define SET(at, members) "{'at': '" at "', 'set': {" members "}},"

/* The last shutter pulse ends at 2:(1 + pulses):368, and 20 ms are 171 lines and 1296 clocks. */
#define STILL(pulses, bias_at, mode, extra_fields)                                                 \
    "'settings': {'SUB_PULSES': " #pulses "}, 'events': [" SET(bias_at, "'VSUB_CONT': 1")          \
        SET("2:200:0", "'MODE': '" mode "', 'SUB_PULSES': 0, 'EXTRA_FIELDS': " #extra_fields)      \
            SET("2:270:0", "'MECH_SHUTTER': 0") "]"
#define GOOD_STILL STILL(20, "1:0:0", "frame", 2)
#define SWEEP(stages, extra_fields)                                                                \
    STILL(20, "1:0:0", "frame", extra_fields) ", " PARAMETERS("'frame_sweep_stages': " #stages)

static const struct {
    const char *code;
    const char *device;
    const char *trips;
    const char *passes;
} cases[] = {
    {"reset-width", "cxd2492r", PULSE("RST", "34.99ns"), PULSE("RST", "35ns")},
    {"reset-width", "cxd2457r", PULSE("RST", "9.99ns"), PULSE("RST", "10ns")},
    {"reset-width", "cxd2437tq", PULSE("XGRST", "49.99ns"), PULSE("XGRST", "50ns")},
    {"stop-width", "cxd2457r", PULSE("DSGAT", "9.99ns"), PULSE("DSGAT", "10ns")},
    /* 2.63 µs and an edge of 0.5 are 70.4 clocks; 2.5 and 0.5 are 67.5. */
    {"readout-width", SENSOR, PARAMETERS("'hfr_readout_v3a_fall_clock': 1170"),
     PARAMETERS("'hfr_readout_v3a_fall_clock': 1171")},
    {"readout-width", SENSOR, PARAMETERS("'readout_edge_ns': 703.5"),
     PARAMETERS("'readout_edge_ns': 703")},
    {"readout-width", SENSOR,
     PARAMETERS("'frame_readout_fall_clock': 1070") ", 'events': [" SET("20min",
                                                                        "'MODE': 'frame'") "]",
     PARAMETERS("'frame_readout_fall_clock': 1070")},
    {"shutter-width", SENSOR, "'settings': {'SUB_PULSES': 1}, " PARAMETERS("'sub_fall_clock': 367"),
     "'settings': {'SUB_PULSES': 1}, " PARAMETERS("'sub_fall_clock': 368")},
    /* 12 ns and an edge of 6.5 are 149.9°; 6 and 3 are 72.9°; 10 and 6.5 are half of 30.3 MHz. */
    {"horizontal-width", SENSOR, PARAMETERS("'h1_fall_deg': 149"),
     PARAMETERS("'h1_fall_deg': 150")},
    {"horizontal-width", SENSOR, PARAMETERS("'h1_fall_deg': 211"),
     PARAMETERS("'h1_fall_deg': 210")},
    {"horizontal-overlap", SENSOR, PARAMETERS("'oscillator_hz': 30400000"),
     PARAMETERS("'oscillator_hz': 30300000")},
    {"reset-gate-width", SENSOR, PARAMETERS("'rg_fall_deg': 72"), PARAMETERS("'rg_fall_deg': 73")},
    /* V2 falls at clock 118, and 350 ns are 7.9 clocks. */
    {"phase-overlap", SENSOR, PARAMETERS("'hfr_v3_rise_clock': 111"),
     PARAMETERS("'hfr_v3_rise_clock': 110")},
    {"still-shutter-pulses", SENSOR, STILL(19, "1:0:0", "frame", 2), GOOD_STILL},
    {"still-bias-lead", SENSOR, STILL(190, "2:19:1697", "frame", 2),
     STILL(190, "2:19:1696", "frame", 2)},
    {"still-bias-lead", SENSOR, STILL(20, "3:0:0", "frame", 2), GOOD_STILL},
    /* Two fields of transfer are 1560 stages, in one sweep or in two. 17 lines of 3 come first. */
    {"still-sweep-fields", SENSOR, SWEEP(900, 0), SWEEP(1560, 0)},
    {"still-sweep-fields", SENSOR, SWEEP(1508, 0), SWEEP(1509, 0)},
    {"still-sweep-fields", SENSOR, SWEEP(300, 1), SWEEP(900, 1)},
    {"bias-without-still", SENSOR, "'settings': {'VSUB_CONT': 1}", GOOD_STILL},
    {"hd-width", "cxd2492r", PARAMETERS("'hd_width_clocks': 51"),
     PARAMETERS("'hd_width_clocks': 52")},
    {"hd-width", "cxd2492r", PARAMETERS("'hd_width_clocks': 172"),
     PARAMETERS("'hd_width_clocks': 171")},
    {"oscillator-range", "cxd2437tq", PARAMETERS("'oscillator_hz': 40490497"),
     PARAMETERS("'oscillator_hz': 40490496")},
    {"supply-range", "cxd2437tq", PARAMETERS("'vdd_volts': 4.7"), PARAMETERS("'vdd_volts': 4.75")},
    {"supply-range", "cxd2492r", PARAMETERS("'vl_volts': -6.95"), PARAMETERS("'vl_volts': -7")},
};

static void test_each_rule(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) tripped = rig_model(cases[i].device, "%s", cases[i].trips);
        g_autoptr(CcdModel) passed = rig_model(cases[i].device, "%s", cases[i].passes);
        const CcdDiagnostic *const finding =
            ccd_diagnostics_find(tripped->diagnostics, cases[i].code);

        g_test_message("%s: %s", cases[i].code, cases[i].trips);
        g_assert_nonnull(finding);
        g_assert_true(finding->placed);
        g_assert_cmpstr(finding->source, >, "");
        g_assert_cmpstr(finding->margin, >, "");
        g_assert_null(ccd_diagnostics_find(passed->diagnostics, cases[i].code));
    }
}

static CcdVerdicts *held_to_sensor(const char *device, const char *members)
{
    g_autoptr(CcdDeviceRef) sensor = ccd_catalog_open(SENSOR, NULL);
    g_autoptr(CcdModel) model = rig_model(device, "%s", members);

    return ccd_check_model(model, sensor, CCD_TICKS_HORIZON);
}

static void test_another_parts_waveform(void)
{
    /* At 18 MHz, 2.63 µs and the CXD2492R's own edge of 350 ns are 53.6 clocks. */
    static const struct {
        const char *code;
        const char *trips;
        const char *passes;
    } driven[] = {
        {"clock-voltage", PARAMETERS("'vdd_h_volts': 3.95"), PARAMETERS("'vdd_h_volts': 4")},
        {"clock-voltage", PARAMETERS("'vdd_h_volts': 5, 'vh_volts': 15.5"),
         PARAMETERS("'vdd_h_volts': 5, 'vh_volts': 15.45")},
        {"clock-voltage", PARAMETERS("'vdd_h_volts': 5, 'vh_volts': 14.55, 'vl_volts': -6.9"),
         PARAMETERS("'vdd_h_volts': 5, 'vh_volts': 14.55, 'vl_volts': -7")},
        {"readout-width", PARAMETERS("'vdd_h_volts': 5, 'draft_readout_v1a_fall_clock': 953"),
         PARAMETERS("'vdd_h_volts': 5, 'draft_readout_v1a_fall_clock': 954")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(driven); i++) {
        g_autoptr(CcdVerdicts) tripped = held_to_sensor("cxd2492r", driven[i].trips);
        g_autoptr(CcdVerdicts) passed = held_to_sensor("cxd2492r", driven[i].passes);

        g_assert_nonnull(ccd_diagnostics_find(tripped->diagnostics, driven[i].code));
        g_assert_null(ccd_diagnostics_find(passed->diagnostics, driven[i].code));
        g_assert_cmpuint(ccd_diagnostics_count(passed->diagnostics, CCD_SEVERITY_ERROR), ==, 0);
    }
}

/* These three datasheets give one frequency and no range, so no range may be quoted. */
static void test_nominal_frequencies(void)
{
    static const struct {
        const char *part;
        int hertz;
    } parts[] = {{"cxd2437tq", 40490496}, {"icx412aq", 22500000}, {"lr38620", 49090900}};

    for (gsize i = 0; i < 3 * G_N_ELEMENTS(parts); i++) {
        const int side = (int)i % 3 - 1;
        g_autoptr(CcdModel) model = rig_model(parts[i / 3].part, PARAMETERS("'oscillator_hz': %d"),
                                              parts[i / 3].hertz + side * 1000);
        g_autoptr(CcdVerdicts) verdicts = ccd_check_model(model, NULL, CCD_TICKS_HORIZON);
        g_autofree char *stated = g_strdup_printf("at %d Hz only", parts[i / 3].hertz);
        const CcdMargin *const margin = &g_array_index(verdicts->margins, CcdMargin, 0);
        const CcdDiagnostic *const finding =
            ccd_diagnostics_find(verdicts->diagnostics, "oscillator-range");

        g_assert_cmpstr(margin->code, ==, "oscillator-range");
        g_assert_null(strstr(margin->limit, " to "));
        g_assert_cmpint(margin->standing, ==,
                        side == 0 ? CCD_STANDING_KEPT : CCD_STANDING_UNJUDGED);
        g_assert_cmpint(finding == NULL, ==, side == 0);
        if (finding != NULL) {
            g_assert_nonnull(strstr(finding->message, stated));
            g_assert_cmpint(finding->severity, ==,
                            side > 0 ? CCD_SEVERITY_WARNING : CCD_SEVERITY_NOTE);
        }
    }
}

static void test_missing_pins_are_named(void)
{
    g_autoptr(CcdVerdicts) verdicts = held_to_sensor("cxd2437tq", "'settings': {}");

    g_assert_nonnull(
        strstr(ccd_diagnostics_find(verdicts->diagnostics, "not-judged")->message, "needs H1, H2"));
}

static void test_place_and_basis(void)
{
    g_autoptr(CcdModel) guessed =
        rig_model(SENSOR, PARAMETERS("'hfr_readout_v3a_fall_clock': 1110"));
    g_autoptr(CcdModel) known = rig_model(
        SENSOR,
        PARAMETERS("'hfr_readout_v3a_rise_clock': 1100, 'hfr_readout_v3a_fall_clock': 1110, "
                   "'hfr_readout_line': 1"));
    const CcdDiagnostic *const finding =
        ccd_diagnostics_find(guessed->diagnostics, "readout-width");

    g_assert_cmpint(finding->time, ==, rig_time(guessed->timeline, 0, 1, 1100));
    g_assert_cmpstr(finding->signal, ==, "V3A");
    g_assert_true(finding->assumed);
    g_assert_false(ccd_diagnostics_find(known->diagnostics, "readout-width")->assumed);
}

static void test_forced_levels_are_not_pulses(void)
{
    g_autoptr(CcdVerdicts) verdicts = held_to_sensor(
        "cxd2492r",
        PARAMETERS("'vdd_h_volts': 5") ", 'events': [" SET("0:1:910", "'STB': 1")
            SET("0:100:0", "'STB': 0") SET("1:50:3", "'RST': 0") SET("1:50:5", "'RST': 1") "]");

    g_assert_null(ccd_diagnostics_find(verdicts->diagnostics, "readout-width"));
    g_assert_null(ccd_diagnostics_find(verdicts->diagnostics, "shutter-width"));
    g_assert_null(ccd_diagnostics_find(verdicts->diagnostics, "horizontal-width"));
}

/* Sleep holds SUB at VH, which drains a still that has not been read out yet. */
static void test_sleep_leaves_no_still(void)
{
    for (int sleeps = 0; sleeps <= 1; sleeps++) {
        g_autofree char *members =
            g_strdup_printf("'events': [" SET("1:100:0", "'MECH_SHUTTER': 0")
                                SET("1:150:0", "'STB': %d") SET("1:160:0", "'STB': 0") "]",
                            sleeps);
        g_autoptr(CcdVerdicts) verdicts = held_to_sensor("cxd2492r", members);

        g_assert_cmpint(ccd_diagnostics_find(verdicts->diagnostics, "still-shutter-pulses") == NULL,
                        ==, sleeps);
    }
}

static void test_end_of_the_check(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '5:0:0', 'set': {'RST': 0}, 'width': '30ns'}, "
                              "{'at': '9:0:0', 'set': {'RST': 0}, 'width': '9ns'}]");

    for (gint64 field = 4; field <= 10; field += 3) {
        g_autoptr(CcdVerdicts) verdicts =
            ccd_check_model(model, NULL, rig_time(model->timeline, field, 0, 0));
        const CcdDiagnostic *const finding =
            ccd_diagnostics_find(verdicts->diagnostics, "reset-width");

        g_assert_cmpint(finding == NULL ? 0 : finding->count, ==, (field - 4) / 3);
    }
}

static CcdTrace *record(const CcdTrace *trace, CcdSpan span)
{
    CcdRecorder *const recorder = ccd_recorder_new();
    g_autoptr(CcdEdgeIterator) edges = ccd_edge_iterator_new(trace, span);
    CcdTicks time;
    CcdLevel level;

    ccd_recorder_add(recorder, span.start - 1, ccd_trace_level_at(trace, span.start - 1));
    while (ccd_edge_iterator_next(edges, &time, &level))
        ccd_recorder_add(recorder, time, level);
    return ccd_recorder_finish(recorder);
}

/* Recorded edges know of no repeats, so they are all followed. */
static void assert_same_when_recorded(const CcdTimeline *timeline, CcdTicks end)
{
    const CcdWaveforms drawn = ccd_waveforms_of(timeline, end);
    g_autofree CcdProbedSignal *probes = g_new(CcdProbedSignal, drawn.device->signal_count);
    g_autoptr(GPtrArray) traces =
        g_ptr_array_new_with_free_func((GDestroyNotify)ccd_recorded_trace_unref);
    g_autoptr(CcdVerdicts) fast = ccd_verdicts_new(drawn.ticks_per_second);
    g_autoptr(CcdVerdicts) slow = ccd_verdicts_new(drawn.ticks_per_second);
    const CcdWaveforms recorded = {drawn.device,           NULL,       probes,
                                   drawn.ticks_per_second, drawn.span, 0};

    for (CcdIndex i = 0; i < drawn.device->signal_count; i++) {
        probes[i] = ccd_waveforms_probe(&drawn, drawn.device, i);
        g_ptr_array_add(traces, record(probes[i].trace, drawn.span));
        probes[i].trace = traces->pdata[i];
    }
    ccd_judge_rules(&drawn, ccd_timeline_parameters(timeline), NULL, fast);
    ccd_judge_rules(&recorded, ccd_timeline_parameters(timeline), NULL, slow);
    for (guint i = 0; i < fast->margins->len; i++)
        g_assert_cmpstr(g_array_index(fast->margins, CcdMargin, i).value, ==,
                        g_array_index(slow->margins, CcdMargin, i).value);
}

static void test_leaps_miss_nothing(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(412);

    for (int round = 0; round < 4; round++) {
        const int rise = g_rand_int_range(random, 0, 100);
        const int stage = g_rand_int_range(random, 0, 41);
        const int line = g_rand_int_range(random, 64, 117);
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            SENSOR,
            "'settings': {'MODE': 'af2', 'SUB_PULSES': 9}, 'parameters': {'h1_rise_deg': %d, "
            "'af_stage_v3_rise_clock': %d, 'hfr_v3_rise_clock': %d}",
            rise, stage, line);

        assert_same_when_recorded(timeline, rig_time(timeline, 1, 0, 0));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rules/each", test_each_rule);
    g_test_add_func("/rules/another-part", test_another_parts_waveform);
    g_test_add_func("/rules/nominal-frequencies", test_nominal_frequencies);
    g_test_add_func("/rules/missing-pins", test_missing_pins_are_named);
    g_test_add_func("/rules/place-and-basis", test_place_and_basis);
    g_test_add_func("/rules/forced-levels", test_forced_levels_are_not_pulses);
    g_test_add_func("/rules/sleep-leaves-no-still", test_sleep_leaves_no_still);
    g_test_add_func("/rules/end", test_end_of_the_check);
    g_test_add_func("/rules/leaps", test_leaps_miss_nothing);
    return g_test_run();
}
