/* The CXD2437TQ's triggered pictures, measured on the edges. */
#include "analysis/exposure.h"
#include "support/rig.h"

#define PART "cxd2437tq"
#define LINE ((gint64)1616)

/* TRIG falls at time 0 and rises at that place in field 1. */
static CcdTimeline *triggered(const char *settings, int line, int clock, const char *more_events)
{
    return rig_timeline(PART,
                        "'settings': {%s}, 'events': [{'at': 0, 'set': {'TRIG': 0}}, "
                        "{'at': '1:%d:%d', 'set': {'TRIG': 1}}%s]",
                        settings, line, clock, more_events);
}

static CcdSpan busy_span(const CcdTimeline *timeline)
{
    const CcdTicks start = rig_arrival(timeline, "BUSY", 1, 0);

    return (CcdSpan){start, rig_arrival(timeline, "BUSY", 0, start)};
}

/* Checks that BUSY ends with one whole picture at normal speed, and gives its exposure. */
static CcdSpan shot_exposure(const CcdTimeline *timeline)
{
    const CcdSpan busy = busy_span(timeline);
    CcdReadout readout;

    g_assert_true(ccd_readout_previous(timeline, busy.end, &readout));

    const CcdSpan output = {readout.last.time, busy.end};
    const CcdTicks picture = rig_arrival(timeline, "WEN", 1, busy.start);
    const CcdTicks picture_end = rig_arrival(timeline, "WEN", 0, picture);
    g_assert_cmpint(rig_pulses(timeline, "XV1", output), >=, 1034);
    g_assert_cmpint(rig_pulses(timeline, "XV1", output), ==, rig_pulses(timeline, "HD", output));
    g_assert_cmpint(picture, >, output.start);
    g_assert_cmpint(picture_end, <, output.end);
    g_assert_cmpint(rig_clocks(timeline, picture_end - picture), ==, 1030 * LINE);
    return rig_exposure(timeline, readout.first.time - 1);
}

static void check_high_speed(int normal, int discharges, int count, int line, int clock)
{
    g_autofree char *settings =
        g_strdup_printf("'SMD2': 1, 'RM': %d, 'FSE': %d, 'SHUTTER': %d", normal, discharges, count);
    g_autoptr(CcdTimeline) timeline = triggered(settings, line, clock, "");
    const CcdSpan busy = busy_span(timeline);
    const CcdSpan exposure = shot_exposure(timeline);
    const gint64 transfers = rig_pulses(timeline, "XV1", (CcdSpan){busy.start, exposure.start});

    g_assert_cmpint(busy.start, ==, rig_time(timeline, 1, line + (clock <= 65 ? 1 : 2), 0));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->effective, ==, busy.start);
    g_assert_cmpint(rig_clocks(timeline, exposure.end - exposure.start), ==, count * LINE + 510);
    g_assert_cmpint(rig_pulses(timeline, "XSG", busy), ==, 1);
    g_assert_cmpint(transfers, ==, discharges ? 1045 : 1);
}

static void test_high_speed_at_any_position(void)
{
    for (int normal = 0; normal <= 1; normal++) {
        const int lines = normal ? 1044 : 522;

        for (int line = 0; line < lines; line += line < 5 || line > lines - 80 ? 1 : 23) {
            check_high_speed(normal, 0, 2, line, 65);
            check_high_speed(normal, 1, 3, line, 66);
            check_high_speed(normal, line % 2, lines - 2 - line / 2, line, 1615);
        }
    }
}

static void test_low_speed(void)
{
    for (int normal = 0; normal <= 1; normal++) {
        const int lines = normal ? 1044 : 522;

        for (int count = 3; count <= 119; count += 58) {
            for (int late = 0; late <= 1; late++) {
                g_autofree char *settings =
                    g_strdup_printf("'SMD1': 1, 'RM': %d, 'SHUTTER': %d", normal, count);
                g_autoptr(CcdTimeline) timeline = triggered(settings, lines - 1, 65 + late, "");
                const CcdSpan exposure = shot_exposure(timeline);
                const CcdSpan next = rig_exposure(timeline, exposure.end);

                g_assert_cmpint(busy_span(timeline).start, ==, rig_time(timeline, 2 + late, 0, 0));
                g_assert_cmpint(exposure.start, >, busy_span(timeline).start);
                g_assert_cmpint(rig_clocks(timeline, exposure.end - exposure.start), ==,
                                count * LINE * lines);
                g_assert_cmpint(next.end - next.start, ==, exposure.end - exposure.start);
            }
        }
    }
}

static void test_esg_ends_the_exposure(void)
{
    static const char *const settings[] = {"'SMD2': 1, 'SHUTTER': 5, 'SMDE': 0",
                                           "'SMD1': 1, 'SHUTTER': 5, 'SMDE': 0"};

    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        for (int late = 0; late <= 1; late++) {
            g_autofree char *esg = g_strdup_printf(
                ", {'at': '7200:1042:%d', 'set': {'ESG': 0}, 'width': '200us'}", 65 + late);
            g_autoptr(CcdTimeline) timeline = triggered(settings[i], 100, 0, esg);
            const CcdSpan exposure = shot_exposure(timeline);

            g_assert_cmpint(exposure.start, <, rig_time(timeline, 3, 0, 0));
            g_assert_cmpint(exposure.end, ==, rig_time(timeline, 7200, 1043 + late, 760));
        }

        g_autoptr(CcdTimeline) unended = triggered(settings[i], 100, 0, "");
        g_assert_cmpstr(rig_state(unended, "BUSY", rig_fields(unended, 3, 100000)), ==, "H");
        g_assert_true(rig_reports(unended, "exposure-awaits-esg"));
    }
}

static void test_free_run_resumes_at_a_vd(void)
{
    g_autoptr(CcdTimeline) timeline = triggered("'SMD2': 1, 'SHUTTER': 9, 'RM': 0", 100, 0, "");
    const CcdTicks vd = rig_arrival(timeline, "VD", 0, busy_span(timeline).end);
    const CcdSpan odd = rig_exposure(timeline, vd);
    const CcdSpan usual = rig_exposure(timeline, odd.end);

    g_assert_cmpint(odd.start, ==, shot_exposure(timeline).end);
    g_assert_true(rig_reports(timeline, "exposure-after-trigger"));
    g_assert_cmpint(rig_clocks(timeline, usual.end - usual.start), ==, 9 * LINE + 510);
    g_assert_cmpint(rig_pulses(timeline, "XV1", (CcdSpan){odd.end, usual.end}), ==, 1044);
}

static void test_each_trigger_has_its_own_fate(void)
{
    g_autoptr(CcdTimeline) timeline =
        triggered("'SMD1': 1, 'SHUTTER': 3", 100, 0,
                  ", {'at': '1:200:0', 'set': {'TRIG': 0}, 'width': '1ms'}");

    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->fate, ==, CCD_FATE_APPLIED);
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->effective, ==, rig_time(timeline, 2, 0, 0));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 2)->fate, ==, CCD_FATE_IGNORED);
    g_assert_nonnull(strstr(ccd_timeline_outcome(timeline, 2)->reason, "second trigger"));
}

static gboolean rests_on_a_guess(const CcdTimeline *timeline, const CcdEdge *edge)
{
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        const CcdIndex parameter = edge->origin.parameters[role];
        if (parameter != CCD_NONE &&
            ccd_parameters_basis(ccd_timeline_parameters(timeline), parameter) == CCD_BASIS_ASSUMED)
            return TRUE;
    }
    return FALSE;
}

static void test_guessed_edges_say_so(void)
{
    static const char *const settings[] = {"'SMD2': 1, 'SHUTTER': 9, 'RM': 0",
                                           "'SMD1': 1, 'SHUTTER': 3"};
    static const char *const signals[] = {"XV1",   "XV2",   "XV3", "XSG", "XSUB",
                                          "XCPOB", "XCPDM", "ID",  "WEN", "PBLK"};

    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autoptr(CcdTimeline) timeline = triggered(settings[i], 101, 0, "");
        const CcdTicks end = busy_span(timeline).end;
        CcdEdge edge;

        for (gsize s = 0; s < G_N_ELEMENTS(signals); s++) {
            for (edge.time = 0;
                 ccd_trace_next_edge(rig_trace(timeline, signals[s]), edge.time, &edge) &&
                 edge.time < end;)
                g_assert_true(rests_on_a_guess(timeline, &edge));
        }
        g_assert_true(ccd_trace_next_edge(rig_trace(timeline, "BUSY"), end - 1, &edge));
        g_assert_true(rests_on_a_guess(timeline, &edge));
    }
}

static char *random_events(GRand *random)
{
    static const char *const names[] = {"TRIG",  "TRIG",  "TRIG", "TRIG", "TRIG", "TRIG",
                                        "ESG",   "ESG",   "RM",   "FSE",  "SMDE", "CH",
                                        "STDBY", "XGRST", "SMD1", "SMD2"};
    GString *const events = g_string_new(NULL);

    for (int i = 0; i < 30; i++) {
        const char *const name = names[g_rand_int_range(random, 0, G_N_ELEMENTS(names))];
        const int field = g_rand_int_range(random, 0, 20);
        const int line = g_rand_boolean(random) ? g_rand_int_range(random, 0, 1044) : 0;
        const int clock = 65 * g_rand_int_range(random, 0, 3);

        g_string_append_printf(events, "{'at': '%d:%d:%d', 'set': ", field, line, clock);
        if (g_str_equal(name, "SMD1") || g_str_equal(name, "SMD2"))
            g_string_append_printf(events, "{'%s': %d, 'SHUTTER': %d}},", name, i % 2,
                                   line * 2 % 2048);
        else
            g_string_append_printf(events, "{'%s': 0}, 'width': '%dus'},", name,
                                   1 << g_rand_int_range(random, 4, 18));
    }
    return g_string_free(events, FALSE);
}

static void test_random_events(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2437);

    for (int round = 0; round < 100; round++) {
        g_autofree char *events = random_events(random);
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'SMD1': %d, 'SMD2': %d, 'SHUTTER': %d}, 'events': [%s]", round % 2,
            !(round % 2), round % 7, events);
        const CcdSpan span = rig_fields(timeline, 0, 30);

        for (CcdIndex i = 0; i < ccd_timeline_device(timeline)->signal_count; i++)
            g_assert_cmpint(ccd_trace_activity(ccd_timeline_trace(timeline, i), span).duration, ==,
                            span.end);
        for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
            const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, i);
            g_assert_cmpint(outcome->fate == CCD_FATE_IGNORED, ==, outcome->reason != NULL);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2437tq/high-speed-at-any-position", test_high_speed_at_any_position);
    g_test_add_func("/cxd2437tq/low-speed", test_low_speed);
    g_test_add_func("/cxd2437tq/esg", test_esg_ends_the_exposure);
    g_test_add_func("/cxd2437tq/free-run-resumes", test_free_run_resumes_at_a_vd);
    g_test_add_func("/cxd2437tq/fates", test_each_trigger_has_its_own_fate);
    g_test_add_func("/cxd2437tq/guessed-edges", test_guessed_edges_say_so);
    g_test_add_func("/cxd2437tq/random-events", test_random_events);
    return g_test_run();
}
