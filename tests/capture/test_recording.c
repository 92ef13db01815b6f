/* A recorded trace against a plain array with a level for each tick. */
#include "trace/recording.h"

#define LENGTH 6000
#define START (-1000)

typedef struct {
    CcdLevel levels[LENGTH];
    CcdTicks scale; /* Ticks for each place in the array */
} Plain;

static CcdLevel plain_at(const Plain *plain, CcdTicks place)
{
    return plain->levels[CLAMP(place - START, 0, LENGTH - 1)];
}

static CcdTrace *invent(Plain *plain, GRand *random, int rarity)
{
    CcdRecorder *recorder = ccd_recorder_new();
    CcdLevel level = (CcdLevel)g_rand_int_range(random, 0, 3);
    for (int i = 0; i < LENGTH; i++) {
        if (g_rand_int_range(random, 0, rarity) == 0)
            level = g_rand_int_range(random, 0, 900) == 0 ? 2 : level == 0;
        if (g_rand_int_range(random, 0, 9) == 0) /* Overruled at once */
            ccd_recorder_add(recorder, (START + i) * plain->scale, 2 - level);
        ccd_recorder_add(recorder, (START + i) * plain->scale, level);
        plain->levels[i] = level;
    }
    return ccd_recorder_finish(recorder);
}

/* A `level` of -1 stands for any. */
static void check_search(const Plain *plain, const CcdTrace *trace, CcdTicks from, int step,
                         int level)
{
    const CcdTicks time = from * plain->scale;
    CcdEdge edge;
    gboolean found = FALSE;
    if (level < 0)
        found = (step > 0 ? ccd_trace_next_edge : ccd_trace_previous_edge)(trace, time, &edge);
    else
        found = (step > 0 ? ccd_trace_next_arrival
                          : ccd_trace_previous_departure)(trace, time, (CcdLevel)level, &edge);
    for (CcdTicks at = from + step; ABS(at) < LENGTH; at += step) {
        const CcdLevel before = plain_at(plain, at - 1);
        const CcdLevel after = plain_at(plain, at);
        if (before != after && (level < 0 || level == (step > 0 ? after : before))) {
            g_assert_true(found);
            g_assert_cmpint(edge.time, ==, at * plain->scale);
            g_assert_true(edge.before == before && edge.after == after);
            g_assert_cmpint(edge.origin.cause, ==, CCD_CAUSE_RECORDED);
            return;
        }
    }
    g_assert_false(found);
}

static void check_span(const Plain *plain, const CcdTrace *trace, CcdTicks from, CcdTicks to)
{
    const CcdSpan span = {from * plain->scale, to * plain->scale};
    const CcdActivity activity = ccd_trace_activity(trace, span);
    g_autoptr(CcdEdgeIterator) iterator = ccd_edge_iterator_new(trace, span);
    gint64 arrivals[3] = {0};
    CcdTicks last = from;
    CcdTicks first = to;
    CcdTicks longest = 0;
    CcdLevelSet levels = 0;
    CcdTicks time = 0;
    CcdLevel level = 0;
    for (CcdTicks at = from; at < to; at++) {
        levels |= CCD_LEVEL_BIT(plain_at(plain, at));
        if (plain_at(plain, at) != plain_at(plain, at - 1)) {
            g_assert_true(ccd_edge_iterator_next(iterator, &time, &level));
            g_assert_true(time == at * plain->scale && level == plain_at(plain, at));
            arrivals[level]++;
            first = at > from ? MIN(first, at) : first;
            last = at;
        }
        longest = MAX(longest, at + 1 - last);
    }
    g_assert_false(ccd_edge_iterator_next(iterator, &time, &level));

    const gint64 edges = arrivals[0] + arrivals[1] + arrivals[2];
    g_assert_cmpint(ccd_trace_count_edges(trace, span), ==, edges);
    for (level = 0; level < 3; level++)
        g_assert_cmpint(ccd_trace_count_arrivals(trace, span, level), ==, arrivals[level]);
    g_assert_cmpint(activity.edges, ==,
                    edges - (plain_at(plain, from) != plain_at(plain, from - 1)));
    g_assert_cmpint(activity.first_hold, ==, (first - from) * plain->scale);
    g_assert_cmpint(activity.last_hold, ==, (to - last) * plain->scale);
    g_assert_cmpint(activity.longest_hold, ==, longest * plain->scale);
    g_assert_cmpint(activity.levels, ==, levels);
    g_assert_cmpint(activity.first, ==, plain_at(plain, from));
    g_assert_cmpint(activity.last, ==, plain_at(plain, to - 1));
}

static void check_trace(const Plain *plain, const CcdTrace *trace, GRand *random)
{
    for (int i = 0; i < 60; i++) {
        const CcdTicks from = START + g_rand_int_range(random, -50, LENGTH + 50);
        g_assert_cmpint(ccd_trace_level_at(trace, from * plain->scale), ==, plain_at(plain, from));
        for (int level = -1; level < 3; level++) {
            check_search(plain, trace, from, 1, level);
            check_search(plain, trace, from, -1, level);
        }
        check_span(plain, trace, from, from + g_rand_int_range(random, 1, i % 2 ? LENGTH : 20));
    }
}

static void test_queries(void)
{
    static const int rarities[] = {1, 2, 7, 300, 1000000};
    static const CcdTicks scales[] = {1, 625, G_GINT64_CONSTANT(100000000000001)};
    static const CcdLevel merged[] = {1, 0, 0};
    for (guint32 seed = 0; seed < 15; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Plain plain = {.scale = scales[seed % 3]};
        Plain other = plain;
        g_autoptr(CcdRecordedTrace) trace = invent(&plain, random, rarities[seed % 5]);
        g_autoptr(CcdRecordedTrace) upper = invent(&other, random, 40);
        g_autoptr(CcdRecordedTrace) stacked = ccd_recorded_trace_stack(trace, upper);
        g_autoptr(CcdRecordedTrace) inverted = ccd_recorded_trace_invert(trace, 3);
        g_autoptr(CcdRecordedTrace) mapped = ccd_recorded_trace_map(inverted, merged);
        check_trace(&plain, trace, random);
        for (int i = 0; i < LENGTH; i++) {
            other.levels[i] = other.levels[i] > 0 ? 2 : plain.levels[i] > 0;
            plain.levels[i] = 2 - plain.levels[i];
        }
        check_trace(&other, stacked, random);
        check_trace(&plain, inverted, random);
        for (int i = 0; i < LENGTH; i++)
            plain.levels[i] = merged[plain.levels[i]];
        check_trace(&plain, mapped, random);
    }
}

static void test_clock(void)
{
    const gint64 edges = 100000;
    CcdRecorder *recorder = ccd_recorder_new();
    for (gint64 i = 0; i <= edges; i++) /* 18 MHz, in femtoseconds */
        ccd_recorder_add(recorder, i * 250000000 / 9, (CcdLevel)(i % 2));
    g_autoptr(CcdRecordedTrace) trace = ccd_recorder_finish(recorder);
    const CcdTrace *const traces[] = {trace};
    CcdRepeat repeat;
    g_assert_cmpuint(ccd_recorded_trace_bytes(trace), <, 2 * edges);
    g_assert_false(ccd_traces_repeat_around(traces, 1, 5, CCD_TICKS_HORIZON, &repeat));
    g_assert_cmpint(ccd_traces_periodic_span(traces, 1, 5, 2).end, ==, 27777777);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recording/queries", test_queries);
    g_test_add_func("/recording/clock", test_clock);
    return g_test_run();
}
