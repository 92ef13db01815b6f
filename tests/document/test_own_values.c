/* The values that a user keeps for a part. */
#include "device/value_text.h"
#include "document/own_values.h"
#include "files/catalog.h"
#include "support/rig.h"

static CcdSetup *setup_with(const char *assignments)
{
    const CcdDevice *device = ccd_catalog_open("cxd2492r", NULL);
    CcdSetup *setup = ccd_setup_new(device);
    g_auto(GStrv) list = g_strsplit(assignments, " ", -1);

    ccd_device_unref(device);
    for (char **each = list; *each; each++)
        g_assert_true(ccd_parameters_assign(setup->parameters, *each, NULL));
    return setup;
}

static void test_only_new_values_are_counted_and_none_is_lost(void)
{
    g_autoptr(CcdSetup) earlier = setup_with("id_clock=120 sub_rise_clock=71");
    g_autoptr(CcdSetup) opened = setup_with("sub_fall_clock=130");
    g_autoptr(CcdSetup) edited = setup_with("sub_fall_clock=130 sub_rise_clock=72");
    g_autoptr(CcdSetup) all = setup_with("id_clock=120 sub_fall_clock=130 sub_rise_clock=72");
    g_autoptr(CcdSetup) fresh = setup_with("");

    g_assert_true(ccd_own_values_keep(earlier, NULL));
    g_assert_cmpuint(ccd_own_values_count_new(opened, opened->parameters), ==, 0);
    g_assert_cmpuint(ccd_own_values_count_new(edited, opened->parameters), ==, 1);
    g_assert_true(ccd_own_values_add(edited, NULL));
    g_assert_cmpuint(ccd_own_values_count_new(edited, fresh->parameters), ==, 0);
    g_assert_true(ccd_own_values_apply(fresh, NULL));
    g_assert_true(ccd_parameters_equal(fresh->parameters, all->parameters));
}

static void test_kept_values_yield_to_a_setups_own(void)
{
    g_autoptr(CcdSetup) kept =
        rig_setup("cxd2492r", "'parameters': {'sub_rise_clock': 90, 'sub_fall_clock': 140}");
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'parameters': {'sub_rise_clock': 95}");

    g_assert_true(ccd_own_values_keep(kept, NULL));
    g_assert_true(ccd_own_values_apply(setup, NULL));

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
    g_assert_cmpint(rig_parameter(timeline, "sub_rise_clock"), ==, 95);
    g_assert_cmpint(rig_parameter(timeline, "sub_fall_clock"), ==, 140);
    g_assert_true(ccd_own_values_forget(setup->device, NULL));
    g_assert_false(ccd_own_values_exist(setup->device));
}

int main(int argc, char **argv)
{
    g_autofree char *home = g_build_filename(g_getenv("XDG_CONFIG_HOME"), "own-values", NULL);

    /* G_TEST_OPTION_ISOLATE_DIRS would do, but leaks in GLib 2.74. */
    g_setenv("XDG_CONFIG_HOME", home, TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/own-values/yield", test_kept_values_yield_to_a_setups_own);
    g_test_add_func("/own-values/add", test_only_new_values_are_counted_and_none_is_lost);
    return g_test_run();
}
