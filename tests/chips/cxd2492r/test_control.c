/* The CXD2492R's words, latch points and pin states. */
#include "device/word.h"
#include "support/rig.h"

#define PART "cxd2492r"

static void test_words(void)
{
    g_autoptr(CcdSetup) reset = rig_setup(PART, "'settings': {}");
    g_autoptr(CcdSetup) setup =
        rig_setup(PART, "'settings': {'MODE': 5, 'SMD': 2, 'PTSG': 1, 'CDAT': '69h', 'LDAD': 2, "
                        "'STB': 3, 'SVD': '3FFh', 'SHD': '1C3h', 'SPL': '201h'}");

    g_assert_cmphex(ccd_word_encode(reset->parameters, 0, reset->values), ==, 0x001400000081);
    g_assert_cmphex(ccd_word_encode(reset->parameters, 1, reset->values), ==, 0x000000000181);
    g_assert_cmphex(ccd_word_encode(setup->parameters, 0, setup->values), ==, 0x00E40069D481);
    g_assert_cmphex(ccd_word_encode(setup->parameters, 1, setup->values), ==, 0x02011C3FFD81);
}

/* In draft mode the readout is in line 1. */
static void test_latch_points(void)
{
    static const struct {
        const char *setting;
        int line;
    } rules[] = {{"MODE", 0}, {"PTSG", 0}, {"CDAT", 0}, {"SMD", 1},
                 {"LDAD", 1}, {"SVD", 1},  {"SHD", 1},  {"SPL", 1}};

    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        const char *const setting = rules[i].setting;
        for (int clock = -1; clock <= 1; clock++) {
            const gboolean in_field_before = clock < 0 && rules[i].line == 0;
            g_autofree char *at = in_field_before ? g_strdup("1:262:1143")
                                  : clock < 0     ? g_strdup("2:0:2287")
                                              : g_strdup_printf("2:%d:%d", rules[i].line, clock);
            g_autoptr(CcdTimeline) timeline = rig_timeline(
                PART, "'settings': {'LDAD': 0}, 'events': [{'at': '%s', 'set': {'%s': 1}}]", at,
                setting);
            const CcdTicks point = rig_time(timeline, clock > 0 ? 3 : 2, rules[i].line, 0);

            g_assert_cmpint(ccd_timeline_outcome(timeline, 0)->effective, ==, point);
            g_assert_cmpint(rig_value_at(timeline, setting, point - 1), ==, 0);
            g_assert_cmpint(rig_value_at(timeline, setting, point), ==, 1);
        }
    }
}

static void test_latches_show_on_the_edges(void)
{
    for (int late = 0; late <= 1; late++) {
        g_autoptr(CcdTimeline) mode =
            rig_timeline(PART, "'events': [{'at': '1:0:%d', 'set': {'MODE': 6}}]", late);
        g_autoptr(CcdTimeline) hold =
            rig_timeline(PART, "'events': [{'at': '1:1:%d', 'set': {'SMD': 3}}]", late);
        const CcdTicks start = rig_arrival(mode, "VD", 0, 1);

        g_assert_cmpint(rig_clocks(mode, rig_arrival(mode, "VD", 0, start + 1) - start), ==,
                        late ? 600600 : 150150);
        g_assert_cmpint(rig_pulses(hold, "V1A", rig_fields(hold, 1, 9)), ==, late);
    }
}

static void test_slow_shutter_holds_writes(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'SMD': 1, 'SVD': 9}, 'events': ["
                           "{'at': '2:50:0', 'set': {'MODE': 4}},"
                           "{'at': '3:50:0', 'set': {'SVD': 0}},"
                           "{'at': '4:50:7', 'set': {'STB': 1}}]");

    g_assert_cmpint(ccd_timeline_outcome(timeline, 0)->effective, ==, rig_time(timeline, 10, 0, 0));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->effective, ==, rig_time(timeline, 10, 7, 0));
    g_assert_cmpint(rig_arrival(timeline, "V1B", 2, 0), ==, rig_time(timeline, 4, 50, 7));
}

static void test_frame_mode_starts_with_a(void)
{
    for (int field = 1; field <= 2; field++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'events': [{'at': '%d:0:0', 'set': {'MODE': 3}}]", field);

        g_assert_cmpint(rig_pulses(timeline, "V1B", rig_fields(timeline, field, field + 1)), ==, 1);
        g_assert_cmpint(rig_pulses(timeline, "V3B", rig_fields(timeline, field + 1, field + 2)), ==,
                        1);
    }
}

/* Neither a readout that a reset cut off, nor one that was slept through, counts as the A field's.
 */
static void test_a_lost_readout_does_not_alternate(void)
{
    static const char *const events[] = {
        "{'at': '0:5:0', 'set': {'RST': 0}, 'width': '1us'}, {'at': '0:100:0', 'set': {'MODE': 3}}",
        "{'at': '0:5:0', 'set': {'STB': 1}}, {'at': '0:100:0', 'set': {'STB': 0}}"};

    for (gsize i = 0; i < G_N_ELEMENTS(events); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'MODE': 3}, 'events': [%s]", events[i]);

        g_assert_cmpint(rig_pulses(timeline, "V1B", rig_fields(timeline, 1, 2)), ==, 1);
    }
}

static void test_a_held_write_is_reported(void)
{
    for (int field = 8; field <= 9; field++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART,
            "'settings': {'SMD': 1, 'SVD': 9}, 'events': [{'at': '%d:50:0', 'set': {'SHD': 4}}]",
            field);

        g_assert_cmpint(rig_reports(timeline, "write-in-slow-shutter"), ==, field == 8);
    }
}

static void test_adclk_phase(void)
{
    for (int step = 0; step < 4; step++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(PART, "'settings': {'LDAD': %d}", step);
        const CcdTicks rise = rig_arrival(timeline, "MCKO", 1, 1);
        const CcdTicks period = rig_arrival(timeline, "MCKO", 1, rise + 1) - rise;

        g_assert_cmpint(rig_arrival(timeline, "ADCLK", 1, rise) - rise, ==, period * step / 4);
        g_assert_cmpint(rig_pulses(timeline, "CKO", (CcdSpan){rise, rise + period}), ==, 2);
    }
}

static void test_pin_states(void)
{
    static const char *const columns[] = {"'STB': 2", "'STB': 1", "'STB': 3", "'RST': 0"};
    static const char *const table[][5] = {
        {"ID", "ACT", "L", "L", "L"},       {"WEN", "ACT", "L", "L", "L"},
        {"RG", "ACT", "L", "L", "ACT"},     {"H1", "ACT", "L", "L", "ACT"},
        {"H2", "ACT", "L", "L", "ACT"},     {"XSHP", "ACT", "L", "L", "ACT"},
        {"XSHD", "ACT", "L", "L", "ACT"},   {"XRS", "ACT", "L", "L", "ACT"},
        {"PBLK", "ACT", "L", "L", "H"},     {"CLPDM", "ACT", "L", "L", "H"},
        {"OBCLP", "ACT", "L", "L", "H"},    {"ADCLK", "ACT", "L", "L", "ACT"},
        {"CKO", "ACT", "ACT", "L", "ACT"},  {"OSCO", "ACT", "ACT", "ACT", "ACT"},
        {"MCKO", "ACT", "ACT", "L", "ACT"}, {"VD", "ACT", "L", "L", "H"},
        {"HD", "ACT", "L", "L", "H"},       {"V2", "ACT", "VM", "VM", "VM"},
        {"V4", "ACT", "VM", "VM", "VL"},    {"V1A", "ACT", "VH", "VH", "VM"},
        {"V1B", "ACT", "VH", "VH", "VM"},   {"V3A", "ACT", "VH", "VH", "VL"},
        {"V3B", "ACT", "VH", "VH", "VL"},   {"SUB", "ACT", "VH", "VH", "VL"},
    };

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(columns); i++) {
        const int internal = (int)i % 2;
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'SMD': 1, 'SSGSL': %d}, 'events': [{'at': '0:9:60', 'set': {%s}}]",
            internal, columns[i / 2]);
        const CcdSpan span = {rig_time(timeline, 0, 9, 60), rig_time(timeline, 3, 0, 0)};

        for (gsize row = 0; row < G_N_ELEMENTS(table); row++) {
            const char *const pin = table[row][0];
            const gboolean input = !internal && (g_str_equal(pin, "VD") || g_str_equal(pin, "HD"));
            g_assert_cmpstr(rig_state(timeline, pin, span), ==,
                            input ? "ACT" : table[row][1 + i / 2]);
        }
    }
}

static void test_reset_clears_and_blocks(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'MODE': 3, 'SMD': 1, 'SVD': 50, 'LDAD': 3}, 'events': ["
                           "{'at': '1:0:9', 'set': {'RST': 'L'}, 'width': '1ms'},"
                           "{'at': '1:2:0', 'set': {'PTSG': 1}}]");
    const CcdSpan after = rig_fields(timeline, 2, 3);

    g_assert_cmpint(rig_clocks(timeline, after.end - after.start), ==, 600600);
    g_assert_cmpint(rig_value_at(timeline, "LDAD", after.start), ==, 1);
    g_assert_cmpint(rig_pulses(timeline, "SUB", after), ==, 0);
    g_assert_cmpint(rig_pulses(timeline, "V1A", after), ==, 1);
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->fate, ==, CCD_FATE_IGNORED);
    g_assert_true(rig_reports(timeline, "write-in-reset"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2492r/words", test_words);
    g_test_add_func("/cxd2492r/latch-points", test_latch_points);
    g_test_add_func("/cxd2492r/latches-show-on-the-edges", test_latches_show_on_the_edges);
    g_test_add_func("/cxd2492r/slow-shutter-holds-writes", test_slow_shutter_holds_writes);
    g_test_add_func("/cxd2492r/frame-mode-starts-with-a", test_frame_mode_starts_with_a);
    g_test_add_func("/cxd2492r/lost-readout", test_a_lost_readout_does_not_alternate);
    g_test_add_func("/cxd2492r/held-write", test_a_held_write_is_reported);
    g_test_add_func("/cxd2492r/adclk-phase", test_adclk_phase);
    g_test_add_func("/cxd2492r/pin-states", test_pin_states);
    g_test_add_func("/cxd2492r/reset", test_reset_clears_and_blocks);
    return g_test_run();
}
