/* The LR38620's waveforms in each mode, and its shutter. */
#include "support/rig.h"

#define PART "lr38620"
#define LINE ((gint64)2730)

static CcdSpan lines_of(const CcdTimeline *timeline, gint64 first, gint64 end)
{
    return (CcdSpan){rig_time(timeline, 0, first, 0), rig_time(timeline, 0, end, 0)};
}

static gint64 exposure_clocks(const CcdTimeline *timeline, CcdTicks after)
{
    const CcdSpan exposure = rig_exposure(timeline, after);

    return rig_clocks(timeline, exposure.end - exposure.start);
}

static void test_rates(void)
{
    g_autoptr(CcdModel) monitoring = rig_model(PART, "'settings': {}");
    g_autoptr(CcdModel) still = rig_model(PART, "'settings': {'INMD': 1}");
    g_autoptr(CcdModel) own =
        rig_model(PART, "'parameters': {'clocks_per_line': 2640, 'monitoring_field_lines': 311}");
    const CcdTimeline *const timeline = monitoring->timeline;
    const CcdSpan second = {0, ccd_timeline_ticks_per_second(timeline)};

    g_assert_cmpint(rig_pulses(timeline, "CLK", second), ==, 24545450);
    g_assert_cmpint(rig_pulses(timeline, "DCLK", second), ==, 24545450);
    g_assert_cmpint(rig_pulses(timeline, "CKO", second), ==, 49090900);
    g_assert_cmpfloat_with_epsilon(monitoring->figures.frame_rate_hz, 29.97, 0.001);
    g_assert_cmpint(rig_clocks(still->timeline, still->figures.frame_ticks), ==, 2100 * LINE);
    g_assert_cmpint(rig_clocks(own->timeline, own->figures.frame_ticks), ==, (gint64)311 * 2640);
}

static void test_readout_pins(void)
{
    static const char *const pins[][2] = {
        {"VH1AX", "V1X"}, {"VH1BX", "V1X"}, {"VH3AX", "V3X"}, {"VH3BX", "V3X"}};
    static const struct {
        int still;
        int field;
        int line;
        int pulses[4];
    } cases[] = {{0, 0, 9, {1, 0, 1, 0}}, {1, 0, 91, {1, 1, 0, 0}}, {1, 1, 91, {0, 0, 1, 1}}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'INMD': %d}", cases[i].still);
        const CcdSpan field = rig_fields(timeline, cases[i].field, cases[i].field + 1);

        for (gsize pin = 0; pin < G_N_ELEMENTS(pins); pin++) {
            g_assert_cmpint(rig_pulses(timeline, pins[pin][0], field), ==, cases[i].pulses[pin]);
            if (cases[i].pulses[pin] == 0)
                continue;

            const CcdTicks start = rig_arrival(timeline, pins[pin][0], 0, field.start);
            const CcdSpan around = {start - 1, rig_arrival(timeline, pins[pin][0], 1, start) + 1};
            g_assert_cmpint(rig_clocks(timeline, start - field.start) / LINE, ==, cases[i].line);
            g_assert_cmpstr(rig_state(timeline, pins[pin][1], around), ==, "L");
        }
    }
}

/* Behind the inverting driver this is V3↑ V1↓ V4↑ V2↓ V1↑ V3↓ V2↑ V4↓. */
static void assert_transfers(const CcdTimeline *timeline, CcdSpan span, int count)
{
    static const struct {
        const char *signal;
        CcdLevel level;
    } steps[] = {{"V3X", 0}, {"V1X", 1}, {"V4X", 0}, {"V2X", 1},
                 {"V1X", 0}, {"V3X", 1}, {"V2X", 0}, {"V4X", 1}};
    CcdTicks time = span.start;

    for (int i = 0; i < 8 * count; i++)
        time = rig_arrival(timeline, steps[i % 8].signal, steps[i % 8].level, time) + 1;
    g_assert_cmpint(time, <=, span.end);
    for (int i = 0; i < 4; i++)
        g_assert_cmpint(rig_pulses(timeline, steps[i].signal, span), ==, count);
}

/* The assumed sensor has 865 stages. */
static void test_transfers(void)
{
    g_autoptr(CcdTimeline) monitoring = rig_timeline(PART, "'settings': {}");
    g_autoptr(CcdTimeline) still = rig_timeline(PART, "'settings': {'INMD': 1}");
    const CcdSpan rest = {rig_time(still, 0, 200, 60), rig_time(still, 0, 200, 330)};

    assert_transfers(monitoring, lines_of(monitoring, 10, 299), 867);
    assert_transfers(still, lines_of(still, 3, 91), 1000);
    assert_transfers(still, lines_of(still, 92, 957), 865);
    assert_transfers(monitoring, rest, 3);
    assert_transfers(still, rest, 1);
    g_assert_cmpstr(rig_state(still, "FH1", rest), ==, "H");
    g_assert_cmpint(rig_pulses(still, "FH2", lines_of(still, 200, 201)), ==, 2460);
}

static void test_exposure(void)
{
    for (int still = 0; still <= 1; still++) {
        const gint64 lines = still ? 1050 : 300;
        const gint64 after_last_pulse = (still ? 1280 : 1390) - 230;

        for (int pulses = 0; pulses <= MIN(lines, 511); pulses++) {
            const int extra = pulses % 8;
            g_autoptr(CcdTimeline) timeline =
                rig_timeline(PART, "'settings': {'INMD': %d, 'SMD': 1, 'SDV': %d, 'SDF': %d}",
                             still, pulses, extra);

            g_assert_cmpint(rig_pulses(timeline, "OFDX", rig_fields(timeline, 0, extra + 1)), ==,
                            pulses);
            g_assert_cmpint(exposure_clocks(timeline, 0), ==,
                            ((extra + 1) * lines - pulses) * LINE +
                                (pulses > 0 ? after_last_pulse : 0));
        }
    }
}

static void test_shutter_off(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'SDV': 99, 'SDF': 5}");

    g_assert_cmpstr(rig_state(timeline, "OFDX", rig_fields(timeline, 0, 9)), ==, "H");
    g_assert_cmpint(exposure_clocks(timeline, 0), ==, 300 * LINE);
}

static void test_held_readout(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '0:50:0', 'set': {'VHCNT': 1}},"
                           "{'at': '17981:50:0', 'set': {'VHCNT': 0}}]");

    g_assert_cmpint(exposure_clocks(timeline, rig_time(timeline, 1, 0, 0)), ==, LINE * 300 * 17982);
    g_assert_cmpint(rig_pulses(timeline, "SHTR", rig_fields(timeline, 1, 17983)), ==, 1);
}

static void test_blanking_and_clamps(void)
{
    for (int i = 0; i < 8; i++) {
        const int still = i & 1;
        const int gate_pblk = (i >> 1) & 1;
        const int gate_bcpx = i >> 2;
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'INMD': %d, 'BLKCNT': %d, 'BCPCNT': %d}", still,
                         gate_pblk, gate_bcpx);
        const CcdSpan field = rig_fields(timeline, 0, 1);
        const CcdSpan sweep = lines_of(timeline, 3, 83);
        const int lines = still ? 1050 : 300;
        const int unswept = still ? 970 : 300;
        const int picture = still ? 858 : 286;

        g_assert_cmpint(rig_pulses(timeline, "PBLK", field), ==, gate_pblk ? picture : lines);
        g_assert_cmpint(rig_pulses(timeline, "BCPX", field), ==, gate_bcpx ? picture : unswept);
        g_assert_cmpint(rig_pulses(timeline, "CLPX", field), ==, unswept);
        g_assert_cmpint(ccd_trace_count_edges(rig_trace(timeline, "ID"), field), ==, lines);
        if (still) {
            g_assert_cmpstr(rig_state(timeline, "PBLK", sweep), ==, gate_pblk ? "L" : "ACT");
            g_assert_cmpstr(rig_state(timeline, "BCPX", sweep), ==, "H");
            g_assert_cmpstr(rig_state(timeline, "CLPX", sweep), ==, "H");
        }
    }
}

static void test_phases(void)
{
    static const struct {
        const char *setting;
        const char *signal;
        int most;
        int step_degrees;
    } controls[] = {{"ML", "DCLK", 3, 90}, {"MA", "ADCK", 3, 90}, {"MR", "FR", 7, 9},
                    {"MC", "FCDS", 7, 9},  {"MS", "FS", 7, 9},    {"MP", "PBLK", 3, 360}};
    g_autoptr(CcdTimeline) plain = rig_timeline(PART, "'settings': {}");
    g_autoptr(CcdTimeline) positive = rig_timeline(PART, "'settings': {'PLCH': 1}");
    const CcdTicks clock = rig_time(plain, 0, 0, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(controls); i++) {
        for (int steps = 1; steps <= controls[i].most; steps++) {
            g_autoptr(CcdTimeline) moved =
                rig_timeline(PART, "'settings': {'%s': %d}", controls[i].setting, steps);
            for (gsize j = 0; j < G_N_ELEMENTS(controls); j++) {
                const CcdTicks rise = rig_arrival(plain, controls[j].signal, 1, clock);
                g_assert_cmpint(rig_arrival(moved, controls[j].signal, 1, rise) - rise, ==,
                                i == j ? clock * steps * controls[i].step_degrees / 360 : 0);
            }
        }
    }
    g_assert_cmpint(rig_arrival(positive, "FCDS", 1, 1), ==, rig_arrival(plain, "FCDS", 0, 1));
    g_assert_cmpint(rig_arrival(positive, "FS", 1, 1), ==, rig_arrival(plain, "FS", 0, 1));
}

/* The datasheet places no edge. CLK's rise is only where clocks are counted from, and ED0's is
 * where an event puts it. */
static void test_no_guess_is_a_fact(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'settings': {'SMD': 1, 'SDV': 295, 'MP': 1}, 'events': ["
              "{'at': '0:99:0', 'set': {'INMD': 1}}, {'at': '1:50:500', 'set': {'BLKCNT': 1}},"
              "{'at': '2:500:0', 'set': {'INMD': 0}}]");
    const CcdDevice *const device = ccd_timeline_device(timeline);

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdTicks end = rig_time(timeline, device->signals[i].pixel_rate ? 0 : 4, 1, 400);
        CcdEdge edge = {.time = -1};
        while (ccd_trace_next_edge(ccd_timeline_trace(timeline, i), edge.time, &edge) &&
               edge.time < end) {
            if (!g_strv_contains((const char *[]){"CLK", "ED0", NULL}, device->signals[i].name) ||
                edge.after == 0)
                g_assert_cmpint(
                    ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin),
                    ==, CCD_BASIS_ASSUMED);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lr38620/rates", test_rates);
    g_test_add_func("/lr38620/readout-pins", test_readout_pins);
    g_test_add_func("/lr38620/transfers", test_transfers);
    g_test_add_func("/lr38620/exposure", test_exposure);
    g_test_add_func("/lr38620/shutter-off", test_shutter_off);
    g_test_add_func("/lr38620/held-readout", test_held_readout);
    g_test_add_func("/lr38620/blanking-and-clamps", test_blanking_and_clamps);
    g_test_add_func("/lr38620/phases", test_phases);
    g_test_add_func("/lr38620/no-guess-is-a-fact", test_no_guess_is_a_fact);
    return g_test_run();
}
