/* Expressions, sections and conditions. The part's pixel clock is 1 MHz, so a clock is 1 µs. */
#include "analysis/solver/solver.h"
#include "device/state.h"
#include "device/value_text.h"
#include "files/device/device_file.h"
#include "support/rig.h"

static char *part_path(void)
{
    return g_build_filename(g_getenv("CCD_SOURCE_DIR"), "tests/chips/table/computed-part.json",
                            NULL);
}

/* The part, with each text of the pairs in place of the one before it. */
static const CcdDevice *parse_changed(const char *const *pairs, GError **error)
{
    g_autofree char *path = part_path();
    g_autofree char *original = NULL;

    g_assert_true(g_file_get_contents(path, &original, NULL, NULL));

    g_autoptr(GString) text = g_string_new(original);
    for (; *pairs != NULL; pairs += 2)
        g_assert_cmpuint(g_string_replace(text, pairs[0], pairs[1], 1), ==, 1);
    return ccd_device_file_parse(text->str, "f", path, error);
}

#define CHANGES(...) ((const char *const[]){__VA_ARGS__, NULL})

static CcdTimeline *timeline_of(const char *members)
{
    g_autofree char *path = part_path();

    return rig_timeline(path, "%s", members);
}

/* The expression where nothing draws it. */
static gint64 value_of(const char *expression)
{
    g_autofree char *quoted =
        g_strdup_printf("\"exposure\": {\"with\": {\"SKIP\": \"%s\"}, ", expression);
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = parse_changed(CHANGES("\"exposure\": { ", quoted), &error);

    g_assert_no_error(error);

    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    const CcdState state = {device, setup->parameters, setup->values, NULL};
    return ccd_state_amount(&state, device->table->dependents[0].value).value;
}

static void test_arithmetic(void)
{
    static const struct {
        const char *text;
        gint64 value;
    } cases[] = {
        {"2 + 3 * 4", 14},
        {"(2 + 3) × 4", 20},
        {"20 − 4 - 3", 13},
        {"36 ÷ 6 / 2", 3},
        {"- 2 * -3", 6},
        {"7 / 2", 4},
        {"floor(7 / 2)", 3},
        {"ceil(0.1 * 30)", 3},
        {"round(-2.5)", -3},
        {"mod(-1, 5)", 4},
        {"min(9, ROWS, 12)", 9},
        {"MAX(9, rows)", 96},
        {"5 us", 5},
        {"ceil(0.3ms)", 300},
        {"5 µs + 2.5e3 ns", 8},
        {"1 h", 3600000000},
        {"EXPOSURE - 1 ms", 9000},
        {"transfer", 10},
        {"pulse_ns + 1", 5001},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpint(value_of(cases[i].text), ==, cases[i].value);
}

/* Writes a random expression, and works it out in whole numbers as it goes. */
static gint64 invent(GRand *random, int depth, GString *text)
{
    static const char *const forms[][3] = {{"(", " + ", ")"},
                                           {"(", "-", ")"},
                                           {"(", " * ", ")"},
                                           {"min(", ", ", ")"},
                                           {"max(", ",", ")"}};
    const gint32 form = g_rand_int_range(random, 0, G_N_ELEMENTS(forms));

    if (depth == 0) {
        g_string_append_printf(text, form == 0 ? "%.0dROWS" : "%d", form);
        return form == 0 ? 96 : form;
    }
    g_string_append(text, forms[form][0]);

    const gint64 a = invent(random, g_rand_int_range(random, 0, depth), text);
    g_string_append(text, forms[form][1]);

    const gint64 b = invent(random, depth - 1, text);
    const gint64 results[] = {a + b, a - b, a * b, MIN(a, b), MAX(a, b)};
    g_string_append(text, forms[form][2]);
    return results[form];
}

static void test_random_arithmetic(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);

    for (int i = 0; i < 100; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        const gint64 expected = invent(random, 3, text);
        g_assert_cmpint(value_of(text->str), ==, expected);
    }
}

static void test_mistakes_name_their_cause(void)
{
    static const char *const cases[][3] = {
        {"360 / 4", "360 / (4 - 4)",
         "signals[1].clock.fall: “360 / (4 - 4)” cannot be worked out: it divides by zero"},
        {"360 / 4", "1e9 * 1e9", "it overflows"},
        {"360 / 4", "90 * BIN", "cannot follow a setting"},
        {"150 - SKIP", "150 / SKIP",
         "Rest: “150 / SKIP” cannot be worked out: SKIP = 0, it divides by zero"},
        {"2 * pulse", "2 * first_pixel", "from itself: transfer → first_pixel → transfer"},
        {"2 * pulse", "2 * pulze", "did you mean “pulse”?"},
        {"2 * pulse", "2 * (pulse", "expected “)” at the end"},
        {"2 * pulse", "2 pulse", "cannot use “2 pulse”"},
        {"2 * pulse", "flor(pulse)", "did you mean “floor”?"},
        {"ROWS <= 100", "ROWS", "expected <, <="},
        {"\"10 ms\"", "\"0.1 ms\"", "100 us does not fit EXPOSURE, which takes 1 ms to 7200 s"},
        {"[800000,", "[800,", "parameters[0].range: the oscillator’s range"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(parse_changed(CHANGES(cases[i][0], cases[i][1]), &error));
        if (strstr(error->message, cases[i][2]) == NULL)
            g_error("%s", error->message);
    }
}

static void test_mistakes_come_together_and_once(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(parse_changed(CHANGES("\"summary\"", "\"remarks\"", "\"kind\": \"shutter\"",
                                        "\"kind\": \"gate\"", "\"copies\"", "\"coppies\"",
                                        "\"count\": \"SKIP\"", "\"count\": []"),
                                &error));

    g_auto(GStrv) lines = g_strsplit(error->message, "\n", -1);
    /* What uses SUB and the lost patterns is not blamed as well. */
    g_assert_cmpuint(g_strv_length(lines), ==, 4);
    g_assert_null(strstr(lines[0], "did you mean"));
    g_assert_nonnull(strstr(lines[1], "signals[3].kind"));
    g_assert_nonnull(strstr(lines[2], "did you mean “copies”?"));
    g_assert_nonnull(strstr(lines[3], "sections[2].count"));
}

static void test_sections(void)
{
    g_autoptr(CcdTimeline) timeline =
        timeline_of("'settings': {'EXPOSURE': '1 h', 'BIN': 4, 'SKIP': 3}");
    const CcdSpan field = rig_fields(timeline, 0, 1);
    const gint64 hour = G_GINT64_CONSTANT(3600000000);
    const CcdSpan line = {rig_time(timeline, 0, 3, 0), rig_time(timeline, 0, 4, 0)};
    const CcdSpan exposure = rig_exposure(timeline, 0);

    g_assert_cmpint(rig_clocks(timeline, field.end), ==,
                    hour + 20 + 30 + G_GINT64_CONSTANT(24) * 280 + G_GINT64_CONSTANT(147) * 12);
    g_assert_cmpint(rig_clocks(timeline, exposure.end - exposure.start), ==, hour);
    g_assert_cmpint(rig_clocks(timeline, line.start), ==, hour + 50);
    g_assert_cmpint(rig_pulses(timeline, "V", field), ==, 3 + 96);
    g_assert_cmpint(rig_pulses(timeline, "RG", line), ==, 240 / 4);
    g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "RG", 1, line.start) - line.start),
                    ==, 40);

    const CcdRasterPlace place = ccd_raster_locate(ccd_timeline_raster(timeline), line.start - 1);
    g_assert_cmpint(place.point.line, ==, 2);
    g_assert_cmpint(place.point.clock, ==, 29);
}

static void test_a_pulse_keeps_its_width_and_its_basis(void)
{
    g_autoptr(CcdTimeline) timeline = timeline_of("'parameters': {'oscillator_hz': 36000000}");
    const CcdTicks rise = rig_arrival(timeline, "V", 1, 0);
    CcdEdge fall;

    g_assert_true(ccd_trace_next_edge(rig_trace(timeline, "V"), rise, &fall));
    g_assert_cmpint(rig_clocks(timeline, fall.time - rise), ==, 20);
    g_assert_cmpint(ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &fall.origin),
                    ==, CCD_BASIS_ASSUMED);
}

static void test_conditions(void)
{
    g_autofree char *path = part_path();
    g_autoptr(CcdTimeline) sound = timeline_of("'settings': {'SKIP': 4}");
    g_autoptr(CcdTimeline) broken = timeline_of("'events': [{'at': '2:1:0', 'set': {'SKIP': 5}}]");
    g_autoptr(CcdSetup) undrawable =
        rig_setup(path, "'events': [{'at': '2:1:0', 'set': {'SKIP': 151}}]");
    g_autoptr(GError) error = NULL;

    g_assert_false(rig_reports(sound, "region-off-sensor"));
    g_assert_true(rig_reports(broken, "region-off-sensor"));
    g_assert_null(ccd_timeline_new(undrawable, &error));
    g_assert_cmpstr(
        error->message, ==,
        "With SKIP = 151, ROWS = 96, “SKIP + ROWS <= 100” does not hold. Lower one of them.");
}

static void test_a_time_is_solved_and_spelt_as_one(void)
{
    g_autoptr(CcdDeviceRef) device = parse_changed(
        CHANGES("\"EXPOSURE\" }", "\"EXPOSURE\", \"with\": {\"SKIP\": \"EXPOSURE / 1 min\"} }"),
        NULL);
    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
    CcdSolution solution;

    g_assert_true(ccd_solver_solve(shutter, (CcdSeconds){180, 1}, &solution, NULL));
    ccd_shutter_point_apply(&solution.nearest, setup->values);

    g_autofree char *text = ccd_setting_to_text(&device->settings[0], setup->values[0]);
    g_assert_cmpstr(text, ==, "180 s");
    g_assert_cmpint(setup->values[2], ==, 3);
}

/* TG is high for 10 µs from the end of the exposure, and V first rises 20 µs after that end. RG is
 * high for the first quarter of a clock, and starts as V's transfer of 10 µs ends. */
static void test_rules_between_edges(void)
{
    static const struct {
        const char *rule;
        gboolean trips;
    } cases[] = {
        {"'delay', 'signals': ['TG', 'V'], 'levels': ['L', 'H'], 'minimum': '10 us', 'maximum': "
         "10000",
         FALSE},
        {"'delay', 'signals': ['TG', 'V'], 'levels': ['L', 'H'], 'minimum': 10001", TRUE},
        {"'delay', 'signals': ['TG', 'V'], 'levels': ['L', 'H'], 'maximum': 9999", TRUE},
        /* V last falls 5 µs into a line of 250, and 150 lines of 12 follow. */
        {"'delay', 'signals': ['V', 'SUB'], 'levels': ['L', 'H'], 'maximum': '2045 us'", FALSE},
        {"'delay', 'signals': ['V', 'SUB'], 'levels': ['L', 'H'], 'maximum': '2044 us'", TRUE},
        {"'level', 'signals': ['RG', 'V'], 'levels': ['H', 'L']", FALSE},
        {"'level', 'signals': ['RG', 'V'], 'levels': ['H', 'L'], 'minimum': 1001", TRUE},
        {"'level', 'signals': ['RG', 'V'], 'levels': ['H', 'H']", TRUE},
        {"'level', 'signals': ['V', 'V'], 'levels': ['H', 'H']", TRUE},
        {"'width', 'signals': ['RG'], 'level': 'H', 'maximum': 250", FALSE},
        {"'width', 'signals': ['RG'], 'level': 'H', 'maximum': 249", TRUE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *rules =
            g_strdup_printf("'rules': [{'code': 'own', 'measure': %s}], 'table'", cases[i].rule);
        g_autoptr(CcdDeviceRef) device =
            parse_changed(CHANGES("\"table\"", g_strdelimit(rules, "'", '"')), NULL);
        g_autoptr(CcdSetup) setup = ccd_setup_new(device);
        g_autoptr(CcdModel) model = ccd_model_new(setup, 0, NULL);

        g_assert_cmpint(ccd_diagnostics_find(model->diagnostics, "own") != NULL, ==,
                        cases[i].trips);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/computed/arithmetic", test_arithmetic);
    g_test_add_func("/computed/random-arithmetic", test_random_arithmetic);
    g_test_add_func("/computed/mistakes", test_mistakes_name_their_cause);
    g_test_add_func("/computed/mistakes-together", test_mistakes_come_together_and_once);
    g_test_add_func("/computed/sections", test_sections);
    g_test_add_func("/computed/width-and-basis", test_a_pulse_keeps_its_width_and_its_basis);
    g_test_add_func("/computed/conditions", test_conditions);
    g_test_add_func("/computed/time-setting", test_a_time_is_solved_and_spelt_as_one);
    g_test_add_func("/computed/rules", test_rules_between_edges);
    return g_test_run();
}
