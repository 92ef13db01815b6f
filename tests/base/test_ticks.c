#include "base/ticks.h"

static void test_scale(void)
{
    g_assert_cmpint(ccd_scale(5, 1, 2), ==, 3);
    g_assert_cmpint(ccd_scale(-5, 1, 2), ==, -2);
    g_assert_cmpint(ccd_scale(-7, 1, 4), ==, -2);
    g_assert_cmpint(ccd_scale(G_MAXINT64, 1000000007, 1000000007), ==, G_MAXINT64);
    g_assert_cmpint(ccd_scale(G_MININT64, 2, 1), ==, G_MININT64);
    g_assert_cmpint(ccd_floor_divide(-1, 10), ==, -1);
    g_assert_cmpint(ccd_floor_divide(-10, 10), ==, -1);
}

static void test_seconds(void)
{
    const gint64 fastest = G_GINT64_CONSTANT(200000000) * 11520;

    g_assert_cmpint(ccd_ticks_from_seconds((CcdSeconds){1, 3}, fastest), ==, 768000000000);
    g_assert_cmpint(ccd_ticks_from_seconds((CcdSeconds){86399999999999, 1000000000}, fastest), ==,
                    199065599999997696);
    g_assert_true(ccd_seconds_within_timeline((CcdSeconds){-172800, 2}));
    g_assert_false(ccd_seconds_within_timeline((CcdSeconds){172801, 2}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ticks/scale", test_scale);
    g_test_add_func("/ticks/seconds", test_seconds);
    return g_test_run();
}
