#include "trace/wave_summary.h"

/* Queries scan a sequence's children, so long ones are split into levels of at most this many. */
#define WIDEST_SEQUENCE 16

/* One wave in this many ends a group. */
#define USUAL_SEQUENCE 8

struct CcdWavePool {
    GHashTable *waves;
    CcdWave *candidate; /* Room to spell out a wave before looking for it */
};

static gsize child_count(const CcdWave *wave)
{
    if (wave->kind == CCD_WAVE_SEQUENCE)
        return (gsize)wave->count;
    return wave->kind == CCD_WAVE_STEP ? 0 : 1;
}

static guint64 mix(guint64 hash, guint64 value)
{
    hash = (hash ^ value) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    return hash ^ (hash >> 32);
}

static guint64 digest_of(const CcdWave *wave)
{
    guint64 digest = mix(mix(1, wave->kind), (guint64)ccd_wave_duration(wave));

    digest = mix(mix(digest, (guint64)wave->count), wave->summary.activity.first);
    for (gsize i = 0; i < child_count(wave); i++)
        digest = mix(digest, wave->children[i]->digest);
    return digest;
}

static guint wave_hash(gconstpointer key)
{
    const CcdWave *const wave = key;

    return (guint)mix(wave->digest, (guint16)wave->origin.parameters[CCD_ORIGIN_CLOCK]);
}

static gboolean wave_equal(gconstpointer first, gconstpointer second)
{
    const CcdWave *const a = first;
    const CcdWave *const b = second;

    return a->kind == b->kind && a->count == b->count &&
           ccd_wave_duration(a) == ccd_wave_duration(b) &&
           a->summary.activity.first == b->summary.activity.first &&
           memcmp(&a->origin, &b->origin, sizeof a->origin) == 0 &&
           memcmp(a->children, b->children, child_count(a) * sizeof(gpointer)) == 0;
}

CcdWavePool *ccd_wave_pool_new(void)
{
    CcdWavePool *const pool = g_new(CcdWavePool, 1);

    pool->waves = g_hash_table_new_full(wave_hash, wave_equal, g_free, NULL);
    pool->candidate = g_malloc0(sizeof(CcdWave) + WIDEST_SEQUENCE * sizeof(gpointer));
    return pool;
}

void ccd_wave_pool_free(CcdWavePool *pool)
{
    g_hash_table_unref(pool->waves);
    g_free(pool->candidate);
    g_free(pool);
}

static CcdWave *propose(CcdWavePool *pool, CcdWaveKind kind, CcdWaveSummary summary)
{
    *pool->candidate = (CcdWave){.summary = summary, .kind = kind};
    return pool->candidate;
}

static void note_crossings(CcdWave *wave)
{
    const CcdActivity *const activity = &wave->summary.activity;

    for (CcdLevel level = 0; level < CCD_MAX_LEVELS; level++) {
        const gint64 arrivals = wave->summary.arrivals[level];
        if (arrivals + (activity->first == level) - (activity->last == level) > 0)
            wave->crossed[FALSE] |= CCD_LEVEL_BIT(level);
        if (arrivals > 0)
            wave->crossed[TRUE] |= CCD_LEVEL_BIT(level);
    }
}

static const CcdWave *intern(CcdWavePool *pool, CcdWave *candidate)
{
    candidate->digest = digest_of(candidate);

    CcdWave *wave = g_hash_table_lookup(pool->waves, candidate);

    if (wave == NULL) {
        wave = g_memdup2(candidate, sizeof(CcdWave) + child_count(candidate) * sizeof(gpointer));
        note_crossings(wave);
        g_hash_table_add(pool->waves, wave);
    }
    return wave;
}

const CcdWave *ccd_wave_step(CcdWavePool *pool, CcdLevel level, CcdTicks duration, CcdOrigin origin)
{
    g_assert(level < CCD_MAX_LEVELS && duration > 0);

    CcdWave *const step = propose(pool, CCD_WAVE_STEP, ccd_wave_summary_of_level(level, duration));
    step->origin = origin;
    if (origin.cause == CCD_CAUSE_FORCED)
        step->summary.unforced = 0;
    return intern(pool, step);
}

const CcdWave *ccd_wave_repeat(CcdWavePool *pool, const CcdWave *wave, gint64 count)
{
    g_assert(count > 0);

    if (count == 1)
        return wave;
    if (wave->kind == CCD_WAVE_REPEAT)
        return ccd_wave_repeat(pool, wave->children[0], wave->count * count);

    CcdWave *const repeat =
        propose(pool, CCD_WAVE_REPEAT, ccd_wave_summary_repeat(&wave->summary, count));
    repeat->count = count;
    repeat->children[0] = wave;
    return intern(pool, repeat);
}

const CcdWave *ccd_wave_slice(CcdWavePool *pool, const CcdWave *wave, CcdSpan span, CcdOrigin cut)
{
    g_assert(span.start >= 0 && span.start < span.end && span.end <= ccd_wave_duration(wave));

    if (cut.cause == CCD_CAUSE_EVENT && span.end - span.start == ccd_wave_duration(wave))
        return wave;

    CcdWave *const slice =
        propose(pool, CCD_WAVE_SLICE, ccd_wave_summarise(wave, span.start, span.end));
    slice->origin = cut;
    slice->offset = span.start;
    slice->children[0] = wave;
    return intern(pool, slice);
}

static const CcdWave *sequence_of(CcdWavePool *pool, gpointer const *waves, guint count)
{
    if (count == 1)
        return waves[0];

    CcdWave *const sequence = propose(pool, CCD_WAVE_SEQUENCE, (CcdWaveSummary){0});
    sequence->count = count;
    for (guint i = 0; i < count; i++) {
        sequence->children[i] = waves[i];
        ccd_wave_summary_append(&sequence->summary, &sequence->children[i]->summary);
    }
    return intern(pool, sequence);
}

const CcdWave *ccd_wave_descend(const CcdWave *wave, CcdTicks *time)
{
    const CcdWave *const *child = wave->children;

    if (wave->kind == CCD_WAVE_SLICE) {
        *time += wave->offset;
    } else if (wave->kind == CCD_WAVE_REPEAT) {
        *time %= ccd_wave_duration(*child);
    } else {
        for (; *time >= ccd_wave_duration(*child); child++)
            *time -= ccd_wave_duration(*child);
    }
    return *child;
}

CcdWaveBuilder ccd_wave_builder_start(CcdWavePool *pool)
{
    return (CcdWaveBuilder){.pool = pool, .done = g_ptr_array_new()};
}

static void flush_repeat(CcdWaveBuilder *builder)
{
    if (builder->repeated != NULL) {
        const CcdWave *const wave =
            ccd_wave_repeat(builder->pool, builder->repeated, builder->repeats);
        g_ptr_array_add(builder->done, (gpointer)wave);
    }
    builder->repeated = NULL;
    builder->repeats = 0;
}

static void flush_slice(CcdWaveBuilder *builder)
{
    const CcdWave *const sliced = g_steal_pointer(&builder->sliced);

    if (sliced != NULL)
        ccd_wave_builder_add(
            builder, ccd_wave_slice(builder->pool, sliced, builder->slice, builder->cut), 1);
}

void ccd_wave_builder_add(CcdWaveBuilder *builder, const CcdWave *wave, gint64 count)
{
    if (count == 0)
        return;
    flush_slice(builder);
    if (wave->kind == CCD_WAVE_REPEAT) {
        count *= wave->count;
        wave = wave->children[0];
    }
    if (wave != builder->repeated)
        flush_repeat(builder);
    builder->repeated = wave;
    builder->repeats += count;
}

void ccd_wave_builder_add_slice(CcdWaveBuilder *builder, const CcdWave *wave, CcdSpan span,
                                CcdOrigin cut)
{
    if (span.start >= span.end)
        return;
    if (wave == builder->sliced && span.start == builder->slice.end) {
        builder->slice.end = span.end;
        return;
    }
    flush_slice(builder);
    builder->sliced = wave;
    builder->slice = span;
    builder->cut = cut;
}

/* The waves themselves say where a group ends, and not their places. So two long lists that differ
 * near the start still share their later groups, and can be compared a group at a time. */
static guint group_width(gpointer const *waves, guint count)
{
    guint width = MIN(2, count);

    while (width < MIN(count, WIDEST_SEQUENCE) && mix(((const CcdWave *)waves[width - 1])->digest,
                                                      ((const CcdWave *)waves[width - 2])->digest) %
                                                          USUAL_SEQUENCE !=
                                                      0)
        width++;
    return width;
}

const CcdWave *ccd_wave_builder_finish(CcdWaveBuilder *builder)
{
    flush_slice(builder);
    flush_repeat(builder);

    g_autoptr(GPtrArray) waves = g_steal_pointer(&builder->done);
    guint count = waves->len;
    g_assert(count > 0);
    while (count > 1) {
        guint joined = 0;
        for (guint i = 0, width; i < count; i += width) {
            width = count <= WIDEST_SEQUENCE ? count : group_width(waves->pdata + i, count - i);
            waves->pdata[joined++] = (gpointer)sequence_of(builder->pool, waves->pdata + i, width);
        }
        count = joined;
    }
    return waves->pdata[0];
}
