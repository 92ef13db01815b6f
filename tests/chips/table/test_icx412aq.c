/* The ICX412AQ's drive, measured on the edges against its datasheet. */
#include "files/catalog.h"
#include "files/examples.h"
#include "files/settings_file.h"
#include "support/rig.h"

#define PART "icx412aq"
#define CLOCK_NS (1000 / 22.5)
#define HFR_FIELD 750750

typedef struct {
    const char *mode;
    const char *standard;
    gint64 clocks;
    gint64 lines;
    gint64 last_line;
    int output_lines;
} Drive;

static const Drive drives[] = {
    {"frame", "ntsc", 2252250, 886, 810, 775},
    {"frame", "pal", 2250000, 885, 1104, 775},
    {"high-frame-rate", "ntsc", HFR_FIELD, 287, 1455, 258},
    {"high-frame-rate", "pal", 900000, 343, 2592, 258},
    {"af1", "ntsc", 375374, 144, 1383, 117},
    {"af1", "pal", 450000, 172, 1296, 145},
    {"af2", "ntsc", 187688, 72, 1384, 33},
    {"af2", "pal", 225000, 86, 1960, 47},
};

static CcdTimeline *timeline_of(const Drive *drive)
{
    return rig_timeline(PART, "'settings': {'MODE': '%s', 'STANDARD': '%s', 'SUB_PULSES': 20}",
                        drive->mode, drive->standard);
}

static CcdSpan lines_of(const CcdTimeline *timeline, gint64 first, gint64 end)
{
    return (CcdSpan){rig_time(timeline, 0, first, 0), rig_time(timeline, 0, end, 0)};
}

static void test_field_lengths(void)
{
    for (const Drive *drive = drives; drive < drives + G_N_ELEMENTS(drives); drive++) {
        g_autoptr(CcdTimeline) timeline = timeline_of(drive);
        const CcdTicks end = rig_arrival(timeline, "VD", 0, 1);
        CcdEdge last;

        g_assert_cmpint(rig_clocks(timeline, end), ==, drive->clocks);
        g_assert_cmpint(rig_arrival(timeline, "VD", 0, end + 1), ==, 2 * end);
        g_assert_cmpint(rig_pulses(timeline, "HD", (CcdSpan){0, end}), ==, drive->lines);
        g_assert_true(ccd_trace_previous_departure(rig_trace(timeline, "HD"), end, 1, &last));
        g_assert_cmpint(rig_clocks(timeline, end - last.time), ==, drive->last_line);
        g_assert_cmpint(rig_pulses(timeline, "H1", lines_of(timeline, 50, 51)), ==, 2168);
        g_assert_cmpuint(ccd_diagnostics_length(ccd_timeline_diagnostics(timeline)), ==, 0);
    }
}

static void test_phase_order(void)
{
    static const char *const order[] = {"V3B", "V1B", "V4", "V2"};

    for (const Drive *drive = drives; drive < drives + G_N_ELEMENTS(drives); drive++) {
        g_autoptr(CcdTimeline) timeline = timeline_of(drive);
        for (gint64 line = 0; line < drive->lines; line += drive->lines - 3) {
            CcdEdge edge = {.time = rig_time(timeline, 0, line, 0)};
            for (int step = 0; step < 8; step++) {
                const char *const name = order[step < 4 ? step : (step - 4) ^ 1];
                const CcdTicks before = edge.time;
                g_assert_true(ccd_trace_next_edge(rig_trace(timeline, name), before, &edge));
                g_assert_cmpint(edge.after, ==, step % 2 == 0);
                g_assert_cmpint(rig_clocks(timeline, edge.time - before), <, 100);
                g_assert_cmpint(
                    ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin),
                    ==, CCD_BASIS_ASSUMED);
            }
        }
    }
}

/* Two lines of optical black come first, and the two after the frame shift are not usable. */
static void test_af_windows(void)
{
    for (const Drive *drive = &drives[4]; drive < drives + G_N_ELEMENTS(drives); drive++) {
        g_autoptr(CcdTimeline) timeline = timeline_of(drive);
        const gint64 end = drive->lines - (drive->last_line == 1383 ? 2 : 1);
        const CcdSpan window = lines_of(timeline, end - drive->output_lines, end);
        const CcdTicks readout = rig_arrival(timeline, "V1A", 2, 0);
        const gint64 above = rig_pulses(timeline, "V4", (CcdSpan){readout, window.start}) / 3 - 2;
        const gint64 below = 258 - above - drive->output_lines;

        g_assert_cmpint(rig_pulses(timeline, "V4", window), ==, 3L * drive->output_lines);
        g_assert_cmpint(ABS(above - below), <=, 1);
        g_assert_cmpint(rig_pulses(timeline, "V4", (CcdSpan){0, readout}), >=, 3 * below);
    }
}

static void test_readout_pins(void)
{
    static const char *const pins[] = {"V1A", "V1B", "V3A", "V3B"};
    g_autoptr(CcdTimeline) frame = timeline_of(&drives[0]);
    g_autoptr(CcdTimeline) thinned = timeline_of(&drives[2]);

    for (int i = 0; i < 4; i++) {
        g_assert_cmpint(rig_pulses(frame, pins[i], rig_fields(frame, 0, 1)), ==, i < 2);
        g_assert_cmpint(rig_pulses(frame, pins[i], rig_fields(frame, 1, 2)), ==, i >= 2);
        g_assert_cmpint(rig_pulses(thinned, pins[i], rig_fields(thinned, 0, 1)), ==, i % 2 == 0);
    }
}

static void test_pulse_widths(void)
{
    static const struct {
        const char *signal;
        CcdLevel level;
        double min_ns; /* With one typical edge */
    } widths[] = {{"V1A", 2, 2630 + 500}, {"V3A", 2, 2630 + 500}, {"SUB", 1, 2500 + 500},
                  {"RG", 1, 6 + 3},       {"H1", 1, 12 + 6.5},    {"H2", 1, 12 + 6.5}};

    for (const Drive *drive = drives; drive < drives + G_N_ELEMENTS(drives); drive++) {
        g_autoptr(CcdTimeline) timeline = timeline_of(drive);
        for (gsize i = 0; i < G_N_ELEMENTS(widths); i++) {
            const CcdTicks rise = rig_arrival(timeline, widths[i].signal, widths[i].level, 0);
            CcdEdge fall;
            g_assert_true(ccd_trace_next_edge(rig_trace(timeline, widths[i].signal), rise, &fall));
            g_assert_cmpint(fall.after, ==, widths[i].level - 1);
            g_assert_cmpfloat((double)(fall.time - rise) / CCD_TICKS_PER_OSCILLATOR * CLOCK_NS, >=,
                              widths[i].min_ns);
        }
    }
}

static void test_exposures(void)
{
    g_autoptr(CcdModel) open = rig_model(PART, "'settings': {}");
    g_autoptr(CcdModel) one = rig_model(PART, "'settings': {'SUB_PULSES': 1}");
    g_autoptr(CcdModel) many = rig_model(PART, "'settings': {'SUB_PULSES': 101}");
    g_autoptr(CcdModel) slow =
        rig_model(PART, "'settings': {'SUB_PULSES': 101, 'EXTRA_FIELDS': 19999}");
    g_autoptr(CcdModel) frame = rig_model(PART, "'settings': {'MODE': 'frame', 'STANDARD': 'pal'}");

    g_assert_cmpfloat(open->figures.exposure_clocks, ==, HFR_FIELD);
    g_assert_cmpfloat(one->figures.exposure_clocks - many->figures.exposure_clocks, ==, 100 * 2624);
    g_assert_cmpfloat(slow->figures.exposure_clocks - many->figures.exposure_clocks, ==,
                      19999.0 * HFR_FIELD);
    g_assert_cmpfloat_with_epsilon(slow->figures.frame_rate_hz * 20000, 29.97, 0.001);
    g_assert_cmpfloat(frame->figures.frame_rate_hz, ==, 5);
    g_assert_true(rig_reports(frame->timeline, "two-field-exposure"));
}

static void test_shutter_count_is_cut(void)
{
    for (int pulses = 287; pulses <= 288; pulses++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'SUB_PULSES': %d}", pulses);
        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 0, 1)), ==, 287);
        g_assert_cmpint(rig_reports(timeline, "shutter-count-cut"), ==, pulses == 288);
    }

    g_autoptr(CcdTimeline) cut = rig_timeline(PART, "'settings': {'SUB_PULSES': 290}");
    const CcdDiagnostic *const finding =
        ccd_diagnostics_find(ccd_timeline_diagnostics(cut), "shutter-count-cut");
    g_assert_cmpstr(finding->margin, ==, "−3 pulses");
    g_assert_cmpstr(finding->signal, ==, "SUB");
    g_assert_cmpstr(finding->source, ==, "High frame rate, NTSC");
}

static void test_settings_act_at_vd(void)
{
    static const char *const writes[] = {"'MODE': 'af1'", "'STANDARD': 'pal'", "'SUB_PULSES': 9",
                                         "'EXTRA_FIELDS': 1"};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(writes); i++) {
        const int late = (int)(i % 2);
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'events': [{'at': '1:0:%d', 'set': {%s}}]", late, writes[i / 2]);
        for (int number = 1; number <= 1 + late; number++) {
            const CcdSpan field = rig_fields(timeline, number, number + 1);
            const gboolean as_before = rig_clocks(timeline, field.end - field.start) == HFR_FIELD &&
                                       rig_pulses(timeline, "SUB", field) == 0 &&
                                       rig_pulses(timeline, "V1A", field) == 1;
            g_assert_cmpint(as_before, ==, number < 1 + late);
        }
    }
}

static void test_still_picture_rules(void)
{
    g_autoptr(CcdSetup) setup = ccd_examples_open("icx412aq-still", NULL);
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
    const CcdTicks closing = rig_arrival(timeline, "MECH_SHUTTER", 0, 0);
    const CcdSpan exposure = rig_exposure(timeline, closing - 1);
    const CcdTicks bias = rig_arrival(timeline, "VSUB_CONT", 1, 0);
    const CcdSpan dark = {closing, rig_arrival(timeline, "V1A", 2, closing)};

    g_assert_cmpint(exposure.end, ==, closing);
    g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 2, 3)), >=, 20);
    g_assert_cmpint(rig_clocks(timeline, exposure.start - bias), >=, 22500L * 20);
    g_assert_cmpint(rig_pulses(timeline, "V4", dark), >=, 2L * 780);
    g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 3, 5)), ==, 0);
    g_assert_cmpint(rig_pulses(timeline, "V1B", rig_fields(timeline, 3, 4)), ==, 1);
    g_assert_cmpint(rig_pulses(timeline, "V3B", rig_fields(timeline, 4, 5)), ==, 1);
}

static void test_charts_are_clean(void)
{
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(PART, NULL);

    g_assert_cmpint(device->chart_count, ==, 14);
    for (CcdIndex i = 0; i < device->chart_count; i++) {
        g_autoptr(CcdSetup) setup =
            ccd_settings_file_parse(device->charts[i].document, "chart", NULL, NULL, NULL, NULL);
        g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
        g_assert_cmpuint(ccd_diagnostics_length(ccd_timeline_diagnostics(timeline)), ==, 0);
    }
}

static void test_limits(void)
{
    static const char *const cases[][3] = {
        {"supply-range", "'sub_volts': 21.5", "'sub_volts': 21.45"},
        {"supply-range", "'vdd_volts': 15.45", "'vdd_volts': 15.5"},
        {"oscillator-range", "'oscillator_hz': 22500000", "'oscillator_hz': 22500001"},
        {"sweep-overrun", "'frame_sweep_stages': 1572", "'frame_sweep_stages': 1573"},
    };

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'MODE': 'frame'}, 'parameters': {%s}", cases[i / 2][1 + i % 2]);
        g_assert_cmpint(rig_reports(timeline, cases[i / 2][0]), ==, i % 2);
    }
}

static void test_random_events(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(412);

    for (int round = 0; round < 40; round++) {
        g_autoptr(GString) events = g_string_new(NULL);
        for (int i = 0; i < 8; i++) {
            const Drive *const drive = &drives[g_rand_int_range(random, 0, G_N_ELEMENTS(drives))];
            const int at = g_rand_int_range(random, 0, 900000);
            const int pulses = g_rand_int_range(random, 0, 1024);
            g_string_append_printf(events,
                                   "{'at': '%d us', 'set': {'MODE': '%s', 'STANDARD': '%s', "
                                   "'SUB_PULSES': %d, 'EXTRA_FIELDS': %d}},",
                                   at, drive->mode, drive->standard, pulses, pulses % 3);
        }
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'events': [%s]", events->str);
        g_autoptr(GArray) exposures =
            ccd_exposure_list(timeline, rig_fields(timeline, 0, 30), 99, NULL);
        g_assert_cmpuint(exposures->len, >=, 10);
        g_assert_cmpint(rig_pulses(timeline, "VD", rig_fields(timeline, 0, 30)), ==, 30);
        g_assert_false(rig_reports(timeline, "sweep-overrun"));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/icx412aq/field-lengths", test_field_lengths);
    g_test_add_func("/icx412aq/phase-order", test_phase_order);
    g_test_add_func("/icx412aq/af-windows", test_af_windows);
    g_test_add_func("/icx412aq/readout-pins", test_readout_pins);
    g_test_add_func("/icx412aq/pulse-widths", test_pulse_widths);
    g_test_add_func("/icx412aq/exposures", test_exposures);
    g_test_add_func("/icx412aq/shutter-count-is-cut", test_shutter_count_is_cut);
    g_test_add_func("/icx412aq/settings-act-at-vd", test_settings_act_at_vd);
    g_test_add_func("/icx412aq/still-picture-rules", test_still_picture_rules);
    g_test_add_func("/icx412aq/charts-are-clean", test_charts_are_clean);
    g_test_add_func("/icx412aq/limits", test_limits);
    g_test_add_func("/icx412aq/random-events", test_random_events);
    return g_test_run();
}
