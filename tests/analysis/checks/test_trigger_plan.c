/* The trigger plan against the waveform of triggers at many positions. */
#include "analysis/checks/trigger_plan.h"
#include "support/rig.h"

#define PART "cxd2437tq"
#define LINE ((gint64)1616)
#define CLOCK ((CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR)

static const char *const timed[] = {
    "'SMD2': 1, 'SHUTTER': 10",          "'SMD2': 1, 'SHUTTER': 2, 'FSE': 0",
    "'SMD2': 1, 'SHUTTER': 99, 'RM': 0", "'SMD1': 1, 'SHUTTER': 3",
    "'SMD1': 1, 'SHUTTER': 7, 'RM': 0",
};

static CcdTriggerPlan *plan_of(const char *part, const char *settings)
{
    g_autoptr(CcdSetup) setup = rig_setup(part, "'settings': {%s}", settings);

    return ccd_trigger_plan_new(setup->parameters, setup->values);
}

static char *pulse(const char *pin, long long fall_clock)
{
    return g_strdup_printf("{'at': '0:0:%lld', 'set': {'%s': 0}}, "
                           "{'at': '0:0:%lld', 'set': {'%s': 1}},",
                           fall_clock, pin, fall_clock + LINE, pin);
}

/* In clocks from time 0: each side of every kind of boundary, and then anywhere. */
static gint64 rise_clock(GRand *random, int round)
{
    const gint64 sample = 1043 * LINE + 65;

    return round < 3 ? sample + round - 1 : g_rand_int_range(random, LINE, 2000 * LINE);
}

static void test_start_and_window(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(65);

    for (gsize i = 0; i < G_N_ELEMENTS(timed); i++) {
        g_autoptr(CcdTriggerPlan) plan = plan_of(PART, timed[i]);
        CcdSpan starts = {G_MAXINT64, 0};
        CcdTicks first_end = G_MAXINT64;

        for (int round = 0; round < 60; round++) {
            const gint64 rise = rise_clock(random, round);
            g_autofree char *events = pulse("TRIG", rise - LINE);
            g_autoptr(CcdTimeline) timeline =
                rig_timeline(PART, "'settings': {%s}, 'events': [%s]", timed[i], events);
            CcdReadout readout;

            g_assert_true(
                ccd_readout_previous(timeline, rig_arrival(timeline, "BUSY", 0, 0), &readout));

            const CcdSpan exposure = rig_exposure(timeline, readout.first.time - 1);
            starts.start = MIN(starts.start, exposure.start - rise * CLOCK);
            starts.end = MAX(starts.end, exposure.start - rise * CLOCK);
            first_end = MIN(first_end, exposure.end - rise * CLOCK);
        }
        g_assert_true(ccd_trigger_plan_has_window(plan));
        g_assert_cmpint(plan->ticks[CCD_TRIGGER_EARLIEST_START], ==, starts.start);
        g_assert_cmpint(plan->ticks[CCD_TRIGGER_LATEST_START], ==, starts.end + CLOCK);
        g_assert_cmpint(plan->ticks[CCD_TRIGGER_EARLIEST_END], ==, first_end);
        g_assert_cmpint(plan->ticks[CCD_TRIGGER_SHORTEST_LOW], ==, LINE * CLOCK);
    }
}

static gboolean is_too_soon(const char *settings, const char *before, gint64 next_rise)
{
    g_autofree char *next = pulse("TRIG", next_rise - LINE);
    g_autoptr(CcdTimeline) timeline =
        rig_timeline(PART, "'settings': {%s}, 'events': [%s %s]", settings, before, next);

    return rig_reports(timeline, "trigger-early") || rig_reports(timeline, "trigger-busy");
}

static void test_shortest_period(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(66);

    for (gsize i = 0; i < G_N_ELEMENTS(timed); i++) {
        g_autoptr(CcdTriggerPlan) plan = plan_of(PART, timed[i]);
        const gint64 period = plan->ticks[CCD_TRIGGER_SHORTEST_PERIOD] / CLOCK;

        for (int round = 0; round < 30; round++) {
            const gint64 rise = rise_clock(random, round);
            g_autofree char *first = pulse("TRIG", rise - LINE);

            g_assert_false(is_too_soon(timed[i], first, rise + period));
            if (round == 2)
                g_assert_true(is_too_soon(timed[i], first, rise + period - 2));
        }
    }
}

static void test_ended_by_a_pin(void)
{
    const char *const settings = "'SMD2': 1, 'SHUTTER': 10, 'SMDE': 0";
    const gint64 fall = 500 * LINE + 66;
    g_autoptr(CcdTriggerPlan) plan = plan_of(PART, settings);
    g_autofree char *trigger = pulse("TRIG", LINE);
    g_autofree char *end = pulse("ESG", fall);
    g_autofree char *both = g_strconcat(trigger, end, NULL);
    const gint64 pause = plan->ticks[CCD_TRIGGER_SHORTEST_PERIOD] / CLOCK;

    g_assert_cmpstr(plan->end_pin, ==, "ESG");
    g_assert_false(is_too_soon(settings, both, fall + pause));
    g_assert_true(is_too_soon(settings, both, fall + pause - 2));
}

static void test_no_plan(void)
{
    g_autoptr(CcdTriggerPlan) off = plan_of(PART, "");
    g_autoptr(CcdTriggerPlan) stopped = plan_of(PART, "'SMD2': 1, 'SHUTTER': 9, 'STDBY': 0");
    g_autoptr(CcdTriggerPlan) brief = plan_of(PART, "'SMD2': 1, 'SHUTTER': 0");

    g_assert_nonnull(strstr(off->refusal, "shutter is off"));
    g_assert_nonnull(strstr(stopped->refusal, "standby"));
    g_assert_false(ccd_trigger_plan_has_window(brief));
    g_assert_null(plan_of("cxd2492r", ""));
}

static void test_guesses_are_marked(void)
{
    g_autoptr(CcdTriggerPlan) plan = plan_of(PART, timed[0]);

    g_assert_true(plan->assumed[CCD_TRIGGER_EARLIEST_START]);
    g_assert_true(plan->assumed[CCD_TRIGGER_SHORTEST_PERIOD]);
    g_assert_false(plan->assumed[CCD_TRIGGER_SHORTEST_LOW]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trigger-plan/start-and-window", test_start_and_window);
    g_test_add_func("/trigger-plan/shortest-period", test_shortest_period);
    g_test_add_func("/trigger-plan/ended-by-a-pin", test_ended_by_a_pin);
    g_test_add_func("/trigger-plan/no-plan", test_no_plan);
    g_test_add_func("/trigger-plan/guesses", test_guesses_are_marked);
    return g_test_run();
}
