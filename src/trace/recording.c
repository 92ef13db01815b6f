/* Packs edges into blocks, and unpacks them.
 *
 * A block is a byte for its count, a byte for its first level and its method, its unit of time,
 * and a number for each edge. The number's lowest bit says which of the two other levels follows.
 * The rest is the time since the last edge, in units; or, where that packs better, how much that
 * differs from the time two edges before, which for a clock is next to nothing. */
#include "trace/recording_private.h"

#include <string.h>

#define LONGEST_NUMBER 10
#define PREDICTED 4U

struct CcdRecorder {
    CcdEdgeStore *store;
    GArray *blocks;
    GArray *longest_holds;
    /* The edges of the unfinished block, in the plainest form. It starts small, since a simulation
     * may have thousands of signals that hardly move. */
    guint8 *open;
    guint open_size;
    guint open_capacity;
    guint open_count;
    CcdTicks sealed_time; /* Of the last edge of the last block */
    CcdTicks time;        /* Of the last edge */
    CcdLevel level;
    CcdTicks held_time; /* A level waits here, in case another comes at the same time */
    CcdLevel held_level;
    enum {
        HOLDS_NOTHING,
        HOLDS_FIRST_LEVEL,
        HOLDS_LATER_LEVEL
    } holds;
};

static inline guint8 *put_number(guint8 *at, guint64 number)
{
    for (; number >= 0x80; number >>= 7)
        *at++ = (guint8)(number | 0x80);
    *at = (guint8)number;
    return at + 1;
}

static inline guint64 take_number(const guint8 **at)
{
    guint64 number = 0;
    int shift = 0;

    for (; **at >= 0x80; (*at)++, shift += 7)
        number |= (guint64)(**at & 0x7F) << shift;
    return number | (guint64) * (*at)++ << shift;
}

static inline CcdLevel level_after(CcdLevel level, guint64 number)
{
    static const CcdLevel others[CCD_MAX_LEVELS][2] = {{1, 2}, {0, 2}, {0, 1}};
    return others[level][number & 1];
}

static inline guint64 choice_of(CcdLevel before, CcdLevel after)
{
    return after != level_after(before, 0);
}

static CcdTicks common_unit(const CcdTicks *steps, guint count)
{
    CcdTicks unit = 0;

    for (guint i = 1; i < count && unit != 1; i++) {
        if (i > 2 && steps[i] == steps[i - 2])
            continue;
        for (CcdTicks rest = steps[i]; rest != 0;) {
            const CcdTicks next = unit % rest;
            unit = rest;
            rest = next;
        }
    }
    return MAX(unit, 1);
}

static guint8 *pack(CcdTicks *steps, const guint8 *choices, guint count, CcdLevel first,
                    gsize *total_bytes)
{
    guint8 forms[2][2 + (CCD_BLOCK_EDGES + 1) * LONGEST_NUMBER];
    const CcdTicks unit = common_unit(steps, count);
    guint8 *plain = put_number(forms[0] + 2, (guint64)unit);
    guint8 *predicted = put_number(forms[1] + 2, (guint64)unit);

    steps[0] = 0;
    for (guint i = 0; i < count; i++) {
        if (unit > 1)
            steps[i] /= unit;
        const CcdTicks change = steps[i] - (i >= 2 ? steps[i - 2] : 0);
        const guint64 folded = change < 0 ? (guint64)-change * 2 - 1 : (guint64)change * 2;
        plain = put_number(plain, (guint64)steps[i] << 1 | choices[i]);
        predicted = put_number(predicted, folded << 1 | choices[i]);
    }

    const gboolean predicts = predicted - forms[1] < plain - forms[0];
    guint8 *const form = forms[predicts];
    const gsize size = (gsize)((predicts ? predicted : plain) - form);
    form[0] = (guint8)count;
    form[1] = (guint8)(first | (predicts ? PREDICTED : 0));
    *total_bytes += size;
    return g_memdup2(form, size);
}

void ccd_recording_unpack(const CcdRecording *recording, gsize block, CcdEdgeRun *run)
{
    const guint8 *at = recording->store->blocks[block].bytes;
    const guint count = *at++;
    const gboolean predicts = (*at & PREDICTED) != 0;
    CcdLevel level = *at++ & (PREDICTED - 1);
    const CcdTicks unit = (CcdTicks)take_number(&at);
    CcdTicks time = recording->store->blocks[block].first_time;
    CcdTicks last = 0;
    CcdTicks before_last = 0;

    run->count = count;
    run->levels[0] = recording->shown[level];
    for (guint i = 0; i < count; i++) {
        const guint64 number = take_number(&at);
        CcdTicks step = (CcdTicks)(number >> 1);
        if (predicts)
            step = before_last + ((step & 1) ? -(step + 1) / 2 : step / 2);
        before_last = last;
        last = step;
        time += step * unit;
        level = level_after(level, number);
        run->times[i] = time;
        run->levels[i + 1] = recording->shown[level];
    }
}

static void seal_block(CcdRecorder *recorder)
{
    CcdEdgeStore *const store = recorder->store;
    const CcdLevel first = store->last_level;
    const guint8 *at = recorder->open;
    CcdTicks steps[CCD_BLOCK_EDGES] = {0};
    guint8 choices[CCD_BLOCK_EDGES];
    CcdTicks longest = 0;
    CcdEdgeBlock block;

    memcpy(block.earlier_arrivals, store->arrivals, sizeof store->arrivals);
    for (guint i = 0; i < recorder->open_count; i++) {
        const guint64 number = take_number(&at);
        steps[i] = (CcdTicks)(number >> 1);
        choices[i] = number & 1;
        longest = MAX(longest, steps[i]);
        store->last_level = level_after(store->last_level, number);
        store->arrivals[store->last_level]++;
    }
    block.first_time = recorder->sealed_time + steps[0];
    block.bytes = pack(steps, choices, recorder->open_count, first, &store->bytes);
    g_array_append_val(recorder->blocks, block);
    g_array_append_val(recorder->longest_holds, longest);
    recorder->sealed_time = recorder->time;
    recorder->open_count = recorder->open_size = 0;
}

static void commit_held(CcdRecorder *recorder)
{
    if (recorder->holds == HOLDS_FIRST_LEVEL) {
        recorder->store->first_level = recorder->store->last_level = recorder->held_level;
        recorder->level = recorder->held_level;
        recorder->time = recorder->sealed_time = recorder->held_time;
    }
    if (recorder->held_level == recorder->level)
        return;
    if (recorder->open_size + LONGEST_NUMBER > recorder->open_capacity) {
        recorder->open_capacity = recorder->open_capacity * 3 / 2 + 2 * LONGEST_NUMBER;
        recorder->open = g_realloc(recorder->open, recorder->open_capacity);
    }

    const guint64 number = (guint64)(recorder->held_time - recorder->time) << 1 |
                           choice_of(recorder->level, recorder->held_level);
    recorder->open_size =
        (guint)(put_number(recorder->open + recorder->open_size, number) - recorder->open);
    recorder->time = recorder->held_time;
    recorder->level = recorder->held_level;
    if (++recorder->open_count == CCD_BLOCK_EDGES)
        seal_block(recorder);
}

CcdRecorder *ccd_recorder_new(void)
{
    CcdRecorder *const recorder = g_new0(CcdRecorder, 1);

    recorder->store = g_atomic_rc_box_new0(CcdEdgeStore);
    recorder->blocks = g_array_new(FALSE, FALSE, sizeof(CcdEdgeBlock));
    recorder->longest_holds = g_array_new(FALSE, FALSE, sizeof(CcdTicks));
    return recorder;
}

void ccd_recorder_add(CcdRecorder *recorder, CcdTicks time, CcdLevel level)
{
    g_assert(level < CCD_MAX_LEVELS && ABS(time) < CCD_TICKS_HORIZON);

    if (recorder->holds == HOLDS_NOTHING) {
        recorder->holds = HOLDS_FIRST_LEVEL;
    } else if (time != recorder->held_time) {
        g_assert(time > recorder->held_time);
        commit_held(recorder);
        recorder->holds = HOLDS_LATER_LEVEL;
    }
    recorder->held_time = time;
    recorder->held_level = level;
}

static CcdTicks *tree_of_maxima(const GArray *leaves)
{
    const gsize count = leaves->len;
    CcdTicks *const tree = g_new0(CcdTicks, 2 * count);

    for (gsize i = 0; i < count; i++)
        tree[count + i] = g_array_index(leaves, CcdTicks, i);
    for (gsize i = count; i-- > 1;)
        tree[i] = MAX(tree[2 * i], tree[2 * i + 1]);
    return tree;
}

CcdTrace *ccd_recorder_finish(CcdRecorder *recorder)
{
    CcdEdgeStore *const store = recorder->store;
    CcdRecording *const recording = g_atomic_rc_box_new0(CcdRecording);

    commit_held(recorder);
    if (recorder->open_count > 0)
        seal_block(recorder);
    store->block_count = recorder->blocks->len;
    store->blocks = g_realloc_n(g_array_free(recorder->blocks, FALSE), store->block_count,
                                sizeof(CcdEdgeBlock));
    store->longest_holds = tree_of_maxima(recorder->longest_holds);
    store->bytes += store->block_count * (sizeof(CcdEdgeBlock) + 2 * sizeof(CcdTicks));
    g_array_unref(recorder->longest_holds);
    g_free(recorder->open);
    g_free(recorder);
    *recording = (CcdRecording){.store = store, .shown = {0, 1, 2}};
    return &recording->trace;
}

void ccd_recorder_free(CcdRecorder *recorder)
{
    ccd_recorded_trace_unref(ccd_recorder_finish(recorder));
}

static void clear_store(gpointer data)
{
    CcdEdgeStore *const store = data;

    for (gsize i = 0; i < store->block_count; i++)
        g_free(store->blocks[i].bytes);
    g_free(store->blocks);
    g_free(store->longest_holds);
}

static void clear_recording(gpointer data)
{
    g_atomic_rc_box_release_full(((CcdRecording *)data)->store, clear_store);
}

CcdTrace *ccd_recorded_trace_ref(const CcdTrace *trace)
{
    g_assert(ccd_trace_recording(trace) != NULL);
    return g_atomic_rc_box_acquire((CcdTrace *)trace);
}

void ccd_recorded_trace_unref(CcdTrace *trace)
{
    g_atomic_rc_box_release_full(trace, clear_recording);
}

gsize ccd_recorded_trace_bytes(const CcdTrace *trace)
{
    return sizeof(CcdRecording) + sizeof(CcdEdgeStore) + ccd_trace_recording(trace)->store->bytes;
}
