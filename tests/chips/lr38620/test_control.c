/* The LR38620's words, latch points, pin states and diagnostics. */
#include "device/word.h"
#include "support/rig.h"

#define PART "lr38620"

static void test_words(void)
{
    static const struct {
        const char *setting;
        CcdIndex word;
        int first;
        int last;
    } fields[] = {
        {"SDV", 0, 1, 9},    {"SDF", 0, 16, 18},   {"SMD", 0, 19, 19},    {"PWSA", 0, 20, 20},
        {"INMD", 0, 21, 21}, {"VHCNT", 0, 24, 24}, {"ML", 1, 1, 2},       {"MR", 1, 3, 5},
        {"MC", 1, 6, 8},     {"MS", 1, 9, 11},     {"MD", 1, 12, 14},     {"MA", 1, 15, 16},
        {"MP", 1, 20, 21},   {"PLCH", 1, 22, 22},  {"BLKCNT", 1, 23, 23}, {"BCPCNT", 1, 24, 24}};

    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        const guint ones = (2U << (fields[i].last - fields[i].first)) - 1;
        g_autoptr(CcdSetup) setup =
            rig_setup(PART, "'settings': {'%s': %u}", fields[i].setting, ones);

        g_assert_cmphex(ccd_word_encode(setup->parameters, fields[i].word, setup->values), ==,
                        ones << fields[i].first | (guint)fields[i].word);
    }
}

static void test_latch_lines(void)
{
    static const struct {
        const char *setting;
        int still;
        int line;
    } rules[] = {{"INMD", 0, 2}, {"SDV", 0, 10}, {"SDF", 0, 10}, {"SMD", 0, 10},
                 {"SDV", 1, 92}, {"SDF", 1, 92}, {"SMD", 1, 92}};

    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        for (int offset = -1; offset <= 1; offset++) {
            g_autoptr(CcdTimeline) timeline = rig_timeline(
                PART, "'settings': {'INMD': %d}, 'events': [{'at': '2:%d:%d', 'set': {'%s': 1}}]",
                rules[i].still, rules[i].line - (offset < 0), offset < 0 ? 2729 : offset,
                rules[i].setting);
            const CcdTicks point = rig_time(timeline, offset > 0 ? 3 : 2, rules[i].line, 0);

            g_assert_cmpint(rig_value_at(timeline, rules[i].setting, point - 1), ==, 0);
            g_assert_cmpint(rig_value_at(timeline, rules[i].setting, point), ==, 1);
        }
    }
}

static void test_latches_show_on_the_edges(void)
{
    for (int late = 0; late <= 1; late++) {
        g_autoptr(CcdTimeline) mode =
            rig_timeline(PART, "'events': [{'at': '1:2:%d', 'set': {'INMD': 1}}]", late);
        g_autoptr(CcdTimeline) shutter =
            rig_timeline(PART, "'events': [{'at': '1:10:%d', 'set': {'SMD': 1, 'SDV': 7}}]", late);
        g_autoptr(CcdTimeline) hold =
            rig_timeline(PART, "'events': [{'at': '1:9:%d', 'set': {'VHCNT': 1}}]", 1195 + late);

        g_assert_cmpint(rig_pulses(mode, "HD", rig_fields(mode, 1, 2)), ==, late ? 300 : 1050);
        g_assert_cmpint(rig_arrival(mode, "VH1BX", 0, 0), ==, rig_time(mode, 1 + late, 91, 1200));
        g_assert_cmpint(rig_pulses(shutter, "OFDX", rig_fields(shutter, 1, 2)), ==, late ? 0 : 7);
        g_assert_cmpint(rig_pulses(hold, "VH1AX", rig_fields(hold, 1, 9)), ==, late);
    }
}

/* Pulse #2 comes five clocks after the strobe, and the shutter word cannot act before it. */
static void test_strobe_within_the_latch_delay(void)
{
    static const struct {
        const char *at;
        const char *setting;
        gboolean warns;
    } cases[] = {{"1:1:2724", "INMD", FALSE}, {"1:1:2726", "INMD", TRUE}, {"1:2:0", "INMD", TRUE},
                 {"1:2:1", "INMD", FALSE},    {"1:9:2724", "SDV", FALSE}, {"1:9:2726", "SDV", TRUE},
                 {"1:1:2729", "SDV", FALSE},  {"1:9:2729", "MA", FALSE}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'events': [{'at': '%s', 'set': {'%s': 1}}]", cases[i].at, cases[i].setting);

        g_assert_cmpint(rig_reports(timeline, "strobe-in-latch-delay"), ==, cases[i].warns);
    }
}

/* "The signal switches between high and low at every line", whatever the fields' lengths. */
static void test_id_across_odd_fields(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'parameters': {'monitoring_field_lines': 301, 'still_field_lines': 1051}, "
              "'events': [{'at': '2:0:0', 'set': {'INMD': 1}}]");

    for (int field = -2; field < 6; field++)
        g_assert_cmpint(ccd_trace_count_edges(rig_trace(timeline, "ID"),
                                              rig_fields(timeline, field, field + 1)),
                        ==, field < 2 ? 301 : 1051);
}

/* Also across the end of a line and of a field, and from between two clocks. */
static void test_strobe_delay(void)
{
    static const char *const settings[] = {"PWSA", "VHCNT", "ML", "MR",   "MC",     "MS",
                                           "MD",   "MA",    "MP", "PLCH", "BLKCNT", "BCPCNT"};
    static const char *const places[] = {"0:0:0", "0:5:2728", "0:299:2725", "0:299:2729",
                                         "1.00001ms"};

    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(places); j++) {
            g_autoptr(CcdTimeline) timeline = rig_timeline(
                PART, "'events': [{'at': '%s', 'set': {'%s': 1}}]", places[j], settings[i]);
            const CcdTicks sent = ccd_timeline_outcome(timeline, 0)->sent;
            const CcdTicks second = ccd_timeline_ticks_per_second(timeline);

            g_assert_cmpint(rig_value_at(timeline, settings[i], sent + second * 203 / 1000000000),
                            ==, 0);
            g_assert_cmpint(rig_value_at(timeline, settings[i], sent + second * 243 / 1000000000),
                            ==, 1);
        }
    }
}

/* Only the first column is the datasheet's; the others are the assumed levels of the manual. */
static void test_pin_states(void)
{
    static const char *const columns[] = {"'VHCNT': 1", "'PWSA': 1", "'ACLX': 0"};
    static const char *const table[][4] = {
        {"VH1AX VH1BX VH3AX VH3BX", "H", "H", "H"},
        {"V1X V2X ID", "ACT", "L", "L"},
        {"V3X V4X OFDX BCPX CLPX", "ACT", "H", "H"},
        {"PBLK", "ACT", "L", "H"},
        {"OFDC", "H", "L", "L"},
        {"SHTR", "L", "L", "L"},
        {"FH1 FH2 FR FCDS FS ADCK", "ACT", "L", "ACT"},
        {"CLK DCLK CKO VD HD", "ACT", "ACT", "ACT"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART,
            "'settings': {'INMD': 1, 'SMD': 1, 'SDV': 9}, 'events': [{'at': '0:9:0', 'set': {%s}}]",
            columns[i]);
        const CcdSpan span = {rig_time(timeline, 0, 9, 5), rig_time(timeline, 3, 0, 0)};

        for (gsize row = 0; row < G_N_ELEMENTS(table); row++) {
            g_auto(GStrv) pins = g_strsplit(table[row][0], " ", -1);
            for (char **pin = pins; *pin != NULL; pin++)
                g_assert_cmpstr(rig_state(timeline, *pin, span), ==, table[row][1 + i]);
        }
    }
}

static void test_reset_clears(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'settings': {'INMD': 1, 'SMD': 1, 'SDV': 50, 'SDF': 7, 'MA': 3}, 'events': ["
              "{'at': '1:5:9', 'set': {'ACLX': 'L'}, 'width': '1ms'},"
              "{'at': '1:6:0', 'set': {'PLCH': 1}}]");
    const CcdSpan after = rig_fields(timeline, 2, 3);

    g_assert_cmpint(rig_pulses(timeline, "HD", after), ==, 300);
    g_assert_cmpint(rig_pulses(timeline, "OFDX", after), ==, 0);
    g_assert_cmpint(rig_pulses(timeline, "VH1AX", after), ==, 1);
    g_assert_cmpint(rig_value_at(timeline, "MA", after.start), ==, 0);
    g_assert_cmpint(rig_value_at(timeline, "PLCH", after.start), ==, 0);
}

static void test_diagnostics(void)
{
    static const struct {
        const char *code;
        const char *before;
        const char *trips;
        const char *passes;
        const char *after;
    } cases[] = {
        {"assumed-sync-length", "'parameters': {'clocks_per_line': 2730, 'still_field_lines': 1050",
         "", ", 'monitoring_field_lines': 300", "}"},
        {"oscillator-range", "'parameters': {'oscillator_hz': ", "49090901", "49090900", "}"},
        {"supply-range", "'parameters': {'vdd3_volts': ", "2.96", "2.97", "}"},
        {"supply-range", "'parameters': {'vdd4_volts': ", "4.96", "4.95", "}"},
        {"shutter-count-cut", "'settings': {'SMD': 1, 'SDV': ", "301", "300", "}"},
        {"shutter-while-held", "'settings': {'SMD': 1, 'VHCNT': 1, 'SDV': ", "1", "0", "}"},
        {"two-field-exposure", "'settings': {'INMD': 1, 'SMD': 1, 'SDV': ", "0", "1", "}"},
        {"unknown-effect", "'settings': {'MD': ", "1", "0", "}"},
        /* 88 lines of 2730 clocks hold 1112 stages of 216, and 48 clocks more. */
        {"sweep-overrun",
         "'settings': {'INMD': 1}, 'parameters': {'sweep_stages': 1112, 'sweep_start_clock': ",
         "49", "48", "}"},
        {"write-in-reset",
         "'settings': {'ACLX': 0}, 'events': [{'at': '0:1:1', 'set': {'ACLX': 1}}, {'at': '0:1:",
         "0", "2", "', 'set': {'SMD': 1}}]"},
        {"write-overwritten", "'events': [{'at': '0:1:0', 'set': {'SDV': 1}}, {'at': '0:10:", "0",
         "1", "', 'set': {'SDV': 2}}]"},
        {"reserved-bit", "'events': [{'at': '0:1:0', 'word': '", "0x400", "0x200", "'}]"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (int trip = 0; trip <= 1; trip++) {
            g_autoptr(CcdTimeline) timeline =
                rig_timeline(PART, "%s%s%s", cases[i].before,
                             trip ? cases[i].trips : cases[i].passes, cases[i].after);
            g_assert_cmpstr(rig_reports(timeline, cases[i].code) ? cases[i].code : "", ==,
                            trip ? cases[i].code : "");
        }
    }
}

static void append_random_setting(GString *text, const CcdDevice *device, GRand *random)
{
    const CcdSetting *const setting =
        &device->settings[g_rand_int_range(random, 0, device->setting_count)];

    g_string_append_printf(text, "{'%s': %d}", setting->name,
                           g_rand_int_range(random, 0, setting->maximum + 1));
}

/* Whatever happens, a readout pulse comes only while its phase is at the middle level. */
static void test_random_events(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(38620);
    g_autoptr(CcdSetup) defaults = rig_setup(PART, "'settings': {}");

    for (int run = 0; run < 40; run++) {
        g_autoptr(GString) text = g_string_new("'settings': ");
        append_random_setting(text, defaults->device, random);
        g_string_append(text, ", 'events': [");
        for (int event = 0; event < 40; event++) {
            const int line = g_rand_int_range(random, 0, 300);
            g_string_append_printf(text, "{'at': '%d:%d:%d', 'set': ", event / 3, line,
                                   g_rand_int_range(random, 0, 2730));
            append_random_setting(text, defaults->device, random);
            g_string_append(text, "},");
        }

        g_autoptr(CcdModel) model = rig_model(PART, "%s]", text->str);
        const CcdTimeline *const timeline = model->timeline;
        CcdEdge edge = {0};
        while (ccd_trace_next_arrival(rig_trace(timeline, "VH3AX"), edge.time, 0, &edge) &&
               edge.time < rig_time(timeline, 30, 0, 0))
            g_assert_cmpint(ccd_trace_level_at(rig_trace(timeline, "V3X"), edge.time), ==, 0);
        g_assert_cmpint(rig_pulses(timeline, "VD", rig_fields(timeline, 0, 30)), ==, 30);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lr38620/words", test_words);
    g_test_add_func("/lr38620/latch-lines", test_latch_lines);
    g_test_add_func("/lr38620/latches-show-on-the-edges", test_latches_show_on_the_edges);
    g_test_add_func("/lr38620/strobe-delay", test_strobe_delay);
    g_test_add_func("/lr38620/pin-states", test_pin_states);
    g_test_add_func("/lr38620/reset", test_reset_clears);
    g_test_add_func("/lr38620/diagnostics", test_diagnostics);
    g_test_add_func("/lr38620/random-events", test_random_events);
    g_test_add_func("/lr38620/strobe-within-the-latch-delay", test_strobe_within_the_latch_delay);
    g_test_add_func("/lr38620/id-across-odd-fields", test_id_across_odd_fields);
    return g_test_run();
}
