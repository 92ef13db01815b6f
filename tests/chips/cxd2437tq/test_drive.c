/* The CXD2437TQ running free: rates, shutter, phases, latch points and pin states. */
#include "device/word.h"
#include "support/rig.h"

#define PART "cxd2437tq"
#define LINE ((gint64)1616)

static gint64 exposure_clocks(const CcdTimeline *timeline, CcdTicks after)
{
    const CcdSpan exposure = rig_exposure(timeline, after);

    return rig_clocks(timeline, exposure.end - exposure.start);
}

static void test_rates_and_counts(void)
{
    for (int normal = 0; normal <= 1; normal++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'RM': %d}", normal);
        const CcdSpan second = {0, ccd_timeline_ticks_per_second(timeline)};
        const CcdSpan field = rig_fields(timeline, 0, 1);
        const CcdSpan line = {rig_time(timeline, 0, 9, 0), rig_time(timeline, 0, 10, 0)};
        const CcdTicks picture = rig_arrival(timeline, "WEN", 1, 0);

        g_assert_cmpint(rig_pulses(timeline, "XSG", second), ==, normal ? 12 : 24);
        g_assert_cmpint(rig_arrival(timeline, "VD", 0, second.end - 1), ==, second.end);
        g_assert_cmpint(rig_pulses(timeline, "HD", field), ==, normal ? 1044 : 522);
        g_assert_cmpint(rig_pulses(timeline, "XV1", field), ==, 1044);
        g_assert_cmpint(rig_pulses(timeline, "ID", field), ==, normal ? 515 : 257);
        g_assert_cmpint(rig_pulses(timeline, "CL", line), ==, 1616);
        g_assert_cmpint(rig_pulses(timeline, "CKO", line), ==, 3232);
        g_assert_cmpint(rig_pulses(timeline, "XH1", line), ==, 24 + 1360);
        g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "WEN", 0, picture) - picture),
                        ==, LINE * (normal ? 1030 : 515));
    }
}

static void test_transfer_order(void)
{
    static const struct {
        const char *signal;
        CcdLevel level;
    } steps[] = {{"XV1", 0}, {"XV2", 1}, {"XV3", 0}, {"XV1", 1}, {"XV2", 0}, {"XV3", 1}};
    static const char *const setups[] = {
        "'settings': {}", "'settings': {'RM': 0}",
        ("'settings': {'SMD2': 1, 'SHUTTER': 9}, "
         "'events': [{'at': '0:5:0', 'set': {'TRIG': 0}, 'width': '100us'}]")};

    for (gsize i = 0; i < G_N_ELEMENTS(setups); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "%s", setups[i]);
        CcdTicks time = 0;

        for (gsize n = 0; n < 3000 * G_N_ELEMENTS(steps); n++) {
            const gsize step = n % G_N_ELEMENTS(steps);
            time = rig_arrival(timeline, steps[step].signal, steps[step].level, time + 1);
        }

        /* Had a step come out of turn, the walk would have passed over other edges. */
        for (gsize phase = 0; phase < 3; phase++)
            g_assert_cmpint(ccd_trace_count_edges(rig_trace(timeline, steps[phase].signal),
                                                  (CcdSpan){0, time + 1}),
                            ==, 6000);
    }
}

static void test_exposure_formula(void)
{
    for (int normal = 0; normal <= 1; normal++) {
        const int lines = normal ? 1044 : 522;

        for (int count = 2; count <= lines - 2; count++) {
            g_autoptr(CcdTimeline) timeline = rig_timeline(
                PART, "'settings': {'RM': %d, 'SMD2': 1, 'SHUTTER': %d}", normal, count);
            g_assert_cmpint(exposure_clocks(timeline, 0), ==, count * LINE + 510);
        }
        for (int count = 2; count <= 119; count += 13) {
            g_autoptr(CcdTimeline) timeline = rig_timeline(
                PART, "'settings': {'RM': %d, 'SMD1': 1, 'SHUTTER': %d}", normal, count);
            g_assert_cmpint(exposure_clocks(timeline, 0), ==, count * LINE * lines);
            g_assert_cmpint(rig_pulses(timeline, "XSG", rig_fields(timeline, 0, 1)), ==, 1);
        }
        for (int both = 0; both <= 1; both++) {
            g_autoptr(CcdTimeline) timeline =
                rig_timeline(PART, "'settings': {'RM': %d, 'SMD1': %d, 'SMD2': %d, 'SHUTTER': 9}",
                             normal, both, both);
            g_assert_cmpint(exposure_clocks(timeline, 0), ==, LINE * lines);
        }
    }
}

static void test_word(void)
{
    g_autoptr(CcdSetup) setup = rig_setup(PART, "'settings': {'SMD2': 1, 'SHUTTER': '412h'}");
    g_autoptr(CcdSetup) moved =
        rig_setup(PART, "'settings': {'SMD2': 1, 'SHUTTER': '412h'}, 'parameters': "
                        "{'shutter_first_bit': 2, 'smd1_bit': 0, 'smd2_bit': 1}");

    g_assert_cmphex(ccd_word_encode(setup->parameters, 0, setup->values), ==, 0x1412);
    g_assert_cmphex(ccd_word_encode(moved->parameters, 0, moved->values), ==, 0x104A);
}

static void test_latch_points(void)
{
    for (int late = 0; late <= 1; late++) {
        g_autoptr(CcdTimeline) word = rig_timeline(
            PART, "'events': [{'at': '1:0:%d', 'set': {'SMD2': 1, 'SHUTTER': 7}}]", late);

        g_assert_cmpint(exposure_clocks(word, rig_time(word, 2, 0, 0)), ==,
                        late ? 1044 * LINE : 7 * LINE + 510);
        for (int from = 0; from <= 1; from++) {
            g_autoptr(CcdTimeline) speed =
                rig_timeline(PART,
                             "'settings': {'RM': %d, 'SMD2': 1, 'SHUTTER': 2}, "
                             "'events': [{'at': '1:0:%d', 'set': {'RM': %d}}]",
                             from, 65 + late, !from);

            g_assert_cmpint(rig_pulses(speed, "HD", rig_fields(speed, 1, 2)), ==,
                            from == late ? 1044 : 522);
            for (int field = 0; field < 4; field++)
                g_assert_cmpint(exposure_clocks(speed, rig_time(speed, field, 0, 0)), ==,
                                2 * LINE + 510);
        }
    }
}

static void test_stated_phases(void)
{
    static const struct {
        const char *from;
        const char *to;
        CcdLevel from_level;
        CcdLevel to_level;
        double ns;
    } delays[] = {
        {"XH1", "XH1", 0, 1, 25},     {"XH2", "XH2", 1, 0, 25},     {"RG", "RG", 1, 0, 12},
        {"XH1", "XH2", 1, 0, 0},      {"XH1", "XH2", 0, 1, 0},      {"RG", "XH1", 1, 0, 4},
        {"RG", "XSHP1", 0, 0, 4.5},   {"XH1", "XSHP1", 1, 1, 9},    {"XSHD1", "XH1", 1, 0, 3},
        {"XSHD1", "CLD1", 0, 0, 23},  {"XRS1", "CLD1", 1, 0, 21.5}, {"CLD1", "XRS1", 0, 0, 9},
        {"CLD1", "CL", 0, 1, 2.5},    {"XH1", "CKO", 0, 1, 2.5},    {"XH1", "CKO", 1, 1, 2.5},
        {"XSHP1", "XSHP1", 0, 1, 21}, {"XSHD1", "XSHD1", 0, 1, 20}, {"CLD1", "CLD1", 1, 0, 21},
        {"CL", "CL", 1, 0, 25},       {"CKO", "CKO", 1, 0, 11.5}};
    g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {}");

    for (gsize i = 0; i < G_N_ELEMENTS(delays); i++) {
        const CcdTicks from = rig_arrival(timeline, delays[i].from, delays[i].from_level,
                                          rig_time(timeline, 0, 9, 600));
        const CcdTicks to = rig_arrival(timeline, delays[i].to, delays[i].to_level, from);

        g_assert_cmpfloat_with_epsilon(
            1e9 * ccd_ticks_to_seconds(to - from, ccd_timeline_ticks_per_second(timeline)),
            delays[i].ns, 0.35);
    }
}

static void test_colour_separation(void)
{
    static const char *const sets[][2] = {
        {"XSHP1", "XSHP2"}, {"XSHD1", "XSHD2"}, {"XRS1", "XRS2"}, {"CLD1", "CLD2"}};
    g_autoptr(CcdTimeline) one = rig_timeline(PART, "'settings': {}");
    g_autoptr(CcdTimeline) two = rig_timeline(PART, "'settings': {'CH': 'L'}");

    for (gsize i = 0; i < G_N_ELEMENTS(sets); i++) {
        for (int pixel = 600; pixel < 604; pixel++) {
            const CcdTicks start = rig_time(one, 0, 9, pixel) + 1;
            const CcdSpan span = {start, rig_time(one, 0, 9, pixel + 1) + 1};

            g_assert_cmpint(rig_pulses(two, sets[i][!(pixel % 2)], span), ==, 0);
            for (CcdLevel level = 0; level <= 1; level++)
                g_assert_cmpint(rig_arrival(two, sets[i][pixel % 2], level, start), ==,
                                rig_arrival(one, sets[i][0], level, start));
        }
    }
}

static void assert_states(const CcdTimeline *timeline, const char *signals, const char *state)
{
    g_auto(GStrv) names = g_strsplit(signals, " ", -1);

    for (char **name = names; *name != NULL; name++) {
        g_assert_cmpstr(rig_state(timeline, *name, rig_fields(timeline, 1, 3)), ==, state);
        if (!g_str_equal(*name, "BUSY"))
            g_assert_cmpstr(rig_state(timeline, *name, rig_fields(timeline, 3, 5)), ==, "ACT");
    }
}

static void test_standby(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'settings': {'SMD2': 1, 'SHUTTER': 9}, 'events': ["
              "{'at': '1:0:0', 'set': {'STDBY': 0}}, {'at': '3:0:0', 'set': {'STDBY': 1}}]");

    assert_states(timeline, "XSUB XSG", "H");
    assert_states(timeline,
                  "RG XH1 XH2 XV1 XV2 XV3 XSHP1 XSHP2 XSHD1 XSHD2 XRS1 XRS2 XCPOB XCPDM PBLK ID "
                  "WEN BUSY CLD1 CLD2",
                  "L");
    assert_states(timeline, "OSCO CL CKO VD HD", "ACT");
}

static void test_reset_clears_the_word(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'SMD2': 1, 'SHUTTER': 9}, "
                           "'events': [{'at': '0:9:0', 'set': {'XGRST': 0}, 'width': '1ms'}]");

    g_assert_cmpint(rig_value_at(timeline, "SHUTTER", rig_time(timeline, 0, 9, 0)), ==, 0);
    g_assert_cmpint(rig_arrival(timeline, "WEN", 1, rig_time(timeline, 0, 9, 0)), >,
                    rig_time(timeline, 1, 0, 0));
    g_assert_cmpint(exposure_clocks(timeline, rig_time(timeline, 2, 0, 0)), ==, 1044 * LINE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2437tq/rates-and-counts", test_rates_and_counts);
    g_test_add_func("/cxd2437tq/transfer-order", test_transfer_order);
    g_test_add_func("/cxd2437tq/exposure-formula", test_exposure_formula);
    g_test_add_func("/cxd2437tq/word", test_word);
    g_test_add_func("/cxd2437tq/latch-points", test_latch_points);
    g_test_add_func("/cxd2437tq/stated-phases", test_stated_phases);
    g_test_add_func("/cxd2437tq/colour-separation", test_colour_separation);
    g_test_add_func("/cxd2437tq/standby", test_standby);
    g_test_add_func("/cxd2437tq/reset", test_reset_clears_the_word);
    return g_test_run();
}
