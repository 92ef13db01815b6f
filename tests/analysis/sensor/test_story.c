/* Stepping from edge to edge, and what is said of each. */
#include "support/rig.h"

#include "analysis/sensor/story.h"

static void assert_story(const CcdModel *model, CcdTicks time, const char *pattern)
{
    g_autofree char *story = ccd_sensor_story(&model->drive, time);

    if (!g_pattern_match_simple(pattern, story))
        g_error("“%s” is not “%s”", story, pattern);
}

/* Four phases, from V1 and V2 high: V3↑ V1↓ V4↑ V2↓ V1↑ V3↓ V2↑ V4↓. Line 33 takes the fifth
 * packet, which holds the first effective row. */
static void test_one_transfer(void)
{
    static const char *const stories[] = {
        "V3A and V3B rise. A well opens ahead*",
        "V1A and V1B fall. A barrier rises behind*",
        "V4 rises. A well opens ahead*",
        "V2 falls. A barrier rises behind*",
        "V1A and V1B rise. A well opens ahead*",
        "V3A and V3B fall. A barrier rises behind*",
        "V2 rises. A well opens ahead*",
        "V4 falls. That completes transfer 5 since the readout.*takes row 1.",
    };
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 1}");
    CcdTicks time = rig_time(model->timeline, 0, 33, 0);

    assert_story(model, time, "The packets lie under V1A, V1B and V2.*optical black*");
    for (gint64 i = 0; i < (gint64)G_N_ELEMENTS(stories); i++) {
        g_assert_nonnull(ccd_sensor_step(&model->drive, TRUE, &time));
        g_assert_cmpint(time, ==, rig_time(model->timeline, 0, 33, 52 + 15 * i));
        assert_story(model, time, stories[i]);
    }
    g_assert_cmpstr(ccd_sensor_step(&model->drive, FALSE, &time)->name, ==, "V2");
    g_assert_cmpint(time, ==, rig_time(model->timeline, 0, 33, 142));
}

static void test_other_edges(void)
{
    static const struct {
        const char *members;
        gint32 line;
        gint32 clock;
        const char *story;
    } cases[] = {
        {"'settings': {}", 1, 900, "A readout pulse starts on V1A.*2 rows in every 12*"},
        {"'settings': {}", 1, 960, "The readout pulse on V1A ends*"},
        {"'settings': {}", 4, 123, "V4 falls.*adds the packet*rows 5 and 7."},
        {"'settings': {'SMD': 1, 'SHD': 9}", 5, 70, "A shutter pulse empties*"},
        {"'settings': {'SMD': 1, 'SHD': 9}", 5, 125, "The shutter pulse ends*"},
        {"'settings': {'MODE': 1}", 0, 52, "*A sweep clears*"},
        {"'settings': {'MODE': 1}, 'parameters': {'frame_v1_fall_clock': 90}", 29, 82,
         "V4 rises. The picture is lost here: the packets run together."},
        {"'settings': {'MODE': 1}, 'parameters': {'frame_v1_fall_clock': 90}", 40, 52,
         "*already lost*"},
        {"'events': [{'at': '0:9:500', 'set': {'STB': 3}}]", 9, 500, "Sleep, standby or reset*"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model = rig_model("cxd2492r", "%s", cases[i].members);

        assert_story(model, rig_time(model->timeline, 0, cases[i].line, cases[i].clock),
                     cases[i].story);
    }
}

static void test_clock_edge_with_a_readout(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2457r", "'settings': {}");

    assert_story(model, rig_arrival(model->timeline, "V2A", 2, 0),
                 "V1 falls. A readout pulse starts on V2A.*1 row in every 3*");
}

static void test_both_fields_share_a_frame(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 3}");

    for (gint64 field = 0; field < 4; field++)
        g_assert_cmpint(
            ccd_sensor_frame_around(&model->drive, rig_time(model->timeline, field, 400, 0)), ==,
            rig_time(model->timeline, field / 2 * 2, 28, 900) - 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/story/one-transfer", test_one_transfer);
    g_test_add_func("/story/other-edges", test_other_edges);
    g_test_add_func("/story/with-a-readout", test_clock_edge_with_a_readout);
    g_test_add_func("/story/frame", test_both_fields_share_a_frame);
    return g_test_run();
}
