/* Seeded trees of steps, sequences, repeats and slices, against the same written out tick by tick.
 */
#include "trace/edge_list.h"
#include "trace/wave.h"

#define TREES 300
#define MAX_TICKS 20000

/* Appends the wave's levels to `ticks`. */
static const CcdWave *grow(CcdWavePool *pool, GRand *random, int depth, GByteArray *ticks)
{
    const CcdOrigin origin = ccd_origin_of(CCD_CAUSE_EVENT);

    if (depth == 0) {
        const CcdLevel level = (CcdLevel)g_rand_int_range(random, 0, CCD_MAX_LEVELS);
        const gint32 duration = g_rand_int_range(random, 1, 5);
        for (gint32 i = 0; i < duration; i++)
            g_byte_array_append(ticks, &level, 1);
        return ccd_wave_step(pool, level, duration,
                             duration > 1 ? ccd_origin_of(CCD_CAUSE_FORCED) : origin);
    }

    CcdWaveBuilder builder = ccd_wave_builder_start(pool);
    const gint32 parts = g_rand_int_range(random, 1, depth == 1 ? 24 : 4);
    for (gint32 part = 0; part < parts; part++) {
        g_autoptr(GByteArray) own = g_byte_array_new();
        const CcdWave *const wave = grow(pool, random, g_rand_int_range(random, 0, depth), own);
        if (g_rand_boolean(random)) {
            const gint32 turns = own->len > MAX_TICKS / 5 ? 1 : g_rand_int_range(random, 1, 6);
            ccd_wave_builder_add(&builder, wave, turns);
            for (gint32 i = 0; i < turns; i++)
                g_byte_array_append(ticks, own->data, own->len);
        } else {
            const gint32 from = g_rand_int_range(random, 0, (gint32)own->len);
            const gint32 to = g_rand_int_range(random, from, (gint32)own->len) + 1;
            const gint32 middle = g_rand_int_range(random, from, to);
            ccd_wave_builder_add_slice(&builder, wave, (CcdSpan){from, middle}, origin);
            ccd_wave_builder_add_slice(&builder, wave, (CcdSpan){middle, to}, origin);
            g_byte_array_append(ticks, own->data + from, (guint)(to - from));
        }
    }
    return ccd_wave_builder_finish(&builder);
}

static CcdTrace for_ever(CcdWavePool *pool, const CcdWave *wave)
{
    const gint64 turns = CCD_TICKS_HORIZON / ccd_wave_duration(wave) + 1;

    return (CcdTrace){ccd_wave_repeat(pool, wave, 2 * turns), -turns * ccd_wave_duration(wave)};
}

static void test_queries_agree(void)
{
    for (guint32 seed = 0; seed < TREES; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
        g_autoptr(GByteArray) ticks = g_byte_array_new();
        const CcdTrace trace = for_ever(pool, grow(pool, random, 5, ticks));
        EdgeList list = {0};

        for (CcdTicks time = -(CcdTicks)ticks->len; time < 2 * (CcdTicks)ticks->len; time++)
            edge_list_sample(&list, time, 1, ticks->data[(time + ticks->len) % ticks->len]);
        edge_list_compare(&list, &trace, random, 40);
        edge_list_clear(&list);
    }
}

/* Each edge of the first turn that is not forced is the one found from the last such edge. */
static void check_unforced(const CcdTrace *trace, CcdTicks length, CcdLevel level, gboolean forward)
{
    CcdEdge each = {.time = 0};
    CcdEdge found;
    CcdTicks from = 0;

    while ((forward ? ccd_trace_next_arrival : ccd_trace_previous_departure)(trace, each.time,
                                                                             level, &each) &&
           ABS(each.time) < length) {
        if (each.origin.cause == CCD_CAUSE_FORCED)
            continue;
        g_assert_true(ccd_trace_find_unforced(trace, from, level, forward, &found));
        g_assert_cmpint(found.time, ==, each.time);
        from = each.time;
    }
}

static void test_only_forced_edges_are_passed(void)
{
    for (guint32 seed = 0; seed < TREES; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
        g_autoptr(GByteArray) ticks = g_byte_array_new();
        const CcdTrace trace = for_ever(pool, grow(pool, random, 4, ticks));

        check_unforced(&trace, ticks->len, (CcdLevel)(seed % CCD_MAX_LEVELS), seed % 2 == 0);
    }
}

/* The same tree in a pool of its own, followed by another that differs with `side`. */
static CcdTrace grow_twin(CcdWavePool *pool, guint32 seed, guint32 side, GByteArray *ticks,
                          guint *shared)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);

    ccd_wave_builder_add(&builder, grow(pool, random, 3, ticks), 1);
    *shared = ticks->len;
    g_rand_set_seed(random, TREES + 2 * seed + side);
    ccd_wave_builder_add(&builder, grow(pool, random, 3, ticks), 1);
    return for_ever(pool, ccd_wave_builder_finish(&builder));
}

static void test_alike_waves_have_the_same_levels(void)
{
    guint wholly_found = 0;

    for (guint32 seed = 0; seed < TREES; seed++) {
        g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
        g_autoptr(CcdWavePool) other_pool = ccd_wave_pool_new();
        g_autoptr(GByteArray) ours = g_byte_array_new();
        g_autoptr(GByteArray) theirs = g_byte_array_new();
        guint shared = 0;
        const CcdTrace first = grow_twin(pool, seed, 0, ours, &shared);
        const CcdTrace second = grow_twin(other_pool, seed, 1, theirs, &shared);

        wholly_found += ccd_traces_alike_until(&first, &second, 0) >= shared;
        for (CcdTicks time = 0; time < ours->len; time++) {
            const CcdTicks end = ccd_traces_alike_until(&first, &second, time);

            for (; time < MIN(end, ours->len); time++)
                g_assert_cmpint(ours->data[time], ==, theirs->data[time % theirs->len]);
        }
    }
    g_assert_cmpuint(wholly_found, >, TREES / 2);
}

static void test_equal_waves_are_shared(void)
{
    g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
    const CcdOrigin origin = ccd_origin_of(CCD_CAUSE_EVENT);
    const CcdWave *const step = ccd_wave_step(pool, 1, 10, origin);
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);

    ccd_wave_builder_add(&builder, ccd_wave_step(pool, 1, 10, origin), 3);
    ccd_wave_builder_add_slice(&builder, step, (CcdSpan){0, 4}, origin);
    ccd_wave_builder_add_slice(&builder, step, (CcdSpan){4, 10}, origin);
    ccd_wave_builder_add(&builder, ccd_wave_repeat(pool, step, 2), 2);
    g_assert_true(ccd_wave_builder_finish(&builder) == ccd_wave_repeat(pool, step, 8));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/wave/queries-agree", test_queries_agree);
    g_test_add_func("/wave/equal-waves-are-shared", test_equal_waves_are_shared);
    g_test_add_func("/wave/only-forced-edges-are-passed", test_only_forced_edges_are_passed);
    g_test_add_func("/wave/alike-waves-have-the-same-levels",
                    test_alike_waves_have_the_same_levels);
    return g_test_run();
}
