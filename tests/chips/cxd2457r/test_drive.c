/* The CXD2457R's clocks, fields and vertical drive. */
#include "support/rig.h"

#define PART "cxd2457r"
#define LINE 1270
#define VL 0
#define VM 1

/* The datasheet's clock table. */
static const struct {
    const char *settings;
    gint64 mck_mhz;
    gint64 double_mck_mhz;
    gint64 lines;
    double frame_rate_hz;
} modes[] = {
    {"'FHIGH': 1, '3MCK': 0, 'FINE': 1", 15, 30, 792, 15},
    {"'FHIGH': 1, '3MCK': 1, 'FINE': 0", 10, 15, 264, 30},
    {"'FHIGH': 0, '3MCK': 0, 'FINE': 0", 5, 10, 264, 15},
    {"'FHIGH': 1, '3MCK': 0, 'FINE': 0", 15, 30, 264, 45},
    {"'FHIGH': 1, '3MCK': 1, 'FINE': 1", 10, 15, 792, 10},
};

static CcdTicks microsecond(const CcdTimeline *timeline)
{
    return ccd_timeline_ticks_per_second(timeline) / 1000000;
}

static gint64 megahertz(const CcdTimeline *timeline, const char *signal, CcdTicks from)
{
    const gint64 cycles =
        rig_pulses(timeline, signal, (CcdSpan){from, from + 1000 * microsecond(timeline)});

    g_assert_cmpint(cycles % 1000, ==, 0);
    return cycles / 1000;
}

static CcdSpan lines_of(const CcdTimeline *timeline, gint64 field, gint64 first, gint64 end)
{
    return (CcdSpan){rig_time(timeline, field, first, 0), rig_time(timeline, field, end, 0)};
}

static void test_clock_table(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {%s}", modes[i].settings);
        const CcdSpan field = {0, rig_arrival(timeline, "FRO", 0, 1)};
        const double rate = (double)ccd_timeline_ticks_per_second(timeline) / (double)field.end;

        g_assert_cmpint(megahertz(timeline, "MCK", 0), ==, modes[i].mck_mhz);
        g_assert_cmpint(megahertz(timeline, "RG", 0), ==, modes[i].mck_mhz);
        g_assert_cmpint(megahertz(timeline, "2MCK", 0), ==, modes[i].double_mck_mhz);
        g_assert_cmpint(megahertz(timeline, "CKO", 0), ==, 30);
        g_assert_cmpint(rig_pulses(timeline, "HRO", field), ==, modes[i].lines);
        g_assert_cmpfloat_with_epsilon(rate / modes[i].frame_rate_hz, 1, 0.01);
        g_assert_cmpuint(ccd_diagnostics_length(ccd_timeline_diagnostics(timeline)), ==, 0);
    }
}

static void assert_round_trips(const CcdTimeline *timeline, CcdTicks time)
{
    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    const CcdRasterPlace place = ccd_raster_locate(raster, time);

    g_assert_cmpint(ccd_raster_time(raster, place.point) + place.past_clock, ==, time);
    g_assert_cmpint(rig_arrival(timeline, "HRI", 0, place.line.start), ==, place.line.start);
    g_assert_cmpint(rig_arrival(timeline, "HRI", 0, time + 1), ==, place.line.end);
    g_assert_cmpint(rig_arrival(timeline, "FRI", 0, time + 1), ==, place.field.end);
}

/* The oscillator knows nothing of the dividers behind it. */
static void assert_steady_oscillator(const CcdTimeline *timeline, CcdSpan span)
{
    const CcdActivity activity = ccd_trace_activity(rig_trace(timeline, "CKO"), span);

    g_assert_cmpint(activity.longest_hold, ==, CCD_TICKS_PER_OSCILLATOR / 2);
    g_assert_cmpint((activity.edges + 1) * activity.longest_hold, ==, span.end - span.start);
}

static void check_switch(gsize from, gsize to)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART,
        "'settings': {%s}, 'events': [{'at': '1:3:0', 'set': {%s}}, "
        "{'at': '0.9 s', 'set': {'SGXEN': 1}}, {'at': '2:100:9', 'set': {'HSHUT': 1}}]",
        modes[from].settings, modes[to].settings);
    const CcdTicks before = microsecond(timeline) / modes[from].mck_mhz;
    const CcdTicks after = microsecond(timeline) / modes[to].mck_mhz;
    const CcdTicks latch = (modes[from].lines + 7) * LINE * before;
    const CcdTicks settled = rig_time(timeline, 1, 7, 5);

    g_assert_cmpint(rig_time(timeline, 1, 7, 0), ==, latch);
    g_assert_cmpint(rig_arrival(timeline, "FRI", 0, latch) - settled, ==,
                    ((modes[to].lines - 7) * LINE - 5) * after);
    g_assert_cmpint(megahertz(timeline, "MCK", settled), ==, modes[to].mck_mhz);
    g_assert_cmpint(rig_pulses(timeline, "MCK", rig_fields(timeline, 1, 2)), ==,
                    modes[to].lines * LINE);
    g_assert_cmpint(rig_pulses(timeline, "V2B", rig_fields(timeline, 1, 2)), ==,
                    modes[to].lines == 792);
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->sent, ==, 900000 * microsecond(timeline));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 2)->sent, ==, rig_time(timeline, 2, 100, 9));
    assert_steady_oscillator(timeline, rig_fields(timeline, 0, 3));
    for (CcdTicks time = latch - 3 * before; time < settled + 3 * after; time += 9973)
        assert_round_trips(timeline, time);
    assert_round_trips(timeline, rig_time(timeline, 1000, 0, 0) - 1);
}

static void test_switching_between_clock_modes(void)
{
    for (gsize from = 0; from < G_N_ELEMENTS(modes); from++) {
        for (gsize to = 0; to < G_N_ELEMENTS(modes); to++)
            check_switch(from, to);
    }
}

static void test_fhigh_switches_five_clocks_late(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '0:7:0', 'set': {'FHIGH': 1}}]");
    const CcdTicks slow = microsecond(timeline) / 5;
    const CcdTicks change = (7 * LINE + 5) * slow;

    g_assert_cmpint(rig_arrival(timeline, "MCK", 1, change - slow + 1), ==, change);
    g_assert_cmpint(rig_arrival(timeline, "MCK", 1, change + 1), ==, change + slow / 3);
}

static void test_reset_at_an_odd_time(void)
{
    static const char *const times[] = {"333.337 us", "41.000013 ms", "0:791:1269", "1:0:0"};

    for (gsize i = 0; i < G_N_ELEMENTS(times); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART,
                         "'settings': {'FHIGH': 1, 'FINE': 1, 'VSHUT': 9, 'HSHUT': 700}, "
                         "'events': [{'at': '%s', 'set': {'RST': 0}, 'width': '17 ns'}]",
                         times[i]);
        const CcdTicks reset = ccd_timeline_outcome(timeline, 0)->sent;
        const CcdSpan later = rig_fields(timeline, 1, 4);

        g_assert_cmpint(megahertz(timeline, "MCK", reset + microsecond(timeline)), ==, 5);
        g_assert_cmpint(rig_pulses(timeline, "HRI", later), ==, (gint64)3 * 264);
        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 2, 4)), ==, 0);
        g_assert_cmpint(rig_pulses(timeline, "V2A", rig_fields(timeline, 2, 4)), ==, 2);
        assert_steady_oscillator(timeline, rig_fields(timeline, 0, 3));
        for (CcdTicks time = reset - 100000; time < reset + 200000; time += 9973)
            assert_round_trips(timeline, time);
    }
}

/* Counts whole transfers, each in the order V1↑ V2↓ V3↑ V1↓ V2↑ V3↓. */
static gint64 transfers(const CcdTimeline *timeline, CcdSpan span)
{
    static const struct {
        const char *signal;
        CcdLevel level;
    } steps[] = {{"V1", VM}, {"V2A", VL}, {"V3", VM}, {"V1", VL}, {"V2B", VM}, {"V3", VL}};
    gint64 count = 0;

    for (CcdTicks time = span.start; rig_arrival(timeline, "V1", VM, time) < span.end; count++) {
        const CcdTicks start = rig_arrival(timeline, "V1", VM, time);
        for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
            const CcdTicks edge = rig_arrival(timeline, steps[i].signal, steps[i].level, start);
            g_assert_cmpint(edge, >=, time);
            time = edge + 1;
        }
    }
    return count;
}

/* The ICX204 has 789 rows, and 1106 pixels in each. */
static void test_every_row_comes_out(void)
{
    for (int fine = 0; fine <= 1; fine++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'FHIGH': 1, 'FINE': %d, 'IDSEL': 'wen'}", fine);
        const CcdSpan between = {rig_time(timeline, 0, 8, 0), rig_time(timeline, 1, 7, 0)};
        const CcdTicks picture = rig_arrival(timeline, "ID", 1, between.start);

        g_assert_cmpint(transfers(timeline, between), ==, fine ? 791 : 789);
        g_assert_cmpint(rig_pulses(timeline, "H1", lines_of(timeline, 0, 20, 21)), ==, 1106);
        g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "ID", 0, picture) - picture), ==,
                        (gint64)(fine ? 779 : 260) * LINE);
        g_assert_cmpint(ccd_trace_count_arrivals(rig_trace(timeline, "PBLK"), between, 1), ==,
                        fine ? 779 : 260);
    }
}

static void test_fs_mode(void)
{
    for (int swept = 0; swept <= 63; swept += 21) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'FS': 1, 'FVFS': %d, 'VSHUT': 3}", swept);

        g_assert_cmpint(transfers(timeline, lines_of(timeline, 0, 0, 36)), ==, (gint64)36 * 22);
        g_assert_cmpint(transfers(timeline, lines_of(timeline, 0, 37, 37 + swept)), ==,
                        (gint64)swept * 22);
        g_assert_cmpint(transfers(timeline, lines_of(timeline, 0, 37 + swept, 132)), ==,
                        (gint64)(95 - swept) * 3);
        g_assert_cmpint(rig_pulses(timeline, "V2A", lines_of(timeline, 1, 36, 37)), ==, 1);
        g_assert_cmpint(rig_pulses(timeline, "V2A", rig_fields(timeline, 0, 4)), ==, 4);
        g_assert_cmpint(rig_pulses(timeline, "HRI", rig_fields(timeline, 0, 1)), ==, 132);
    }
}

static void test_switching_into_and_out_of_fs(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'events': [{'at': '1:7:0', 'set': {'FS': 1}}, {'at': '2:7:0', 'set': {'FS': 0}}]");

    g_assert_cmpint(transfers(timeline, lines_of(timeline, 1, 0, 36)), ==, 7 * 3 + 29 * 22);
    g_assert_cmpint(transfers(timeline, lines_of(timeline, 2, 0, 7)), ==, (gint64)7 * 22);
    g_assert_cmpint(rig_pulses(timeline, "V2A", lines_of(timeline, 1, 36, 37)), ==, 1);
    g_assert_cmpint(rig_pulses(timeline, "V2A", lines_of(timeline, 2, 7, 8)), ==, 1);
    g_assert_cmpint(rig_pulses(timeline, "V2A", rig_fields(timeline, 1, 3)), ==, 2);
    g_assert_cmpint(rig_pulses(timeline, "HRI", rig_fields(timeline, 1, 3)), ==, 132 + 264);
}

static void test_nsg_and_vtxen(void)
{
    for (int i = 0; i < 4; i++) {
        const int vtxen = i / 2;
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'FHIGH': 1, 'FINE': 1, 'NSG': %d, 'VTXEN': %d}", i % 2, vtxen);
        const CcdTicks modulated = rig_time(timeline, 0, 7, 500);

        g_assert_cmpint(rig_pulses(timeline, "V2A", rig_fields(timeline, 0, 1)), ==, i == 0);
        g_assert_cmpint(rig_pulses(timeline, "V2B", rig_fields(timeline, 0, 1)), ==, i == 0);
        g_assert_cmpint(ccd_trace_level_at(rig_trace(timeline, "V1"), modulated), ==,
                        i == 0 || vtxen ? VM : VL);
    }
}

/* Only the falls of FRI and HRI, which define the raster, and MCK's rise are known. */
static void test_edges_are_assumed(void)
{
    static const char *const signals[] = {"V1", "V2A", "V2B",  "V3",    "SUB",   "EXP",
                                          "ID", "H1",  "PBLK", "XCPOB", "XCPDM", "ADCLK"};
    static const char *const settings[] = {"'FINE': 1, 'HSHUT': 9", "'IDSEL': 2",
                                           "'IDSEL': 1, 'HSHUT': 260",
                                           "'FS': 1, 'FVFS': 2, 'IDSEL': 2, 'HSHUT': 110"};

    for (gsize i = 0; i < G_N_ELEMENTS(settings) * G_N_ELEMENTS(signals); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'FHIGH': 1, %s}",
                                                       settings[i % G_N_ELEMENTS(settings)]);
        const CcdTrace *const trace = rig_trace(timeline, signals[i / G_N_ELEMENTS(settings)]);
        CcdEdge edge = {.time = -1};

        for (int n = 0; n < 3000 && ccd_trace_next_edge(trace, edge.time, &edge); n++)
            g_assert_cmpint(
                ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin), ==,
                CCD_BASIS_ASSUMED);
    }
}

static void append_random_setting(GString *text, GRand *random, const CcdDevice *device,
                                  CcdIndex index)
{
    const CcdSetting *const setting = &device->settings[index];

    g_string_append_printf(text, "'%s': %d,", setting->name,
                           g_rand_int_range(random, 0, setting->maximum + 1));
}

static CcdTimeline *random_timeline(GRand *random, const CcdDevice *device)
{
    g_autoptr(GString) text = g_string_new("'settings': {");

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (g_rand_boolean(random))
            append_random_setting(text, random, device, i);
    }
    g_string_append_printf(text, "}, 'parameters': {'readout_line': %d}, 'events': [",
                           g_rand_int_range(random, 0, 12));
    for (int i = 0; i < 30; i++) {
        g_string_append_printf(text, "{'at': '%d ns', 'set': {",
                               g_rand_int_range(random, 0, 999999999));
        append_random_setting(text, random, device,
                              (CcdIndex)g_rand_int_range(random, 0, device->setting_count));
        g_string_append(text, "}},");
    }
    return rig_timeline(PART, "%s]", text->str);
}

static void test_random_setups(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2457);
    g_autoptr(CcdSetup) setup = rig_setup(PART, "'settings': {}");

    for (int i = 0; i < 25; i++) {
        g_autoptr(CcdTimeline) timeline = random_timeline(random, setup->device);
        const CcdSpan span = rig_fields(timeline, -1, 80);

        for (CcdIndex signal = 0; signal < setup->device->signal_count; signal++)
            g_assert_cmpint(ccd_trace_activity(ccd_timeline_trace(timeline, signal), span).duration,
                            ==, span.end - span.start);
        for (guint event = 0; event < ccd_timeline_event_count(timeline); event++)
            assert_round_trips(timeline, ccd_timeline_outcome(timeline, event)->effective);
        assert_steady_oscillator(timeline, span);
    }
}

/* Of 132 lines, period Z takes 36, the readout 1 and period X 10, which leaves 85 for period Y. Its
 * first row lands on what the sweep left in the horizontal register. */
static void test_fs_band(void)
{
    g_autoptr(CcdModel) model =
        rig_model(PART, "'settings': {'FHIGH': 1, 'FS': 1, 'FVFS': 10, 'SGXEN': 1}");
    const CcdTimeline *const timeline = model->timeline;
    const CcdSpan period_y = lines_of(timeline, 0, 47, 132);

    g_assert_cmpint(rig_pulses(timeline, "V1", period_y), ==, 3L * 85);
    g_assert_cmpint(model->output.lines, ==, 84);
}

/* Charts B-5 and B-6 call the drive continuous: V1 rests no longer at a line's end than within it.
 */
static void test_fs_drive_never_pauses(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'FS': 1, 'FVFS': 10}");
    const CcdTrace *const v1 = rig_trace(timeline, "V1");
    const CcdSpan within_a_line = {rig_time(timeline, 0, 3, 200), rig_time(timeline, 0, 3, 1000)};
    const CcdTicks rest = ccd_trace_activity(v1, within_a_line).longest_hold;

    g_assert_cmpint(ccd_trace_activity(v1, lines_of(timeline, 0, 1, 36)).longest_hold, ==, rest);
    g_assert_cmpint(ccd_trace_activity(v1, lines_of(timeline, 0, 38, 47)).longest_hold, ==, rest);
}

/* Neither a change of mode nor the end of a field cuts a transfer of the sweep short. */
static void test_fs_transfers_are_whole(void)
{
    static const char *const setups[] = {
        "'events': [{'at': '1:7:0', 'set': {'FS': 1}}, {'at': '2:7:0', 'set': {'FS': 0}}]",
        "'settings': {'FS': 1, 'FVFS': 63}, 'parameters': {'fs_field_lines': 60}"};

    for (gsize i = 0; i < G_N_ELEMENTS(setups); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "%s", setups[i]);
        const CcdTrace *const v1 = rig_trace(timeline, "V1");
        CcdEdge edge = {.time = 0};

        for (CcdTicks before = 0; edge.time < rig_time(timeline, 3, 0, 0); before = edge.time) {
            g_assert_true(ccd_trace_next_edge(v1, before, &edge));
            if (before > 0)
                g_assert_cmpint(rig_clocks(timeline, edge.time - before), >=, 74 - 48);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2457r/clock-table", test_clock_table);
    g_test_add_func("/cxd2457r/switching", test_switching_between_clock_modes);
    g_test_add_func("/cxd2457r/fhigh-switch", test_fhigh_switches_five_clocks_late);
    g_test_add_func("/cxd2457r/odd-reset", test_reset_at_an_odd_time);
    g_test_add_func("/cxd2457r/rows", test_every_row_comes_out);
    g_test_add_func("/cxd2457r/fs", test_fs_mode);
    g_test_add_func("/cxd2457r/fs-switching", test_switching_into_and_out_of_fs);
    g_test_add_func("/cxd2457r/nsg-and-vtxen", test_nsg_and_vtxen);
    g_test_add_func("/cxd2457r/assumed-edges", test_edges_are_assumed);
    g_test_add_func("/cxd2457r/random", test_random_setups);
    g_test_add_func("/cxd2457r/fs-band", test_fs_band);
    g_test_add_func("/cxd2457r/fs-never-pauses", test_fs_drive_never_pauses);
    g_test_add_func("/cxd2457r/fs-whole-transfers", test_fs_transfers_are_whole);
    return g_test_run();
}
