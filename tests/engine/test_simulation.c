/* The timeline and its queries against a clock-by-clock simulation, on seeded settings and events.
 */
#include "engine/simulator.h"
#include "support/rig.h"

#define SHRUNK_SEEDS 30
#define SHRUNK_FIELDS 24
#define SHRUNK_LINE_CLOCKS 300
#define MIN_LINES 12

/* Short fields give many of them, and so many skips and cuts, for the same number of clocks. */
static const char shrunk[] =
    "'clocks_per_line': 300, 'frame_sweep_stages': 17, 'frame_readout_line': 4,"
    "'af1_sweep_stages': 7, 'af1_readout_line': 3, 'af1_shift_line': 5, 'af1_transfer_line': 9,"
    "'af2_sweep_stages': 9, 'af2_readout_line': 4, 'af2_shift_line': 6, 'af2_transfer_line': 10,"
    "'frame_readout_v3_rise_clock': 180, 'frame_readout_rise_clock': 190,"
    "'frame_readout_fall_clock': 230, 'frame_readout_v3_fall_clock': 240,"
    "'draft_readout_v3_rise_clock': 180, 'draft_readout_v1a_rise_clock': 190,"
    "'draft_readout_v1a_fall_clock': 220, 'draft_readout_v3a_rise_clock': 230,"
    "'draft_readout_v3a_fall_clock': 260, 'draft_readout_v3_fall_clock': 270,";

static void shrink_fields(GString *parameters, GRand *random)
{
    static const char *const drives[] = {"draft", "frame", "af1", "af2"};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(drives); i++) {
        const char *const standard = i % 2 == 0 ? "ntsc" : "pal";
        g_string_append_printf(parameters, "'%s_%s_full_lines': %d, '%s_%s_short_clocks': %d,",
                               drives[i / 2], standard, g_rand_int_range(random, MIN_LINES, 16),
                               drives[i / 2], standard, g_rand_int_range(random, 40, 280));
    }
}

static void append_assignment(GString *text, GRand *random, gsize index)
{
    static const struct {
        const char *name;
        int most;
    } settings[] = {{"MODE", 7}, {"SMD", 3}, {"PTSG", 1},  {"CDAT", 12}, {"LDAD", 3}, {"SVD", 6},
                    {"SHD", 18}, {"SPL", 3}, {"SSGSL", 1}, {"STB", 3},   {"RST", 1}};

    /* Mostly awake, or there would be little to see. */
    int value = g_rand_int_range(random, 0, settings[index].most + 1);
    if (index >= 9 && g_rand_int_range(random, 0, 3) > 0)
        value = index == 10;
    g_string_append_printf(text, "'%s': %d,", settings[index].name, value);
}

#define SETTING_COUNT 11

/* The events come again after `period` fields. */
static CcdSetup *random_setup(GRand *random, gboolean shrink, int fields, int period)
{
    g_autoptr(GString) text = g_string_new("'settings': {");

    for (gsize i = 0; i < SETTING_COUNT - 2; i++)
        append_assignment(text, random, i);
    g_string_append(text, "}, 'parameters': {");
    if (shrink)
        shrink_fields(g_string_append(text, shrunk), random);
    g_string_append(text, "}, 'events': [");

    const int busy = g_rand_int_range(random, 2, 12);
    const guint32 seed = g_rand_int(random);
    for (int field = 0; field < fields; field++) {
        if (field % period == 0)
            g_rand_set_seed(random, seed);
        if (shrink && g_rand_int_range(random, 0, busy) > 0)
            continue;
        for (int line = g_rand_int_range(random, 0, 3); line < MIN_LINES;
             line += g_rand_int_range(random, 1, 6)) {
            g_string_append_printf(
                text, "{'at': '%d:%d:%d', 'set': {", field, line,
                g_rand_boolean(random) ? 0 : g_rand_int_range(random, 0, SHRUNK_LINE_CLOCKS));
            append_assignment(text, random, (gsize)g_rand_int_range(random, 0, SETTING_COUNT));
            g_string_append(text, "}},");
        }
    }
    return rig_setup("cxd2492r", "%s]", text->str);
}

static void compare(guint32 seed, gboolean shrink, int fields, int period)
{
    static const char *const signals[] = {SIMULATED_SIGNALS};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(CcdSetup) setup = random_setup(random, shrink, fields, period);
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
    EdgeList lists[SIMULATED_SIGNAL_COUNT] = {0};

    g_assert_nonnull(timeline);
    simulate(setup, fields, lists);
    g_assert_cmpint(lists[SIMULATED_SIGNAL_COUNT - 1].span.end, ==,
                    rig_time(timeline, fields, 0, 0));
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++) {
        g_test_message("seed %u, %s", seed, signals[i]);
        edge_list_compare(&lists[i], rig_trace(timeline, signals[i]), random,
                          lists[i].edges->len > 50000 ? 4 : 60);
        edge_list_clear(&lists[i]);
    }
}

static void test_many_short_fields(void)
{
    for (guint32 seed = 0; seed < SHRUNK_SEEDS; seed++)
        compare(seed, TRUE, SHRUNK_FIELDS, SHRUNK_FIELDS);
}

/* States recur, so the engine repeats what the sequencer did in them. */
static void test_recurring_events(void)
{
    for (guint32 seed = 0; seed < SHRUNK_SEEDS / 2; seed++)
        compare(seed, TRUE, 2 * SHRUNK_FIELDS, 3 + (int)seed % 5);
}

static void test_true_fields(void)
{
    for (guint32 seed = 0; seed < 3; seed++)
        compare(seed, FALSE, 2, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/simulation/many-short-fields", test_many_short_fields);
    g_test_add_func("/simulation/true-fields", test_true_fields);
    g_test_add_func("/simulation/recurring-events", test_recurring_events);
    return g_test_run();
}
