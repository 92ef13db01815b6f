/* Level-finding, on seeded traces of an oscilloscope whose true edges are known. */
#include "dump.h"

#include <math.h>

#define SEEDS (g_test_thorough() ? 2000 : 40)

typedef struct {
    int length; /* In samples */
    CcdLevel level;
} Stretch;

typedef enum {
    EDGE_SHARP,
    EDGE_LINEAR,
    EDGE_SLOW,
    EDGE_RINGING,
    EDGE_COUNT,
} Edge;

typedef struct {
    double volts[CCD_MAX_LEVELS];
    Edge edge;
    double edge_samples; /* To pass most of the way */
    double overshoot;
    double noise_v; /* Its standard deviation */
    double step_v;  /* Of the converter; 0 for none */
} Scope;

/* An edge takes a quarter of the shortest pulse at most. An 8-bit converter's range is one and a
 * half to five times the swing. */
static Scope random_scope(GRand *random, const double *volts, int levels, int shortest)
{
    const double swing = volts[levels - 1] - volts[0];
    Scope scope = {.edge = (Edge)g_rand_int_range(random, 0, EDGE_COUNT)};

    memcpy(scope.volts, volts, (gsize)levels * sizeof *volts);
    scope.edge_samples = g_rand_double_range(random, 0.3, shortest / 4.0);
    scope.overshoot = g_rand_double_range(random, 0.05, levels == 2 ? 0.55 : 0.35);
    scope.noise_v = g_rand_double_range(random, -0.01, 0.05) * (volts[1] - volts[0]);
    scope.noise_v = MAX(scope.noise_v, 0);
    scope.step_v = g_rand_boolean(random) ? swing * g_rand_double_range(random, 1.5, 5) / 256 : 0;
    return scope;
}

static double gaussian(GRand *random)
{
    const double radius = sqrt(-2 * log(1 - g_rand_double(random)));

    return radius * cos(2 * G_PI * g_rand_double(random));
}

/* How much of a step has arrived after `time` samples. */
static double response(const Scope *scope, double time)
{
    const double phase = time / scope->edge_samples;
    const double decay = -log(scope->overshoot) / G_PI;

    switch (scope->edge) {
    case EDGE_LINEAR:
        return MIN(phase, 1);
    case EDGE_SLOW:
        return 1 - exp(-2 * phase);
    case EDGE_RINGING:
        return 1 - exp(-decay * G_PI * phase) * (cos(G_PI * phase) + decay * sin(G_PI * phase));
    default:
        return 1;
    }
}

static char *record(const Scope *scope, const GArray *stretches, GRand *random)
{
    const Stretch *const all = &g_array_index(stretches, Stretch, 0);
    const double phase = g_rand_double(random);
    GString *const text = g_string_new("Time [ns],CH1 (uV)\n");
    int time = 0;

    for (guint i = 0; i < stretches->len; i++) {
        for (int sample = 0; sample < all[i].length; sample++) {
            double volts = scope->volts[all[i].level] + scope->noise_v * gaussian(random);
            double age = sample + phase;
            for (guint j = i; j > 0 && j + 4 > i; j--) {
                volts -= (scope->volts[all[j].level] - scope->volts[all[j - 1].level]) *
                         (1 - response(scope, age));
                age += all[j - 1].length;
            }
            if (scope->step_v > 0)
                volts = round(volts / scope->step_v) * scope->step_v;
            g_string_append_printf(text, "%d,%ld\n", time++, lround(volts * 1e6));
        }
    }
    return g_string_free(text, FALSE);
}

static gboolean has_true_edges(const CcdChannel *channel, const Scope *scope,
                               const GArray *stretches)
{
    CcdEdge edge = {.time = 0};
    int time = 0;

    if (channel->edges != stretches->len - 1 || (channel->trace == NULL && stretches->len > 1))
        return FALSE;
    for (guint i = 1; i < stretches->len; i++) {
        time += g_array_index(stretches, Stretch, i - 1).length;
        if (!ccd_trace_next_edge(channel->trace, edge.time, &edge) ||
            edge.after != g_array_index(stretches, Stretch, i).level ||
            fabs((double)edge.time / 1000 - time - scope->edge_samples / 2) >
                1 + scope->edge_samples / 2)
            return FALSE;
    }
    return TRUE;
}

static void check(const Scope *scope, const GArray *stretches, GRand *random, int seed)
{
    g_autofree char *text = record(scope, stretches, random);
    g_autoptr(CcdCapture) capture = read_text(text, NULL, NULL);
    const CcdChannel *const channel = &capture->channels[0];

    if (has_true_edges(channel, scope, stretches))
        return;
    g_test_message("seed %d: %d edges of %u at %d levels; edge %d in %g, overshoot %g, noise %g, "
                   "step %g, swing %g",
                   seed, (int)channel->edges, stretches->len - 1, channel->level_count, scope->edge,
                   scope->edge_samples, scope->overshoot, scope->noise_v, scope->step_v,
                   scope->volts[1] - scope->volts[0]);
    g_test_fail();
}

static void add(GArray *stretches, CcdLevel level, int length)
{
    const Stretch stretch = {length, level};

    g_array_append_val(stretches, stretch);
}

/* From a square to one short pulse in a long trace, either way up. */
static void test_two_levels(void)
{
    static const double pairs[][2] = {{0, 3.3}, {0, 0.3}, {-7.5, 0}, {1.05, 1.4}, {12, 17}};

    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
        g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
        const int width = g_rand_int_range(random, 6, 60);
        const int pulses = seed % 3 == 0 ? 1 : g_rand_int_range(random, 2, 20);
        const int rest = pulses == 1 ? 2000 : width * g_rand_int_range(random, 1, 6);
        const CcdLevel idle = (CcdLevel)g_rand_int_range(random, 0, 2);
        const Scope scope = random_scope(random, pairs[seed % 5], 2, width);
        add(stretches, idle, rest);
        for (int i = 0; i < pulses; i++) {
            add(stretches, !idle, width);
            add(stretches, idle, rest);
        }
        check(&scope, stretches, random, seed);
    }
}

/* A vertical clock, with one readout pulse among its lines. */
static void test_readout_pulse(void)
{
    static const double triples[][3] = {{-7.5, 0, 15}, {-5.5, 0, 12}, {-9, 0, 15}, {-8, 0, 13}};

    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
        g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
        const int width = g_rand_int_range(random, 4, 40);
        const int lines = g_rand_int_range(random, 2, 30);
        const int rest = width * g_rand_int_range(random, 2, 12);
        const Scope scope = random_scope(random, triples[seed % 4], 3, width);
        for (int line = 0; line < lines; line++) {
            add(stretches, 1, rest);
            if (line == lines / 2) {
                add(stretches, 2, width);
                add(stretches, 1, rest);
            }
            add(stretches, 0, 2 * width);
        }
        check(&scope, stretches, random, seed);
    }
}

/* The pulses of a fast transfer barely reach their level before they end. */
static void test_fast_transfer(void)
{
    static const double volts[] = {-7.5, 0, 15};

    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
        g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
        const int width = g_rand_int_range(random, 4, 40);
        Scope scope = random_scope(random, volts, 3, width);
        scope.edge_samples = width * g_rand_double_range(random, 0.25, 0.5);
        add(stretches, 1, 10 * width);
        for (int pulse = 0; pulse < 30; pulse++) {
            add(stretches, 0, width);
            add(stretches, 1, pulse < 29 ? 2 * width : 20 * width);
        }
        add(stretches, 2, 3 * width);
        add(stretches, 1, 20 * width);
        check(&scope, stretches, random, seed);
    }
}

/* A rail, or a pin that does not move, at up to 20 V a division. */
static void test_flat(void)
{
    static const double rails[] = {0, 3.3, -7.5, 12, 15};

    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
        g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
        const double step_v = 0.8 / (1 << g_rand_int_range(random, 0, 5));
        const double noise_v = step_v * g_rand_double_range(random, 0.1, 1.2);
        const Scope scope = {
            {rails[seed % 5]}, .noise_v = noise_v, .step_v = seed % 4 ? step_v : 0};
        add(stretches, 0, g_rand_int_range(random, 200, 3000));
        check(&scope, stretches, random, seed);
    }
}

static void assert_levels(const char *values, int levels, int edges)
{
    g_autoptr(GString) text = g_string_new("Time [ns],CH1\n");
    g_auto(GStrv) runs = g_strsplit(values, " ", -1);
    int time = 0;

    /* "VOLTS*COUNT" repeats a sample. */
    for (GStrv run = runs; *run != NULL; run++) {
        const int length = (int)strcspn(*run, "*");
        gint64 count = (*run)[length] == '*' ? g_ascii_strtoll(*run + length + 1, NULL, 10) : 1;
        while (count-- > 0)
            g_string_append_printf(text, "%d,%.*s\n", time++, length, *run);
    }

    g_autoptr(CcdCapture) capture = read_text(text->str, NULL, NULL);
    g_assert_cmpint(capture->channels[0].level_count, ==, levels);
    g_assert_cmpint(capture->channels[0].edges, ==, edges);
}

static void test_odd_samples(void)
{
    assert_levels("7*5 0*20 0.1 2.5*20 2.4 0*20 2.5*20", 2, 4); /* Junk at the start */
    assert_levels("15*20 0*20 0.1 -7*20 0*20 -7*20", 3, 4);     /* Triggered on the readout */
    assert_levels("0*20 0.1 3.3*20 9 3.3*20 0*20", 2, 2);       /* A spike */
    assert_levels("0*20 1.6 3.3*20 1.6 0*20", 2, 2);            /* Caught halfway */
    assert_levels("0*40 0.3*40 0.1 5*9 0*40 0.3*40", 2, 2);     /* Crosstalk on the low level */
    assert_levels("0*9 1.6*9 1.7 3.3*9 1.6*9 0*9", 3, 4);       /* Three, evenly spaced */
    assert_levels("0*500 0.1 3.3 0*500", 2, 2);                 /* A pulse of one sample */
    assert_levels("0*9 0.3*9 0*9", 2, 2);
    assert_levels("12*9 11.6*9 12*9", 0, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/levels/two-levels", test_two_levels);
    g_test_add_func("/levels/readout-pulse", test_readout_pulse);
    g_test_add_func("/levels/fast-transfer", test_fast_transfer);
    g_test_add_func("/levels/flat", test_flat);
    g_test_add_func("/levels/odd-samples", test_odd_samples);
    return g_test_run();
}
