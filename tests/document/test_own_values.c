/* The values that a user keeps for a part. */
#include "device/value_text.h"
#include "document/own_values.h"
#include "files/catalog.h"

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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/own-values/add", test_only_new_values_are_counted_and_none_is_lost);
    return g_test_run();
}
