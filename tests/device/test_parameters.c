/* On every part, any value of a parameter gives a sound waveform or a refusal. */
#include "base/error.h"
#include "files/catalog.h"
#include "support/rig.h"

#include <math.h>

static void check_sound(const CcdSetup *setup, CcdTimeline *timeline)
{
    const CcdSpan fields = rig_fields(timeline, -1, 2);
    CcdFigures figures;

    g_assert_cmpint(fields.start, <, 0);
    for (CcdIndex i = 0; i < setup->device->signal_count; i++) {
        const CcdActivity activity = ccd_trace_activity(ccd_timeline_trace(timeline, i), fields);
        g_assert_cmpint(activity.duration, ==, fields.end - fields.start);
        g_assert_cmpint(activity.levels >> setup->device->signals[i].level_count, ==, 0);
    }
    g_assert_true(ccd_figures_measure(setup->parameters, setup->values, &figures, NULL));
    g_assert_cmpint(figures.exposure_ticks, >=, 0);
    g_assert_cmpint(figures.frame_ticks, >, 0);
}

static void try_value(const CcdDevice *device, CcdIndex index, double value, GRand *random)
{
    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    g_autoptr(GError) error = NULL;

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (g_rand_boolean(random))
            setup->values[i] = g_rand_int_range(random, 0, device->settings[i].maximum + 1);
    }
    g_assert_true(ccd_parameters_set(setup->parameters, index, value, NULL, NULL));

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, &error);
    g_test_message("%s: %s = %g", device->id, device->parameters[index].name, value);
    if (timeline != NULL)
        check_sound(setup, timeline);
    else
        g_assert_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE);
}

static void test_any_value(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GRand) random = g_rand_new_with_seed(7);

    for (guint d = 0; d < devices->len; d++) {
        const CcdDevice *const device = devices->pdata[d];
        for (CcdIndex i = 0; i < device->parameter_count; i++) {
            const CcdParameter *const parameter = &device->parameters[i];
            const double between =
                round(g_rand_double(random) * (parameter->maximum - parameter->minimum) /
                      parameter->step);
            try_value(device, i, parameter->minimum, random);
            try_value(device, i, parameter->maximum, random);
            try_value(device, i,
                      MIN(parameter->minimum + between * parameter->step, parameter->maximum),
                      random);
        }
    }
}

static void test_edges_stay_in_their_pattern(void)
{
    static const char *const refused[] = {"'sub_fall_clock': 70",
                                          "'draft_v4_fall_clock': 91",
                                          "'frame_stage_v4_fall_clock': 59",
                                          "'clocks_per_line': 1059",
                                          "'af1_shift_line': 7",
                                          "'draft_readout_v3a_rise_clock': 880",
                                          "'rg_fall_deg': 360"};
    static const char *const accepted[] = {"'sub_fall_clock': 71",
                                           "'draft_v4_fall_clock': 90",
                                           "'frame_stage_v4_fall_clock': 58",
                                           "'clocks_per_line': 1060",
                                           "'af1_shift_line': 8",
                                           "'draft_readout_v3a_rise_clock': 881",
                                           "'rg_fall_deg': 359"};

    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'parameters': {%s}", refused[i]);
        G_GNUC_UNUSED g_autoptr(CcdTimeline) fits =
            rig_timeline("cxd2492r", "'parameters': {%s}", accepted[i]);
        g_autoptr(GError) error = NULL;

        g_assert_null(ccd_timeline_new(setup, &error));
        g_assert_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE);

        g_autofree char *name = g_strndup(refused[i] + 1, strcspn(refused[i] + 1, "'"));
        g_assert_nonnull(strstr(error->message, name));
    }
}

static void test_a_set_value_is_the_users(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline("cxd2492r", "'parameters': {'vd_width_lines': 9}");
    CcdEdge rise;

    g_assert_true(ccd_trace_next_edge(rig_trace(timeline, "VD"), 0, &rise));
    g_assert_cmpint(rig_clocks(timeline, rise.time), ==, (gint64)9 * 2288);
    g_assert_cmpint(ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &rise.origin),
                    ==, CCD_BASIS_USER);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_test_add_func("/parameters/any-value", test_any_value);
    g_test_add_func("/parameters/edges-stay-in-their-pattern", test_edges_stay_in_their_pattern);
    g_test_add_func("/parameters/a-set-value-is-the-users", test_a_set_value_is_the_users);
    return g_test_run();
}
