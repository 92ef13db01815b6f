/* The CXD2457R's words, latch points, pin states and diagnostics. */
#include "device/word.h"
#include "support/rig.h"

#define PART "cxd2457r"

/* HSHUT 1, whose bytes are 81h and 0Ah. */
#define GOOD_WORD "0x7500000A81"
#define BAD_WORD "0x0000000A81"

static void test_words(void)
{
    g_autoptr(CcdSetup) setup = rig_setup(
        PART, "'settings': {'FINE': 1, 'NSG': 1, 'FS': 1, 'STB': 2, '3MCK': 1, 'VSHUT': 21, "
              "'HSHUT': 1023, 'SGXEN': 1, 'IDSEL': 2, 'VTXEN': 1, 'STATUS': 1, 'FVFS': 45}");
    static const guint64 bodies[] = {0x15147081, 0x001FFA81, 0x00000381, 0x05A2CC81};

    for (CcdIndex i = 0; i < 4; i++) {
        const guint64 bits = ccd_word_encode(setup->parameters, i, setup->values);
        guint64 sum = 0;

        for (int shift = 0; shift < 40; shift += 8)
            sum += (bits >> shift) & 0xFF;
        g_assert_cmphex(bits & 0xFFFFFFFF, ==, bodies[i]);
        g_assert_cmphex(sum % 256, ==, 0);
    }
}

static void test_checksum_rules(void)
{
    static const struct {
        const char *name;
        guint64 checksum;
    } rules[] = {{"zero-sum", 0x66}, {"sum", 0x9A}, {"inverted-sum", 0x65}, {"xor", 0x64}};

    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(CcdSetup) setup =
            rig_setup(PART, "'settings': {'HSHUT': 1023}, 'parameters': {'checksum_rule': '%s'}",
                      rules[i].name);

        g_assert_cmphex(ccd_word_encode(setup->parameters, 1, setup->values), ==,
                        rules[i].checksum << 32 | 0x1FFA81);
    }
}

static void test_wrong_checksum(void)
{
    for (int checked = 0; checked <= 1; checked++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART,
            "'settings': {'CHKSUM': %d, 'STATUS': 1, 'EXPXEN': 1}, 'events': [{'at': "
            "'1:0:0', 'word': '" BAD_WORD "'}, {'at': '3:0:0', 'word': '" GOOD_WORD "'}]",
            checked);

        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 1, 2)), ==, !checked);
        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 3, 4)), ==, 1);
        g_assert_cmpstr(rig_state(timeline, "EXP", rig_fields(timeline, 0, 1)), ==, "H");
        g_assert_cmpstr(rig_state(timeline, "EXP", rig_fields(timeline, 1, 2)), ==,
                        checked ? "L" : "H");
        g_assert_cmpstr(rig_state(timeline, "EXP", rig_fields(timeline, 3, 5)), ==, "H");
    }
}

/* A system word with CHKSUM 0 and SGXEN 1, and a wrong checksum. */
static void test_chksum_loads_from_a_refused_word(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {'CHKSUM': 1}, 'events': [{'at': '1:0:0', 'word': '0xC81'},"
                           "{'at': '1:6:0', 'word': '" BAD_WORD "'},"
                           "{'at': '1:7:1', 'word': '" BAD_WORD "'}]");

    g_assert_cmpstr(rig_state(timeline, "HRO", rig_fields(timeline, 1, 2)), ==, "ACT");
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->fate, ==, CCD_FATE_IGNORED);
    g_assert_cmpint(ccd_timeline_outcome(timeline, 2)->fate, ==, CCD_FATE_APPLIED);
}

static void check_latch(const char *setting, int fs, int line, int clock)
{
    const int value = g_str_equal(setting, "FS") ? !fs : 1;

    for (int offset = -1; offset <= 1; offset++) {
        const int place = line * 1270 + clock + offset;
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'FS': %d}, 'events': [{'at': '2:%d:%d', 'set': {'%s': %d}}]", fs,
            place / 1270, place % 1270, setting, value);
        const CcdTicks point = rig_time(timeline, offset > 0 ? 3 : 2, line, clock);

        g_assert_cmpint(ccd_timeline_outcome(timeline, 0)->effective, ==, point);
        g_assert_cmpint(rig_value_at(timeline, setting, point - 1), ==, !value);
        g_assert_cmpint(rig_value_at(timeline, setting, point), ==, value);
    }
}

static void test_latch_points(void)
{
    static const char *const at_readout[] = {"FHIGH", "FINE",  "NSG",   "FS",     "3MCK",   "VSHUT",
                                             "EXSG",  "IDSEL", "VTXEN", "CHKSUM", "STATUS", "FVFS"};

    for (int fs = 0; fs <= 1; fs++) {
        for (gsize i = 0; i < G_N_ELEMENTS(at_readout); i++)
            check_latch(at_readout[i], fs, 7, 0);
        check_latch("HSHUT", fs, 8, 0);
        check_latch("EXPXEN", fs, fs ? 36 : 7, 162 + 745);
    }
}

static void test_latches_show_on_the_edges(void)
{
    for (int late = 0; late <= 1; late++) {
        g_autoptr(CcdTimeline) hold =
            rig_timeline(PART, "'events': [{'at': '1:7:%d', 'set': {'NSG': 1}}]", late);
        g_autoptr(CcdTimeline) shutter =
            rig_timeline(PART, "'events': [{'at': '1:8:%d', 'set': {'HSHUT': 5}}]", late);

        g_assert_cmpint(rig_pulses(hold, "V2A", rig_fields(hold, 1, 9)), ==, late);
        g_assert_cmpint(rig_pulses(shutter, "SUB", rig_fields(shutter, 1, 2)), ==, late ? 0 : 5);
    }
}

static void test_strobe_acts_at_once(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'events': [{'at': '0:50:500', 'set': {'SGXEN': 1}}, "
                           "{'at': '0:60:500', 'set': {'STB': 1}}]");

    g_assert_cmpint(rig_arrival(timeline, "FRO", 0, 1), ==, rig_time(timeline, 0, 50, 500));
    g_assert_cmpint(rig_arrival(timeline, "SUB", 1, 1), ==, rig_time(timeline, 0, 60, 500));
}

static void test_pin_states(void)
{
    static const struct {
        const char *signals;
        const char *states[4]; /* CAM, SLP, STN, RST */
    } table[] = {
        {"CKO OSCO MCK 2MCK HRI FRI", {"ACT", "ACT", "ACT", "ACT"}},
        {"RG H1 H2 XCPDM XSHP XSHD XRS PBLK XCPOB ADCLK ID EXP", {"ACT", "L", "L", "L"}},
        {"HRO FRO", {"ACT", "ACT", "L", "L"}},
        {"V1 V3", {"ACT", "VM", "VM", "VM"}},
        {"V2A V2B SUB", {"ACT", "VH", "VH", "VH"}},
    };
    static const struct {
        const char *settings;
        int column;
    } causes[] = {{"'STB': 0", 0},   {"'STB': 1", 1},
                  {"'DSGAT': 0", 1}, {"'STB': 1, 'DSGAT': 0", 1},
                  {"'STB': 2", 2},   {"'STB': 3, 'DSGAT': 0", 2},
                  {"'RST': 0", 3}};

    for (gsize i = 0; i < G_N_ELEMENTS(causes); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'HSHUT': 9}, 'events': [{'at': '1:0:0', 'set': {%s}}]",
                         causes[i].settings);

        for (gsize row = 0; row < G_N_ELEMENTS(table); row++) {
            g_auto(GStrv) signals = g_strsplit(table[row].signals, " ", -1);
            for (char **signal = signals; *signal != NULL; signal++)
                g_assert_cmpstr(rig_state(timeline, *signal, rig_fields(timeline, 1, 3)), ==,
                                table[row].states[causes[i].column]);
        }
    }
}

#define SET(members) "'settings': {" members "}"
#define PARAMETER(members) "'parameters': {" members "}"
#define SEND(word) ", 'events': [{'at': '0:9:0', 'word': '" word "'}]"

static void test_diagnostics(void)
{
    static const struct {
        const char *code;
        const char *severity;
        const char *trips;
        const char *passes;
    } cases[] = {
        {"mode-prohibited", "error", SET("'FINE': 1"), SET("'FINE': 1, 'FHIGH': 1")},
        {"mode-prohibited", "error", SET("'3MCK': 1"), SET("'3MCK': 1, 'FHIGH': 1")},
        {"mode-prohibited", "warning", SET("'PS': 1, 'SEN': 0"), SET("'PS': 1, 'FINE': 1")},
        {"fs-with-fine", "error", SET("'FS': 1, 'FINE': 1"), SET("'FS': 1")},
        {"fs-no-picture", "warning",
         SET("'FS': 1, 'FVFS': 13") "," PARAMETER("'fs_field_lines': 50"),
         SET("'FS': 1, 'FVFS': 12") "," PARAMETER("'fs_field_lines': 50")},
        {"internal-sync-length", "warning", SET("'FS': 1"), SET("'FS': 1, 'SGXEN': 1")},
        {"internal-sync-length", "warning", PARAMETER("'clocks_per_line': 1275"),
         PARAMETER("'clocks_per_line': 1274")},
        {"shutter-count-cut", "warning", SET("'HSHUT': 265"), SET("'HSHUT': 264")},
        {"shutter-while-held", "warning", SET("'NSG': 1, 'HSHUT': 1"), SET("'NSG': 1")},
        {"shutter-while-held", "warning", SET("'VTXEN': 1, 'HSHUT': 1"), SET("'VTXEN': 1")},
        {"sleep-supplies", "note", SET("'DSGAT': 0"), SET("'RST': 0")},
        {"word-checksum", "error", SET("'CHKSUM': 1") SEND(BAD_WORD),
         SET("'CHKSUM': 1") SEND(GOOD_WORD)},
        {"word-checksum", "warning", SET("") SEND(BAD_WORD), SET("") SEND(GOOD_WORD)},
        {"word-category", "error", SET("") SEND("0x7E00000181"), SET("") SEND("0x7C00000381")},
        {"reserved-bit", "warning", SET("") SEND("0x7400000B81"), SET("") SEND("0x7C00000381")},
        {"write-in-reset", "warning", SET("'RST': 0") SEND(GOOD_WORD), SET("") SEND(GOOD_WORD)},
        {"write-in-parallel-mode", "warning", SET("'PS': 1") SEND(GOOD_WORD),
         SET("") SEND(GOOD_WORD)},
        {"write-in-standby", "note", SET("'STB': 2") SEND(GOOD_WORD),
         SET("'STB': 1") SEND(GOOD_WORD)},
        {"write-in-slow-shutter", "note", SET("'VSHUT': 1") SEND(GOOD_WORD),
         SET("'VSHUT': 1") ", 'events': [{'at': '0:7:9', 'set': {'HSHUT': 1}}]"},
        {"oscillator-range", "error", PARAMETER("'oscillator_hz': 50000001"),
         PARAMETER("'oscillator_hz': 50000000")},
        {"supply-range", "error", PARAMETER("'vh_volts': 14.2"), PARAMETER("'vh_volts': 14.25")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) trips = rig_timeline(PART, "%s", cases[i].trips);
        g_autoptr(CcdTimeline) passes = rig_timeline(PART, "%s", cases[i].passes);
        const CcdDiagnostic *const found =
            ccd_diagnostics_find(ccd_timeline_diagnostics(trips), cases[i].code);

        g_test_message("%s", cases[i].trips);
        g_assert_nonnull(found);
        g_assert_cmpstr(ccd_severity_name(found->severity), ==, cases[i].severity);
        g_assert_false(rig_reports(passes, cases[i].code));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2457r/words", test_words);
    g_test_add_func("/cxd2457r/checksum-rules", test_checksum_rules);
    g_test_add_func("/cxd2457r/wrong-checksum", test_wrong_checksum);
    g_test_add_func("/cxd2457r/chksum-in-refused-word", test_chksum_loads_from_a_refused_word);
    g_test_add_func("/cxd2457r/latch-points", test_latch_points);
    g_test_add_func("/cxd2457r/latches-on-edges", test_latches_show_on_the_edges);
    g_test_add_func("/cxd2457r/strobe", test_strobe_acts_at_once);
    g_test_add_func("/cxd2457r/pin-states", test_pin_states);
    g_test_add_func("/cxd2457r/diagnostics", test_diagnostics);
    return g_test_run();
}
