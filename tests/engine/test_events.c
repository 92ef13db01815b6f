/* Where events fall, what becomes of them, and the raster that they are placed on. */
#include "base/error.h"
#include "support/rig.h"

#define PART "cxd2492r"
#define LINE ((gint64)2288)
#define DRAFT_FIELD ((gint64)600600)
#define AF2_FIELD ((gint64)150150)

static gint64 sent_clock(const CcdTimeline *timeline, guint event)
{
    return rig_clocks(timeline, ccd_timeline_outcome(timeline, event)->sent);
}

static void test_positions_follow_earlier_events(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '1000:3:4', 'set': {'SSGSL': 1}},"
                           "{'at': '50ms', 'set': {'MODE': 6}}]");

    g_assert_cmpint(sent_clock(timeline, 1), ==, 900000);
    g_assert_cmpint(sent_clock(timeline, 0), ==, 2 * DRAFT_FIELD + 998 * AF2_FIELD + 3 * LINE + 4);
    g_assert_false(rig_reports(timeline, "position-overflow"));
}

static void test_overflow_counts_onward(void)
{
    static const struct {
        const char *at;
        gint64 clock;
    } cases[] = {{"0:0:2288", LINE},
                 {"0:262:1144", DRAFT_FIELD},
                 {"0:263:5", DRAFT_FIELD + 5},
                 {"1:263001:0", 1001 * DRAFT_FIELD + LINE},
                 {"0:0:600600000007", 1000000 * DRAFT_FIELD + 7}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdSetup) setup =
            rig_setup(PART, "'events': [{'at': '%s', 'set': {'SSGSL': 1}}]", cases[i].at);
        g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
        const CcdEvent *const event = setup->events->pdata[0];

        g_assert_cmpint(sent_clock(timeline, 0), ==, cases[i].clock);
        g_assert_cmpint(
            rig_clocks(timeline, ccd_raster_time(ccd_timeline_raster(timeline), event->at.point)),
            ==, cases[i].clock);
        g_assert_true(rig_reports(timeline, "position-overflow"));
    }
}

static void test_ties_keep_file_order(void)
{
    static const char *const places[] = {"1:0:0", "1001/30000"};

    for (int first = 0; first < 2; first++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART,
                         "'events': [{'at': '%s', 'set': {'MODE': 4}},"
                         "{'at': '%s', 'set': {'MODE': 6}}]",
                         places[first], places[1 - first]);

        g_assert_cmpint(rig_value_at(timeline, "MODE", rig_time(timeline, 1, 0, 0)), ==, 6);
        g_assert_cmpint(ccd_timeline_outcome(timeline, 0)->fate, ==, CCD_FATE_OVERWRITTEN);
        g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->fate, ==, CCD_FATE_APPLIED);
        g_assert_true(rig_reports(timeline, "write-overwritten"));
    }
}

static void test_a_word_keeps_its_other_fields(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '0:5:0', 'set': {'MODE': 6}},"
                           "{'at': '0:6:0', 'set': {'SMD': 1, 'SHD': 3}}]");
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(timeline, &count);

    g_assert_cmpuint(count, ==, 3);
    g_assert_cmphex(words[1].bits, ==, 0x001400003881);
    g_assert_cmphex(words[2].bits, ==, 0x000000300181);
    g_assert_false(rig_reports(timeline, "write-overwritten"));
}

static void test_odd_words(void)
{
    static const struct {
        const char *word;
        const char *code;
        gint32 mode;
    } cases[] = {{"0x001400001881", NULL, 6},
                 {"0x001400001880", "word-chip-id", 0},
                 {"0x001400001A81", "word-category", 0},
                 {"0x001000001881", "reserved-bit", 6}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'events': [{'at': '1ms', 'word': '%s'}]", cases[i].word);

        g_assert_cmpint(rig_value_at(timeline, "MODE", rig_time(timeline, 2, 0, 0)), ==,
                        cases[i].mode);
        g_assert_cmpuint(ccd_diagnostics_length(ccd_timeline_diagnostics(timeline)), ==,
                         cases[i].code != NULL);
        g_assert_true(cases[i].code == NULL || rig_reports(timeline, cases[i].code));
    }
}

static void test_a_pin_returns_after_its_width(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '1ms', 'set': {'RST': 0}, 'width': '2 s'}]");

    g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "RST", 0, 0)), ==, 18000);
    g_assert_cmpint(rig_clocks(timeline, rig_arrival(timeline, "RST", 1, 0)), ==, 36018000);
}

static void test_a_day_is_the_limit(void)
{
    /* 24 hours are 2,589,410.6 draft fields. */
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '2589410:0:0', 'set': {'MODE': 6}}]");
    static const char *const late[] = {"2589411:0:0", "99999999999999:0:0", "0:99999999999999:0"};

    g_assert_cmpint(sent_clock(timeline, 0), ==, 2589410 * DRAFT_FIELD);
    for (gsize i = 0; i < G_N_ELEMENTS(late); i++) {
        g_autoptr(CcdSetup) setup =
            rig_setup(PART, "'events': [{'at': '%s', 'set': {'MODE': 6}}]", late[i]);
        g_autoptr(GError) error = NULL;

        g_assert_null(ccd_timeline_new(setup, &error));
        g_assert_error(error, CCD_ERROR, CCD_ERROR_LIMIT);
    }
}

static void test_raster_round_trip(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'MODE': 3, 'PTSG': 1, 'SMD': 1, 'SVD': 4}, 'events': ["
                           "{'at': '333:7:0', 'set': {'MODE': 4}},"
                           "{'at': '700:7:0', 'set': {'MODE': 3, 'PTSG': 0}}]");
    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < 5000; i++) {
        const CcdTicks time = (CcdTicks)(g_rand_double_range(random, -100, 200) * 4e11);
        const CcdRasterPlace place = ccd_raster_locate(raster, time);

        g_assert_cmpint(ccd_raster_time(raster, place.point) + place.past_clock, ==, time);
        g_assert_cmpint(rig_arrival(timeline, "HD", 0, time + 1), ==, place.line.end);
        g_assert_cmpint(rig_arrival(timeline, "VD", 0, time + 1), ==, place.field.end);
        g_assert_cmpint(rig_clocks(timeline, time - place.past_clock), ==, place.total_clocks);
        if (time > 0)
            g_assert_cmpint(rig_pulses(timeline, "HD", (CcdSpan){1, time + 1}), ==,
                            place.total_lines);
    }
}

static void test_repeats_are_found(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'MODE': 1}");
    const CcdTrace *const traces[] = {rig_trace(timeline, "V1A"), rig_trace(timeline, "V4")};
    const CcdTicks clock = rig_time(timeline, 0, 0, 1);
    CcdRepeat repeat;

    g_assert_true(
        ccd_traces_repeat_around(traces, 2, rig_time(timeline, 0, 9, 0), LINE * clock, &repeat));
    g_assert_cmpint(repeat.period, ==, 58 * clock);
    g_assert_cmpint(repeat.span.end, ==, rig_time(timeline, 0, 26, 768));
    g_assert_true(
        ccd_traces_repeat_around(traces, 2, rig_time(timeline, 0, 400, 0), LINE * clock, &repeat));
    g_assert_cmpint(repeat.period, ==, LINE * clock);
    g_assert_cmpint(repeat.span.end - repeat.span.start, ==, (918 - 29) * LINE * clock);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/events/positions-follow-earlier-events",
                    test_positions_follow_earlier_events);
    g_test_add_func("/events/overflow-counts-onward", test_overflow_counts_onward);
    g_test_add_func("/events/ties-keep-file-order", test_ties_keep_file_order);
    g_test_add_func("/events/a-word-keeps-its-other-fields", test_a_word_keeps_its_other_fields);
    g_test_add_func("/events/odd-words", test_odd_words);
    g_test_add_func("/events/width", test_a_pin_returns_after_its_width);
    g_test_add_func("/events/a-day-is-the-limit", test_a_day_is_the_limit);
    g_test_add_func("/raster/round-trip", test_raster_round_trip);
    g_test_add_func("/raster/repeats-are-found", test_repeats_are_found);
    return g_test_run();
}
