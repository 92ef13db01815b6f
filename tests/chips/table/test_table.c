/* The table sequencer, on a part whose numbers are small enough to work out by hand. */
#include "engine/meaning.h"
#include "support/rig.h"

static char *busy;

static void test_regions(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(busy, "'settings': {'MARK': 1}");
    const CcdSpan field = rig_fields(timeline, 0, 1);
    const CcdTicks fall = rig_arrival(timeline, "VD", 0, 0);

    g_assert_cmpint(rig_clocks(timeline, field.end), ==, 20 * 100 + 2 * 15);
    g_assert_cmpint(rig_clocks(timeline, fall), ==, 5);
    g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "VD", 1, fall)), ==, 150);
    g_assert_cmpint(rig_pulses(timeline, "ID", field), ==, 3); /* Lines 1, 4 and 7 */

    /* The stages; up to and down from the readout; two in each of 19 lines, short ones too. */
    g_assert_cmpint(ccd_trace_count_arrivals(rig_trace(timeline, "V"), field, 1), ==,
                    19 + 2 + 2 * 19);
}

static void test_pins_act_at_once(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(busy, "'events': [{'at': '1:2:0', 'set': {'MARK': 1}},"
                           "{'at': '2:10:0', 'set': {'SLEEP': 1}}]");

    g_assert_cmpint(rig_pulses(timeline, "ID", rig_fields(timeline, 0, 2)), ==, 2);
    g_assert_cmpint(rig_arrival(timeline, "SUB", 1, rig_time(timeline, 2, 6, 0)), ==,
                    rig_time(timeline, 2, 10, 0));
    g_assert_cmpstr(rig_state(timeline, "V", rig_fields(timeline, 3, 9)), ==, "VH");
    g_assert_cmpstr(rig_state(timeline, "H", rig_fields(timeline, 3, 9)), ==, "L");
    g_assert_cmpstr(rig_state(timeline, "VD", rig_fields(timeline, 3, 9)), ==, "ACT");
}

static void test_three_fields(void)
{
    g_autoptr(CcdModel) model = rig_model(busy, "'settings': {'TRIPLE': 1, 'EXTRA': 1}");
    g_autofree char *mode = ccd_meaning_of_mode(model->setup->parameters, model->values);

    g_assert_cmpint(rig_clocks(model->timeline, model->figures.frame_ticks), ==, 2L * 6000);
    g_assert_cmpint(model->figures.shape.clocks_per_line, ==, 100);
    g_assert_cmpstr(mode, ==, "Triple, low-speed shutter");
}

static void test_overrun(void)
{
    for (int stages = 19; stages <= 20; stages++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(busy, "'parameters': {'stages': %d}", stages);
        g_assert_cmpint(rig_reports(timeline, "sweep-overrun"), ==, stages == 20);
    }
}

static void test_misfit_parameters(void)
{
    static const char *const misfits[] = {"'clocks_per_line': 0", "'clocks_per_line': 69",
                                          "'stages': -1"};

    for (gsize i = 0; i < G_N_ELEMENTS(misfits); i++) {
        g_autoptr(CcdSetup) setup = rig_setup(busy, "'parameters': {%s}", misfits[i]);
        g_autoptr(GError) error = NULL;
        g_assert_null(ccd_timeline_new(setup, &error));
        g_assert_true(g_str_has_prefix(error->message, "parameters: Single: "));
    }
}

static void test_guide(void)
{
    g_autofree char *tiny =
        g_build_filename(g_getenv("CCD_SOURCE_DIR"), "docs/own-part.json", NULL);
    g_autoptr(CcdModel) normal = rig_model(tiny, "'settings': {'PULSES': 100}");
    g_autoptr(CcdModel) binned = rig_model(tiny, "'settings': {'SPEED': 'binned'}");

    g_assert_cmpfloat(normal->figures.frame_rate_hz, ==, 100);
    g_assert_cmpfloat(normal->figures.exposure_clocks, ==, 25 * 800 + 230 - 80);
    g_assert_cmpuint(normal->assumptions.exposure->len, ==, 1);
    g_assert_cmpuint(ccd_diagnostics_length(normal->diagnostics), ==, 0);
    g_assert_cmpfloat(binned->figures.frame_rate_hz, ==, 200);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    busy = g_build_filename(g_getenv("CCD_SOURCE_DIR"), "tests/chips/table/busy-part.json", NULL);
    g_test_add_func("/table/regions", test_regions);
    g_test_add_func("/table/pins-act-at-once", test_pins_act_at_once);
    g_test_add_func("/table/three-fields", test_three_fields);
    g_test_add_func("/table/overrun", test_overrun);
    g_test_add_func("/table/misfit-parameters", test_misfit_parameters);
    g_test_add_func("/table/guide", test_guide);
    return g_test_run();
}
