#include "analysis/solver/curve.h"
#include "analysis/solver/hold.h"
#include "support/rig.h"

#include <math.h>

static CcdSolution solve(const CcdSetup *setup, CcdSeconds target)
{
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
    CcdSolution solution;

    g_assert_true(ccd_solver_solve(shutter, target, &solution, NULL));
    return solution;
}

static gint32 field_of(const CcdSetup *setup, const CcdShutterPoint *point, const char *name)
{
    g_autoptr(CcdSetup) applied = ccd_setup_copy(setup);

    ccd_shutter_point_apply(point, applied->values);
    return applied->values[ccd_device_index(setup->device, CCD_LIST_SETTINGS, name)];
}

static void test_finds_the_parallel_mode_counts(void)
{
    static const gint32 counts[2][2][2] = {{{199, 249}, {727, 777}}, {{68, 217}, {596, 745}}};

    for (int i = 0; i < 8; i++) {
        g_autoptr(CcdSetup) setup =
            rig_setup("cxd2457r", "'settings': {'FHIGH': %d, 'FINE': %d}", i / 4, i / 2 % 2);
        const CcdSolution solution = solve(setup, (CcdSeconds){1, i % 2 == 0 ? 60 : 250});

        g_assert_cmpint(field_of(setup, &solution.nearest, "HSHUT"), ==,
                        counts[i / 4][i / 2 % 2][i % 2]);
        g_assert_cmpint(field_of(setup, &solution.nearest, "VSHUT"), ==, 0);
    }
}

/* The shutter fields of a part, with how far to count each. Legal is whatever gives no complaint.
 */
typedef struct {
    const char *part;
    const char *mode;
    const char *fields[3];
    gint32 most[3];
    double longest_s; /* Targets stay where the counts above cover every candidate */
} Search;

static gboolean is_legal(const CcdTimeline *timeline)
{
    return !rig_reports(timeline, "shutter-count-cut") && !rig_reports(timeline, "shutter-range");
}

static GArray *measure_all(const CcdSetup *setup, const Search *search)
{
    GArray *const all = g_array_new(FALSE, FALSE, sizeof(CcdFigures));
    g_autoptr(CcdSetup) trial = ccd_setup_copy(setup);
    const gint32 total = (search->most[0] + 1) * (search->most[1] + 1) * (search->most[2] + 1);

    for (gint32 n = 0; n < total; n++) {
        for (gint32 i = 0, rest = n; i < 3 && search->fields[i] != NULL;
             rest /= search->most[i++] + 1)
            trial->values[ccd_device_index(setup->device, CCD_LIST_SETTINGS, search->fields[i])] =
                rest % (search->most[i] + 1);

        g_autoptr(CcdTimeline) timeline = ccd_timeline_new(trial, NULL);
        CcdFigures figures;
        if (is_legal(timeline) &&
            ccd_figures_measure(trial->parameters, trial->values, &figures, NULL))
            g_array_append_val(all, figures);
    }
    return all;
}

static void compare_with_brute_force(const CcdSetup *setup, const GArray *all, CcdSeconds target)
{
    const CcdSolution solution = solve(setup, target);
    const CcdFigures *best = &g_array_index(all, CcdFigures, 0);
    const CcdTicks wanted = ccd_ticks_from_seconds(target, best->ticks_per_second);
    CcdTicks shorter = -1;
    CcdTicks longer = G_MAXINT64;

    for (guint i = 0; i < all->len; i++) {
        const CcdFigures *const one = &g_array_index(all, CcdFigures, i);
        const CcdTicks gain =
            ABS(best->exposure_ticks - wanted) - ABS(one->exposure_ticks - wanted);
        if (gain > 0 || (gain == 0 && one->frame_rate_hz > best->frame_rate_hz))
            best = one;
        if (one->exposure_ticks < solution.nearest.exposure_ticks)
            shorter = MAX(shorter, one->exposure_ticks);
        if (one->exposure_ticks > solution.nearest.exposure_ticks)
            longer = MIN(longer, one->exposure_ticks);
    }
    g_assert_cmpint(solution.nearest.exposure_ticks, ==, best->exposure_ticks);
    g_assert_cmpfloat(solution.nearest.frame_rate_hz, ==, best->frame_rate_hz);
    g_assert_cmpint(solution.has_shorter ? solution.shorter.exposure_ticks : -1, ==, shorter);
    g_assert_cmpint(solution.longer.exposure_ticks, ==, longer);
}

static void test_agrees_with_brute_force(void)
{
    static const Search searches[] = {
        {"cxd2492r", "'MODE': 0", {"SMD", "SVD", "SHD"}, {1, 2, 270}, 0.09},
        {"cxd2492r", "'MODE': 6, 'PTSG': 1", {"SMD", "SVD", "SHD"}, {1, 9, 85}, 0.09},
        {"cxd2492r", "'MODE': 3, 'SMD': 1", {"SVD", "SHD"}, {1, 925}, 0.115},
        {"cxd2457r", "'FHIGH': 1", {"VSHUT", "HSHUT"}, {3, 270}, 0.07},
        {"cxd2457r", "'FHIGH': 1, 'FS': 1", {"HSHUT"}, {140}, 0.011},
        {"cxd2437tq", "'RM': 0", {"SMD1", "SMD2", "SHUTTER"}, {1, 1, 530}, 0.4},
        {"icx412aq", "'MODE': 'high-frame-rate'", {"EXTRA_FIELDS", "SUB_PULSES"}, {2, 290}, 0.09},
        {"icx412aq",
         "'MODE': 'af2', 'STANDARD': 'pal'",
         {"EXTRA_FIELDS", "SUB_PULSES"},
         {5, 90},
         0.05},
        {"lr38620", "'INMD': 0", {"SMD", "SDF", "SDV"}, {1, 2, 310}, 0.09},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    for (gsize i = 0; i < G_N_ELEMENTS(searches); i++) {
        g_autoptr(CcdSetup) setup =
            rig_setup(searches[i].part, "'settings': {%s}", searches[i].mode);
        g_autoptr(GArray) all = measure_all(setup, &searches[i]);
        const CcdFigures *const one_field = &g_array_index(all, CcdFigures, 0);
        g_test_message("%s %s", searches[i].part, searches[i].mode);

        for (int n = 0; n < 24; n++) {
            /* Every third lies close to one field, where the ranges meet. */
            const double seconds =
                n % 3 == 0 ? MIN(g_rand_double_range(random, 0.99, 1.01) / one_field->field_rate_hz,
                                 searches[i].longest_s)
                           : searches[i].longest_s * pow(g_rand_double(random), 3);
            compare_with_brute_force(setup, all,
                                     (CcdSeconds){llround(seconds * 1e9) + 1, 1000000000});
        }
    }
}

static void test_ends_of_the_range(void)
{
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'settings': {'STB': 1, 'SMD': 3}");
    const CcdSolution longest = solve(setup, (CcdSeconds){60, 1});
    const CcdSolution shortest = solve(setup, (CcdSeconds){1, 1000000});

    g_assert_cmpint(longest.reach, ==, CCD_REACH_TOO_LONG);
    g_assert_cmpint(field_of(setup, &longest.nearest, "SVD"), ==, 1023);
    g_assert_cmpint(field_of(setup, &longest.nearest, "SHD"), ==, 0);
    g_assert_false(longest.has_longer);
    g_assert_cmpint(shortest.reach, ==, CCD_REACH_TOO_SHORT);
    g_assert_cmpint(field_of(setup, &shortest.nearest, "SHD"), ==, 262);
    g_assert_cmpint(field_of(setup, &shortest.nearest, "SMD"), ==, 1);
    g_assert_false(shortest.has_shorter);
}

static void test_a_hold_reaches_ten_minutes(void)
{
    static const char *const parts[] = {"cxd2457r", "cxd2492r", "lr38620", "cxd2437tq"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdSetup) setup = rig_setup(parts[i], "'settings': {}");
        g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
        g_autoptr(CcdHoldPlan) plan = ccd_hold_plan_new(shutter, (CcdSeconds){600, 1}, NULL);
        g_assert_cmpint(plan == NULL, ==, g_str_equal(parts[i], "cxd2437tq"));
        if (plan == NULL)
            continue;

        ccd_shutter_point_apply(&plan->start, setup->values);
        g_ptr_array_add(setup->events, ccd_event_ref(plan->hold));
        g_ptr_array_add(setup->events, ccd_event_ref(plan->release));

        g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
        const CcdSpan exposure = rig_exposure(timeline, rig_time(timeline, 1, 0, 0));
        const gint64 second = ccd_timeline_ticks_per_second(timeline);
        g_assert_cmpint(ABS(exposure.end - exposure.start - 600 * second), <=,
                        rig_time(timeline, 0, 1, 0) / 2);
        g_assert_false(rig_reports(timeline, "shutter-while-held"));
    }
}

static void test_curve(void)
{
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'settings': {'SMD': 1, 'SHD': 200}");
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
    g_autoptr(GPtrArray) curves = ccd_curve_list(shutter);
    g_autoptr(GString) steady = g_string_new(NULL);
    const CcdCurve *const lines = curves->pdata[0];
    const CcdCurve *const fields = curves->pdata[1];

    g_assert_cmpuint(lines->points->len, ==, 263);
    g_assert_true(lines->is_present);
    for (gint32 value = 0; value <= 262; value++) {
        const CcdCurvePoint *const point = &g_array_index(lines->points, CcdCurvePoint, value);
        const gint32 clocks = (value > 260 ? (262 - value) * 2288 : 598312 - value * 2288) + 915;
        g_assert_cmpfloat_with_epsilon(point->exposure_s, clocks / 18e6, 1e-12);
        if (point->steady_at_50_hz)
            g_string_append_printf(steady, "%d ", value);
    }
    /* 30, 20 and 10 ms are 540,000, 360,000 and 180,000 clocks. */
    g_assert_cmpstr(steady->str, ==, "26 105 183 ");
    g_assert_cmpuint(fields->points->len, ==, 1024);
    g_assert_cmpfloat_with_epsilon(g_array_index(fields->points, CcdCurvePoint, 699).frame_rate_hz,
                                   18e6 / 600600 / 700, 1e-12);
}

/* Each extra field adds one field to the exposure, however far along the curve. */
static void test_a_long_curve_takes_few_waveforms(void)
{
    g_autoptr(CcdSetup) setup = rig_setup("icx424", "'settings': {}");
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
    g_autoptr(GPtrArray) curves = ccd_curve_list(shutter);
    const GArray *const points = ((const CcdCurve *)curves->pdata[1])->points;
    const double field_s = 1 / g_array_index(points, CcdCurvePoint, 0).frame_rate_hz;

    g_assert_cmpuint(points->len, ==, 131072);
    for (guint extra = 0; extra < points->len; extra++)
        g_assert_cmpfloat_with_epsilon(g_array_index(points, CcdCurvePoint, extra).exposure_s,
                                       (extra + 1) * field_s, 1e-9);
    g_assert_cmpuint(g_hash_table_size(shutter->measured), <, 100);
}

static void test_measured_points_are_handed_on(void)
{
    g_autoptr(CcdSetup) draft = rig_setup("cxd2492r", "'settings': {'SMD': 1, 'SHD': 200}");
    g_autoptr(CcdSetup) frame = rig_setup("cxd2492r", "'settings': {'SMD': 1, 'MODE': 3}");
    g_autoptr(CcdShutter) former = ccd_shutter_new(draft->parameters, draft->values, NULL);
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(frame->parameters, frame->values, NULL);
    g_autoptr(CcdShutter) fresh = ccd_shutter_new(frame->parameters, frame->values, NULL);

    ccd_shutter_point(former, &former->scheme.ranges[0], 0, 100);

    const guint count = g_hash_table_size(former->measured);

    ccd_shutter_take_measured(shutter, former);
    g_assert_cmpuint(g_hash_table_size(shutter->measured), ==, count);
    /* Those of another mode do not stand in for its own. */
    g_assert_cmpint(ccd_shutter_point(shutter, &shutter->scheme.ranges[0], 0, 100).exposure_ticks,
                    ==, ccd_shutter_point(fresh, &fresh->scheme.ranges[0], 0, 100).exposure_ticks);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/solver/parallel-mode-counts", test_finds_the_parallel_mode_counts);
    g_test_add_func("/solver/brute-force", test_agrees_with_brute_force);
    g_test_add_func("/solver/ends-of-the-range", test_ends_of_the_range);
    g_test_add_func("/solver/hold", test_a_hold_reaches_ten_minutes);
    g_test_add_func("/solver/curve", test_curve);
    g_test_add_func("/solver/measured-points", test_measured_points_are_handed_on);
    g_test_add_func("/solver/long-curve", test_a_long_curve_takes_few_waveforms);
    return g_test_run();
}
