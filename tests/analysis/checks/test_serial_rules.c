#include "analysis/checks/serial_rules.h"
#include "support/rig.h"

#define CLEAN (-1)
#define AT(position, members) "{'at': '" position "', 'set': {" members "}}"
#define SHD(position) AT(position, "'SHD': 9")

typedef struct {
    const char *device;
    const char *code;
    int severity;
    gint32 hertz; /* 0 leaves the rate assumed */
    const char *events;
} Rule;

/* At 1 MHz a CXD2492R's SEN is low for 49 µs, which is 882 clocks; it reads out in line 1. */
static const Rule rules[] = {
    {"cxd2457r", "serial-clock-rate", CLEAN, 7500000, ""},
    {"cxd2457r", "serial-clock-rate", CCD_SEVERITY_ERROR, 7500001, ""},
    {"cxd2492r", "serial-data-setup", CLEAN, 25000000, ""},
    {"cxd2492r", "serial-data-setup", CCD_SEVERITY_ERROR, 25000001, ""},
    {"cxd2437tq", "serial-data-hold", CLEAN, 50000000, ""},
    {"cxd2437tq", "serial-data-hold", CCD_SEVERITY_ERROR, 50000001, ""},
    {"cxd2492r", "serial-strobe-lead", CLEAN, 50000000, ""},
    {"cxd2492r", "serial-strobe-lead", CCD_SEVERITY_ERROR, 50000001, ""},
    {"cxd2437tq", "serial-strobe-setup", CLEAN, 33333333, ""},
    {"cxd2437tq", "serial-strobe-setup", CCD_SEVERITY_ERROR, 33333334, ""},
    {"cxd2437tq", "serial-clock-width", CLEAN, 6097560, ""},
    {"cxd2437tq", "serial-clock-width", CCD_SEVERITY_ERROR, 6097561, ""},
    {"cxd2437tq", "serial-strobe-width", CLEAN, 6097560, ""},
    {"cxd2437tq", "serial-strobe-width", CCD_SEVERITY_ERROR, 6097561, ""},
    /* Back to back, the next clock comes two periods after the rise of ED0. */
    {"lr38620", "serial-strobe-hold", CLEAN, 12345000, AT("1ms", "'SDV': 1, 'ML': 1")},
    {"lr38620", "serial-strobe-hold", CCD_SEVERITY_ERROR, 12347000, AT("1ms", "'SDV': 1, 'ML': 1")},
    {"cxd2492r", "serial-overlap", CLEAN, 1000000, SHD("1:9:0") "," SHD("1:9:891")},
    {"cxd2492r", "serial-overlap", CCD_SEVERITY_ERROR, 1000000, SHD("1:9:0") "," SHD("1:9:890")},
    {"cxd2492r", "serial-overlap", CLEAN, 1000000, SHD("1:9:0") "," SHD("1:9:0")},
    {"cxd2492r", "serial-overlap", CCD_SEVERITY_WARNING, 0, SHD("1:9:0") "," SHD("1:9:1")},
    {"cxd2492r", "strobe-at-field-start", CLEAN, 1000000, SHD("1:0:0")},
    {"cxd2492r", "strobe-at-field-start", CCD_SEVERITY_ERROR, 0, SHD("1:0:1")},
    {"cxd2492r", "strobe-at-field-start", CCD_SEVERITY_WARNING, 0, SHD("1:0:100")},
    {"cxd2492r", "strobe-at-field-start", CCD_SEVERITY_ERROR, 1000000, SHD("1:0:885")},
    {"cxd2492r", "strobe-at-field-start", CLEAN, 1000000, SHD("1:0:886")},
    {"cxd2492r", "strobe-in-readout", CLEAN, 1000000, SHD("1:1:0")},
    {"cxd2492r", "strobe-in-readout", CCD_SEVERITY_ERROR, 0, SHD("1:1:1")},
    /* 102 µs are 1836 clocks; the rest of the line is only advised. */
    {"cxd2492r", "strobe-in-readout", CCD_SEVERITY_ERROR, 1000000, SHD("1:2:429")},
    {"cxd2492r", "strobe-in-readout", CCD_SEVERITY_WARNING, 1000000, SHD("1:2:430")},
    {"cxd2492r", "strobe-in-readout", CCD_SEVERITY_WARNING, 1000000, SHD("1:2:881")},
    {"cxd2492r", "strobe-in-readout", CLEAN, 1000000, SHD("1:2:882")},
    {"cxd2492r", "strobe-in-readout", CLEAN, 1000000, AT("0:9:0", "'SMD': 3") "," SHD("2:1:1000")},
    {"cxd2492r", "write-overwritten", CCD_SEVERITY_WARNING, 0,
     SHD("0:9:0") "," AT("1:1:0", "'SHD': 1")},
    {"cxd2492r", "write-overwritten", CLEAN, 0, SHD("0:9:0") "," AT("1:1:1", "'SHD': 1")},
    {"cxd2492r", "write-in-slow-shutter", CCD_SEVERITY_WARNING, 0,
     AT("0:9:0", "'SMD': 1, 'SVD': 2") "," SHD("2:200:0")},
    {"cxd2492r", "write-in-slow-shutter", CLEAN, 0,
     AT("0:9:0", "'SMD': 1, 'SVD': 2") "," SHD("3:9:0")},
};

static void test_rule(gconstpointer data)
{
    const Rule *const rule = data;
    g_autofree char *rate =
        rule->hertz > 0 ? g_strdup_printf("'serial_clock_hz': %d", rule->hertz) : g_strdup("");
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(rule->device, "'parameters': {%s}, 'events': [%s]", rate, rule->events);
    g_autoptr(CcdDiagnostics) found = rig_findings(timeline);
    const CcdDiagnostic *const finding = ccd_diagnostics_find(found, rule->code);

    g_assert_cmpint(finding != NULL ? (int)finding->severity : CLEAN, ==, rule->severity);
    if (finding == NULL || g_str_has_prefix(rule->code, "write-"))
        return;
    g_assert_cmpint(finding->margin[0], ==, '-');
    g_assert_nonnull(finding->source);
    g_assert_nonnull(finding->signal);
    g_assert_cmpint(finding->placed, ==, rule->events[0] != '\0');
    g_assert_true(finding->assumed || rule->hertz > 0 || rule->severity == CCD_SEVERITY_ERROR);
}

static void assert_window(const char *device, const char *settings, const char *event,
                          CcdRasterPoint opens, CcdRasterPoint deadline)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(device, "'settings': {%s}, 'events': [%s]", settings, event);
    CcdSpan window;

    g_assert_true(ccd_serial_write_window(timeline, 0, &window));
    g_assert_cmpint(window.start, ==, ccd_raster_time(ccd_timeline_raster(timeline), opens));
    g_assert_cmpint(window.end, ==, ccd_raster_time(ccd_timeline_raster(timeline), deadline));
}

#define POINT(field, line) ((CcdRasterPoint){field, line, 0})

static void test_windows(void)
{
    assert_window("cxd2492r", "", SHD("0:0:0"), POINT(-1, 1), POINT(0, 1));
    assert_window("cxd2492r", "", SHD("5000:0:900"), POINT(4999, 1), POINT(5000, 1));
    assert_window("cxd2492r", "", AT("70:90:0", "'CDAT': 3"), POINT(70, 0), POINT(71, 0));
    /* The word has to meet both of its latch points. */
    assert_window("cxd2492r", "", AT("70:90:0", "'CDAT': 3, 'SMD': 1"), POINT(70, 1), POINT(71, 0));
    assert_window("cxd2492r", "'SMD': 1, 'SVD': 99", SHD("750:9:0"), POINT(700, 1), POINT(800, 1));
    assert_window("cxd2492r", "'RST': 0", SHD("3:50:0") "," AT("3:20:0", "'RST': 1"), POINT(3, 20),
                  POINT(4, 1));
    assert_window("cxd2457r", "", AT("9:50:0", "'HSHUT': 5"), POINT(9, 8), POINT(10, 8));
    assert_window("cxd2437tq", "", AT("9:50:0", "'SHUTTER': 5"), POINT(9, 0), POINT(10, 0));

    /* The LR38620 takes up to 243 ns to pass a word to the latch that its line 11 reads. */
    g_autoptr(CcdTimeline) timeline =
        rig_timeline("lr38620", "'events': [" AT("9:50:0", "'SDV': 5") "]");
    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    CcdSpan window;
    g_assert_true(ccd_serial_write_window(timeline, 0, &window));
    g_assert_cmpint(window.start, ==, ccd_raster_time(raster, POINT(9, 10)));

    const double lead = ccd_ticks_to_seconds(ccd_raster_time(raster, POINT(10, 10)) - window.end,
                                             ccd_timeline_ticks_per_second(timeline));
    g_assert_cmpfloat(lead, >=, 243e-9);
    g_assert_cmpfloat(lead, <, 246e-9);
}

static void test_no_deadline(void)
{
    g_autoptr(CcdTimeline) standby =
        rig_timeline("cxd2492r", "'events': [" AT("1ms", "'STB': 1") "]");
    g_autoptr(CcdTimeline) phase = rig_timeline("lr38620", "'events': [" AT("1ms", "'ML': 1") "]");
    CcdSpan window;

    g_assert_false(ccd_serial_write_window(standby, 0, &window));
    g_assert_false(ccd_serial_write_window(phase, 0, &window));
}

static void test_free_time(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline("cxd2492r", "'title': ''");
    CcdSpan span = {rig_time(timeline, 1, 1, 0), rig_time(timeline, 2, 2, 0)};
    CcdSpan found;

    g_assert_true(ccd_serial_next_free(timeline, span, &found));
    g_assert_cmpint(found.start, ==, rig_time(timeline, 1, 2, 0));
    g_assert_cmpint(found.end, ==, rig_time(timeline, 2, 0, 0));
    span.start = found.end;
    g_assert_true(ccd_serial_next_free(timeline, span, &found));
    g_assert_cmpint(found.start - span.start, ==,
                    ccd_timeline_ticks_per_second(timeline) / 5000000);
    g_assert_cmpint(found.end, ==, rig_time(timeline, 2, 1, 0));
    span.start = found.end;
    g_assert_false(ccd_serial_next_free(timeline, span, &found));
}

/* A chart looks words up by their wires. Here the last ones push theirs before the first's strobe.
 */
static void test_wires_keep_their_order(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        "cxd2457r",
        "'settings': {'PS': 1}, 'events': [" AT("1ms", "'HSHUT': 5") "," AT(
            "1001us",
            "'PS': 0") "," AT("1002us",
                              "'HSHUT': 6") "," AT("1002us",
                                                   "'HSHUT': 7") "," AT("1002us",
                                                                        "'HSHUT': 8") "]");
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(timeline, &count);

    g_assert_cmpuint(count, ==, 4);
    g_assert_cmpint(words[0].wire.start, ==, words[0].wire.end);
    g_assert_cmpint(words[1].wire.end, <, words[0].strobe);
    for (guint i = 1; i < count; i++)
        g_assert_cmpint(words[i - 1].wire.end, <=, words[i].wire.start);
}

static void test_parallel_pins_carry_no_word(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        "cxd2457r", "'settings': {'PS': 1, 'SSK': 0}, 'events': [" AT("1ms", "'HSHUT': 5") "," AT(
                        "1:0:0", "'PS': 0, 'SSK': 1") "," AT("2:50:0", "'HSHUT': 5") "]");

    g_assert_cmpstr(rig_state(timeline, "SSK", rig_fields(timeline, 0, 1)), ==, "L");
    g_assert_cmpint(rig_pulses(timeline, "SSK", rig_fields(timeline, 2, 3)), ==, 40);
    g_assert_cmpint(rig_arrival(timeline, "SEN", 1, 0), ==, rig_time(timeline, 2, 50, 0));
}

/* The datasheet: the verdict comes at the rise of SEN, and goes at its fall. */
static void test_status_ends_with_next_word(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline("cxd2457r", "'settings': {'CHKSUM': 1, 'STATUS': 1}, 'events': ["
                                 "{'at': '0:20:0', 'word': '0x281'}, {'at': '0:30:0', 'word': "
                                 "'0x281'}, " AT("0:40:0", "'HSHUT': 1") "]");

    for (gint64 line = 20; line <= 30; line += 10) {
        const CcdTicks strobe = rig_time(timeline, 0, line, 0);
        g_assert_cmpint(rig_arrival(timeline, "EXP", 0, strobe - 1), ==, strobe);
        g_assert_cmpint(rig_arrival(timeline, "EXP", 1, strobe), ==,
                        rig_arrival(timeline, "SEN", 0, strobe));
    }
    g_assert_cmpstr(rig_state(timeline, "EXP", rig_fields(timeline, 1, 3)), ==, "H");
}

/* The datasheet: CHKSUM loads even if the checksum is wrong. */
static void test_chksum_loads_from_refused_word(void)
{
    g_autoptr(CcdTimeline) timeline =
        rig_timeline("cxd2457r", "'settings': {'CHKSUM': 1, 'STATUS': 1}, 'events': ["
                                 "{'at': '0:20:0', 'word': '0x481'}]");

    g_assert_cmpint(rig_value_at(timeline, "CHKSUM", rig_time(timeline, 1, 6, 0)), ==, 1);
    g_assert_cmpint(rig_value_at(timeline, "CHKSUM", rig_time(timeline, 1, 7, 0)), ==, 0);
    g_assert_cmpint(rig_value_at(timeline, "STATUS", rig_time(timeline, 1, 7, 0)), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autofree char *path = g_strdup_printf("/wires/rule/%s-%u", rules[i].code, (guint)i);
        g_test_add_data_func(path, &rules[i], test_rule);
    }
    g_test_add_func("/wires/order", test_wires_keep_their_order);
    g_test_add_func("/wires/windows", test_windows);
    g_test_add_func("/wires/no-deadline", test_no_deadline);
    g_test_add_func("/wires/free-time", test_free_time);
    g_test_add_func("/wires/parallel-pins-carry-no-word", test_parallel_pins_carry_no_word);
    g_test_add_func("/wires/status-ends-with-next-word", test_status_ends_with_next_word);
    g_test_add_func("/wires/chksum-loads-from-refused-word", test_chksum_loads_from_refused_word);
    return g_test_run();
}
