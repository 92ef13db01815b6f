/* The CXD2492R's shutter modes, and the exposures and frame rates that they give. */
#include "support/rig.h"

#define PART "cxd2492r"
#define LINE ((gint64)2288)
#define DRAFT_FIELD ((gint64)600600)
#define FRAME_FIELD ((gint64)2102100)

static gint64 exposure_clocks(const CcdTimeline *timeline, gint64 field)
{
    const CcdSpan exposure = rig_exposure(timeline, rig_time(timeline, field, 0, 0));

    return rig_clocks(timeline, exposure.end - exposure.start);
}

static gint64 draft_tail(const CcdTimeline *timeline)
{
    return rig_parameter(timeline, "draft_readout_v3a_fall_clock") -
           rig_parameter(timeline, "sub_fall_clock");
}

static void test_pulse_counts(void)
{
    static const int counts[] = {0, 1, 200, 260, 261, 262, 263, 2047};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(counts); i++) {
        const int lines = counts[i / 2];
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'SMD': %d, 'SHD': %d}", 1 + (int)i % 2, lines);

        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 0, 1)), ==,
                        MIN(lines + 1, 263));
        g_assert_cmpint(rig_reports(timeline, "shutter-count-cut"), ==, lines > 262);
    }
}

/* "In the frame mode A field" may or may not take in MODE 1. */
static void test_a_field_only(void)
{
    for (int i = 0; i < 4; i++) {
        const int mode = 1 + i / 2;
        const gboolean minus = i % 2;
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART,
                         "'settings': {'MODE': %d, 'SMD': 1, 'SHD': 100}, 'parameters': "
                         "{'a_field_only_pulses': '%s'}",
                         mode, minus ? "shd-minus-1" : "shd-plus-1");

        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 0, 1)), ==,
                        mode == 1 && minus ? 99 : 101);
    }
}

static void test_high_speed_exposure(void)
{
    for (int lines = 0; lines <= 262; lines++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'SMD': 1, 'SHD': %d}", lines);
        /* The last two pulses lie beyond the short line. */
        const gint64 whole = lines > 260 ? (262 - lines) * LINE : DRAFT_FIELD - (lines + 1) * LINE;

        g_assert_cmpint(exposure_clocks(timeline, 0), ==, whole + draft_tail(timeline));
    }
}

static void test_shutter_off(void)
{
    g_autoptr(CcdModel) model = rig_model(PART, "'settings': {'SHD': 100, 'SVD': 5}");

    g_assert_cmpstr(rig_state(model->timeline, "SUB", rig_fields(model->timeline, -9, 9)), ==,
                    "VL");
    g_assert_cmpfloat(model->figures.exposure_clocks, ==, DRAFT_FIELD);
    g_assert_cmpfloat_with_epsilon(model->figures.frame_rate_hz, 18e6 / DRAFT_FIELD, 1e-12);
    g_assert_cmpuint(model->assumptions.exposure->len, ==, 0);
    g_assert_cmpuint(model->assumptions.frame_rate->len, ==, 0);
}

static void test_exposure_names_its_assumptions(void)
{
    g_autoptr(CcdModel) model = rig_model(PART, "'settings': {'SMD': 1, 'SHD': 200}");
    g_autoptr(CcdModel) measured =
        rig_model(PART, "'settings': {'SMD': 1}, 'parameters': {'sub_fall_clock': 125, "
                        "'draft_readout_v3a_fall_clock': 1040}");
    const GArray *const found = model->assumptions.exposure;
    const CcdParameter *const parameters = model->setup->device->parameters;

    g_assert_cmpuint(found->len, ==, 2);
    g_assert_cmpstr(parameters[g_array_index(found, CcdIndex, 0)].name, ==, "sub_fall_clock");
    g_assert_cmpstr(parameters[g_array_index(found, CcdIndex, 1)].name, ==,
                    "draft_readout_v3a_fall_clock");
    g_assert_true(ccd_exposure_is_assumed(model, &model->figures.exposure));
    g_assert_cmpuint(measured->assumptions.exposure->len, ==, 0);
    g_assert_false(ccd_exposure_is_assumed(measured, &measured->figures.exposure));
}

static void test_slow_shutter(void)
{
    for (int pulse_field = 0; pulse_field <= 6; pulse_field++) {
        g_autoptr(CcdModel) model =
            rig_model(PART, "'settings': {'SMD': 1, 'SVD': 5, 'SHD': 99, 'SPL': %d}", pulse_field);
        const CcdTimeline *const timeline = model->timeline;
        for (int field = 0; field < 12; field++) {
            const CcdSpan span = rig_fields(timeline, field, field + 1);
            g_assert_cmpint(rig_pulses(timeline, "V1A", span), ==, field % 6 == 0);
            g_assert_cmpint(rig_pulses(timeline, "SUB", span), ==,
                            field % 6 == pulse_field ? 100 : 0);
        }
        g_assert_cmpint(exposure_clocks(timeline, 0), ==,
                        pulse_field > 5
                            ? 6 * DRAFT_FIELD
                            : (6 - pulse_field) * DRAFT_FIELD - 100 * LINE + draft_tail(timeline));
        g_assert_cmpint(rig_reports(timeline, "shutter-field-range"), ==, pulse_field > 5);
        g_assert_cmpfloat_with_epsilon(model->figures.frame_rate_hz, 3e6 / DRAFT_FIELD, 1e-12);
    }
}

static void test_both_fields_match(void)
{
    g_autoptr(CcdModel) model = rig_model(PART, "'settings': {'MODE': 3, 'SMD': 1, 'SHD': 500}");
    g_autoptr(CcdModel) single = rig_model(PART, "'settings': {'MODE': 1, 'SMD': 1, 'SHD': 500}");
    const CcdTimeline *const timeline = model->timeline;

    g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 0, 1)), ==, 499);
    g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 1, 2)), ==, 501);
    g_assert_cmpint(exposure_clocks(timeline, 0), ==, exposure_clocks(timeline, 1));
    g_assert_cmpfloat_with_epsilon(model->figures.frame_rate_hz, 9e6 / FRAME_FIELD, 1e-12);
    g_assert_cmpint(rig_pulses(single->timeline, "SUB", rig_fields(timeline, 0, 1)), ==, 501);
    g_assert_cmpfloat_with_epsilon(single->figures.frame_rate_hz, 18e6 / FRAME_FIELD, 1e-12);
}

static void test_longest_exposure(void)
{
    g_autoptr(CcdModel) model = rig_model(PART, "'settings': {'MODE': 3, 'SMD': 1, 'SVD': 1023}");
    const CcdTimeline *const timeline = model->timeline;
    const gint64 tail = rig_parameter(timeline, "frame_readout_fall_clock") -
                        rig_parameter(timeline, "sub_fall_clock");

    g_assert_cmpfloat(model->figures.exposure_clocks, ==, (double)(1024 * FRAME_FIELD + tail));
    g_assert_cmpint(rig_clocks(timeline, model->figures.frame_ticks), ==, 2048 * FRAME_FIELD);
    g_assert_cmpint(ccd_trace_count_edges(rig_trace(timeline, "RG"), rig_fields(timeline, 0, 2048)),
                    ==, FRAME_FIELD * 2048 * 2);
    g_assert_cmpint(rig_pulses(timeline, "V3B", rig_fields(timeline, 1024, 1025)), ==, 1);
}

static void test_htsg_lengthens_the_exposure(void)
{
    g_autoptr(CcdModel) held = rig_model(PART, "'settings': {'SMD': 3}");
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'SMD': 1, 'SHD': 200}, 'events': ["
                           "{'at': '0:100:0', 'set': {'SMD': 3}},"
                           "{'at': '18000:100:0', 'set': {'SMD': 1}}]");

    g_assert_false(held->figures.reads_out);
    g_assert_cmpfloat(held->figures.frame_rate_hz, ==, 0);
    g_assert_cmpint(exposure_clocks(timeline, 1), ==,
                    exposure_clocks(timeline, 0) + 18000 * DRAFT_FIELD);
}

static void test_mechanical_shutter_ends_the_exposure(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'SMD': 1, 'SHD': 30}, 'events': ["
                           "{'at': '0:200:0', 'set': {'MECH_SHUTTER': 0, 'MODE': 3, 'SMD': 0}},"
                           "{'at': '3:100:0', 'set': {'MECH_SHUTTER': 1}}]");
    const CcdSpan still = rig_exposure(timeline, rig_time(timeline, 0, 2, 0));

    g_assert_cmpint(still.start, ==,
                    rig_time(timeline, 0, 32, rig_parameter(timeline, "sub_fall_clock")));
    g_assert_cmpint(still.end, ==, rig_time(timeline, 0, 200, 0));
    g_assert_cmpint(rig_exposure(timeline, still.end).start, ==, rig_time(timeline, 3, 100, 0));
}

static void test_forced_levels_are_not_pulses(void)
{
    g_autoptr(CcdModel) asleep = rig_model(PART, "'settings': {'STB': 1}");
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '0:50:0', 'set': {'STB': 1}},"
                           "{'at': '2:50:0', 'set': {'STB': 0}}]");

    g_assert_false(asleep->figures.reads_out);
    g_assert_cmpint(rig_exposure(timeline, rig_time(timeline, 1, 0, 0)).end, ==,
                    rig_exposure(timeline, 0).end + rig_time(timeline, 3, 0, 0));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2492r/pulse-counts", test_pulse_counts);
    g_test_add_func("/cxd2492r/high-speed-exposure", test_high_speed_exposure);
    g_test_add_func("/cxd2492r/shutter-off", test_shutter_off);
    g_test_add_func("/cxd2492r/assumptions", test_exposure_names_its_assumptions);
    g_test_add_func("/cxd2492r/slow-shutter", test_slow_shutter);
    g_test_add_func("/cxd2492r/both-fields-match", test_both_fields_match);
    g_test_add_func("/cxd2492r/longest-exposure", test_longest_exposure);
    g_test_add_func("/cxd2492r/htsg", test_htsg_lengthens_the_exposure);
    g_test_add_func("/cxd2492r/mechanical-shutter", test_mechanical_shutter_ends_the_exposure);
    g_test_add_func("/cxd2492r/forced-levels", test_forced_levels_are_not_pulses);
    g_test_add_func("/cxd2492r/a-field-only", test_a_field_only);
    return g_test_run();
}
