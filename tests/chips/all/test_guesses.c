/* What only a lost chart shows is a parameter, and changing it changes the edges. */
#include "support/rig.h"

static void test_polarities(void)
{
    static const struct {
        const char *part;
        const char *settings;
        const char *parameter;
        const char *signal;
        gint64 line; /* A moment at which the parameter's description holds */
        gint64 clock;
    } cases[] = {
        {"cxd2492r", "", "wen_level", "WEN", 100, 500},
        {"cxd2492r", "", "pblk_level", "PBLK", 100, 100},
        {"cxd2492r", "", "h_rest_level", "H1", 100, 100},
        {"cxd2437tq", "", "wen_level", "WEN", 100, 500},
        {"cxd2437tq", "", "pblk_level", "PBLK", 100, 100},
        {"cxd2437tq", "", "h_rest_level", "XH1", 100, 100},
        {"cxd2457r", "'IDSEL': 2", "wen_level", "ID", 100, 500},
        {"cxd2457r", "", "pblk_level", "PBLK", 100, 100},
        {"cxd2457r", "", "h_rest_level", "H1", 100, 100},
        {"cxd2457r", "", "exp_level", "EXP", 100, 500},
        {"lr38620", "", "shtr_level", "SHTR", 100, 500},
        {"lr38620", "'INMD': 1", "ofdc_level", "OFDC", 100, 500},
        {"lr38620", "", "h_rest_level", "FH1", 100, 100},
    };

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const gboolean high = i % 2 == 1;
        g_autoptr(CcdModel) model =
            rig_model(cases[i / 2].part, "'settings': {%s}, 'parameters': {'%s': '%s'}",
                      cases[i / 2].settings, cases[i / 2].parameter, high ? "high" : "low");
        const CcdTicks time = rig_time(model->timeline, 0, cases[i / 2].line, cases[i / 2].clock);
        const CcdTicks later =
            rig_time(model->timeline, 0, cases[i / 2].line, cases[i / 2].clock + 4);

        g_assert_cmpstr(rig_state(model->timeline, cases[i / 2].signal, (CcdSpan){time, later}), ==,
                        high ? "H" : "L");
        g_assert_cmpuint(ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_WARNING), ==, 0);
        g_assert_cmpuint(ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR), ==, 0);
    }
}

static void test_stated_levels_keep_their_polarity(void)
{
    g_autoptr(CcdTimeline) asleep =
        rig_timeline("cxd2492r", "'settings': {'STB': 1}, 'parameters': {'wen_level': 'low'}");
    g_autoptr(CcdTimeline) held =
        rig_timeline("cxd2457r", "'settings': {'EXPXEN': 1}, 'parameters': {'exp_level': 'low'}");

    g_assert_cmpstr(rig_state(asleep, "WEN", rig_fields(asleep, 0, 1)), ==, "L");
    g_assert_cmpstr(rig_state(held, "EXP", rig_fields(held, 0, 1)), ==, "L");
}

static void test_transfers_in_a_line(void)
{
    static const char *const cases[][3] = {{"cxd2492r", "draft_transfers", "V4"},
                                           {"cxd2457r", "draft_transfers", "V3"},
                                           {"icx412aq", "hfr_transfers", "V4"}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(cases[i][0], "'parameters': {'%s': 2}", cases[i][1]);
        const CcdSpan lines = {rig_time(timeline, 0, 50, 0), rig_time(timeline, 0, 60, 0)};

        g_assert_cmpint(rig_pulses(timeline, cases[i][2], lines), ==, 20);
    }
}

static void test_a_field_delay(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        "cxd2492r", "'settings': {'MODE': 3}, 'parameters': {'frame_a_delay_lines': 0}");

    g_assert_cmpint(rig_arrival(timeline, "V3A", 2, 0) - rig_arrival(timeline, "V1A", 2, 0), ==,
                    rig_time(timeline, 1, 0, 0));
}

/* The 22 transfers of an FS line take 21 × 58 + 43 = 1261 clocks. */
static void test_short_line_troubles_fs_mode_only(void)
{
    for (int i = 0; i < 4; i++) {
        const int fs = i % 2;
        const int clocks = 1260 + i / 2;
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            "cxd2457r", "'settings': {'FS': %d}, 'parameters': {'clocks_per_line': %d}", fs,
            clocks);

        g_assert_cmpint(rig_reports(timeline, "sweep-overrun"), ==, fs && clocks == 1260);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/guesses/polarities", test_polarities);
    g_test_add_func("/guesses/stated-levels", test_stated_levels_keep_their_polarity);
    g_test_add_func("/guesses/transfers-in-a-line", test_transfers_in_a_line);
    g_test_add_func("/guesses/a-field-delay", test_a_field_delay);
    g_test_add_func("/guesses/short-line", test_short_line_troubles_fs_mode_only);
    return g_test_run();
}
