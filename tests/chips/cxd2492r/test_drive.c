/* The CXD2492R's fields, sweeps and readouts, measured on the edges. */
#include "support/rig.h"

#define PART "cxd2492r"
#define LINE ((gint64)2288)

static void test_field_lengths(void)
{
    static const struct {
        int mode;
        int pal;
        gint64 clocks;
        gint64 lines;
        gint64 last_line;
    } fields[] = {
        {3, 0, 2102100, 919, 1716}, {0, 0, 600600, 263, 1144},  {4, 0, 300300, 132, 572},
        {6, 0, 150150, 66, 1430},   {3, 1, 2160000, 945, 1208}, {0, 1, 720000, 315, 1568},
        {5, 1, 360000, 158, 784},   {7, 1, 180000, 79, 1536},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'MODE': %d, 'PTSG': %d}",
                                                       fields[i].mode, fields[i].pal);
        const CcdTicks end = rig_arrival(timeline, "VD", 0, 1);
        CcdEdge last_line;

        g_assert_cmpint(rig_arrival(timeline, "VD", 0, 0), ==, 0);
        g_assert_cmpint(rig_clocks(timeline, end), ==, fields[i].clocks);
        g_assert_cmpint(rig_arrival(timeline, "VD", 0, end + 1), ==, 2 * end);
        g_assert_cmpint(rig_pulses(timeline, "HD", (CcdSpan){0, end}), ==, fields[i].lines);
        ccd_trace_previous_departure(rig_trace(timeline, "HD"), end, 1, &last_line);
        g_assert_cmpint(rig_clocks(timeline, end - last_line.time), ==, fields[i].last_line);
    }
}

static void test_sweep_ends(void)
{
    static const struct {
        int mode;
        gint64 transfers;
        gint64 line;
        gint64 clock;
    } sweeps[] = {{4, 414, 6, 2056}, {6, 624, 10, 884}, {3, 1038, 26, 768}};

    for (gsize i = 0; i < G_N_ELEMENTS(sweeps); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'MODE': %d}", sweeps[i].mode);
        const CcdSpan lines = {0, rig_time(timeline, 0, sweeps[i].line + 1, 0)};
        const CcdTicks first = rig_arrival(timeline, "V3B", 1, 0);
        const CcdTicks pitch = rig_arrival(timeline, "V3B", 1, first + 1) - first;
        CcdEdge last;

        /* Each transfer starts with V3's rise, so the sweep ends one pitch after the last. */
        ccd_trace_previous_departure(rig_trace(timeline, "V3B"), lines.end, 0, &last);
        g_assert_cmpint(rig_clocks(timeline, first), ==, 52);
        g_assert_cmpint(rig_pulses(timeline, "V4", lines), ==, sweeps[i].transfers);
        g_assert_cmpint(rig_clocks(timeline, last.time + pitch), ==,
                        sweeps[i].line * LINE + sweeps[i].clock);
    }
}

static void test_frame_shift(void)
{
    static const int stage_counts[] = {0, 1, 0x69, 255};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(stage_counts); i++) {
        const int stages = stage_counts[i / 2];
        const gint64 first = i % 2 == 0 ? 10 : 14;
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'MODE': %d, 'CDAT': %d}", i % 2 == 0 ? 4 : 6, stages);
        const CcdSpan window = {rig_time(timeline, 0, first, 0),
                                rig_time(timeline, 0, first + 13, 0)};

        g_assert_cmpint(rig_pulses(timeline, "V4", window), ==, (gint64)3 * stages);
        g_assert_cmpint(
            rig_pulses(timeline, "V4", (CcdSpan){window.end, rig_time(timeline, 0, first + 14, 0)}),
            ==, 3);
        g_assert_false(rig_reports(timeline, "sweep-overrun"));
    }
}

static void test_readout_pins(void)
{
    static const char *const pins[] = {"V1A", "V1B", "V3A", "V3B"};
    /* For each MODE, the pins that pulse in fields 0 and 1. */
    static const char *const expected[8][2] = {
        {"1010", "1010"}, {"1100", "1100"}, {"0011", "0011"}, {"1100", "0011"},
        {"1010", "1010"}, {"1010", "1010"}, {"1010", "1010"}, {"1010", "1010"},
    };

    for (int mode = 0; mode < 8; mode++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'MODE': %d}", mode);
        for (int field = -2; field < 4; field++) {
            for (gsize pin = 0; pin < G_N_ELEMENTS(pins); pin++)
                g_assert_cmpint(
                    rig_pulses(timeline, pins[pin], rig_fields(timeline, field, field + 1)), ==,
                    expected[mode][field & 1][pin] - '0');
        }
    }
}

static void test_picture_flags(void)
{
    static const struct {
        const char *settings;
        gint64 lines;
    } modes[] = {{"'MODE': 0", 258},
                 {"'MODE': 3", 775},
                 {"'MODE': 4", 106},
                 {"'MODE': 4, 'CDAT': 160", 96},
                 {"'MODE': 4, 'PTSG': 1", 132},
                 {"'MODE': 6", 36}};

    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {%s}", modes[i].settings);
        const CcdTicks start = rig_arrival(timeline, "WEN", 1, 0);

        g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "WEN", 0, start) - start), ==,
                        modes[i].lines * LINE);
        g_assert_cmpint(
            ccd_trace_count_arrivals(rig_trace(timeline, "PBLK"), rig_fields(timeline, 0, 1), 1),
            ==, modes[i].lines);
    }
}

static void test_id_follows_colour(void)
{
    g_autoptr(CcdTimeline) draft = rig_timeline(PART, "'settings': {'MODE': 0}");
    g_autoptr(CcdTimeline) frame = rig_timeline(PART, "'settings': {'MODE': 3}");

    for (int line = 4; line < 262; line++)
        g_assert_cmpint(ccd_trace_level_at(rig_trace(draft, "ID"), rig_time(draft, 0, line, 1000)),
                        ==, line % 2);
    for (int field = 0; field < 2; field++) {
        const CcdSpan picture = {rig_time(frame, field, 33, 0), rig_time(frame, field, 808, 0)};
        g_assert_cmpstr(rig_state(frame, "ID", picture), ==, field == 0 ? "L" : "H");
    }
}

static void test_oscillator_and_line_length(void)
{
    g_autoptr(CcdModel) slow = rig_model(PART, "'parameters': {'oscillator_hz': 24000000}");
    g_autoptr(CcdModel) fast = rig_model(PART, "'parameters': {'oscillator_hz': 36000001}");
    g_autoptr(CcdModel) wide = rig_model(PART, "'parameters': {'clocks_per_line': 2300}");
    g_autoptr(CcdTimeline) internal =
        rig_timeline(PART, "'settings': {'SSGSL': 1}, 'parameters': {'clocks_per_line': 2300}");
    g_autoptr(CcdTimeline) narrow =
        rig_timeline(PART, "'settings': {'MODE': 4}, 'parameters': {'clocks_per_line': 2200}");

    g_assert_cmpfloat_with_epsilon(slow->figures.frame_rate_hz, 12e6 / 600600, 1e-12);
    g_assert_false(rig_reports(slow->timeline, "oscillator-range"));
    g_assert_true(rig_reports(fast->timeline, "oscillator-range"));
    g_assert_cmpint(rig_clocks(wide->timeline, wide->figures.frame_ticks), ==, 262 * 2300 + 1144);
    g_assert_false(rig_reports(wide->timeline, "internal-sync-length"));
    g_assert_true(rig_reports(internal, "internal-sync-length"));
    g_assert_true(rig_reports(narrow, "sweep-overrun"));
}

/* Only the sync's falls, HD's width and the clocks' reference edge are in the datasheet's text. */
static void test_no_guess_is_a_fact(void)
{
    for (int mode = 0; mode < 7; mode++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'MODE': %d, 'SMD': 1, 'SHD': 60, 'CDAT': 7}", mode);
        const CcdDevice *const device = ccd_timeline_device(timeline);
        for (CcdIndex i = 0; i < device->signal_count; i++) {
            const char *const name = device->signals[i].name;
            const CcdTicks end = device->signals[i].pixel_rate ? rig_time(timeline, 0, 1, 200)
                                                               : rig_time(timeline, 2, 0, 1);
            CcdEdge edge = {.time = -1};
            while (ccd_trace_next_edge(ccd_timeline_trace(timeline, i), edge.time, &edge) &&
                   edge.time < end) {
                const gboolean stated =
                    g_str_equal(name, "HD") || (g_str_equal(name, "VD") && edge.after == 0) ||
                    ((g_str_equal(name, "MCKO") || g_str_equal(name, "ADCLK")) && edge.after == 1);
                g_assert_cmpint(
                    ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin),
                    ==, stated ? CCD_BASIS_STATED : CCD_BASIS_ASSUMED);
            }
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2492r/field-lengths", test_field_lengths);
    g_test_add_func("/cxd2492r/sweep-ends", test_sweep_ends);
    g_test_add_func("/cxd2492r/frame-shift", test_frame_shift);
    g_test_add_func("/cxd2492r/readout-pins", test_readout_pins);
    g_test_add_func("/cxd2492r/picture-flags", test_picture_flags);
    g_test_add_func("/cxd2492r/id-follows-colour", test_id_follows_colour);
    g_test_add_func("/cxd2492r/oscillator-and-line-length", test_oscillator_and_line_length);
    g_test_add_func("/cxd2492r/no-guess-is-a-fact", test_no_guess_is_a_fact);
    return g_test_run();
}
