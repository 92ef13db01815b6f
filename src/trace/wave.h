/* The nodes that a trace is made of. They are immutable and interned, so equal waves are the same
 * pointer, and a repeat is never expanded. Times count from a wave's own start. */
#pragma once

#include "trace/trace.h"

typedef struct {
    CcdActivity activity;
    gint64 arrivals[CCD_MAX_LEVELS];
    CcdLevelSet unforced; /* A level that is not among these is only ever forced */
} CcdWaveSummary;

typedef enum {
    CCD_WAVE_STEP,     /* One level */
    CCD_WAVE_SEQUENCE, /* `count` children, one after another */
    CCD_WAVE_REPEAT,   /* One child, `count` times */
    CCD_WAVE_SLICE,    /* Part of one child, from `offset` */
} CcdWaveKind;

typedef struct CcdWave CcdWave;
struct CcdWave {
    CcdWaveSummary summary;
    guint64 digest; /* Of its build, levels and times, without origins: alike in any pool */
    CcdWaveKind kind;
    CcdLevelSet crossed[2]; /* The levels that its edges leave, and those that they arrive at */
    CcdOrigin origin;       /* Of the start of a step or a slice */
    union {
        gint64 count;
        CcdTicks offset;
    };
    const CcdWave *children[];
};

static inline CcdTicks ccd_wave_duration(const CcdWave *wave)
{
    return wave->summary.activity.duration;
}

/* The child that holds `*time`, which becomes a time within that child. Not for a step. */
const CcdWave *ccd_wave_descend(const CcdWave *wave, CcdTicks *time);

/* Owns every wave made from it. */
typedef struct CcdWavePool CcdWavePool;
CcdWavePool *ccd_wave_pool_new(void);
void ccd_wave_pool_free(CcdWavePool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdWavePool, ccd_wave_pool_free)

const CcdWave *ccd_wave_step(CcdWavePool *pool, CcdLevel level, CcdTicks duration,
                             CcdOrigin origin);
const CcdWave *ccd_wave_repeat(CcdWavePool *pool, const CcdWave *wave, gint64 count);

/* `cut` explains an edge at the slice's start. An event's cut gives way to a step that starts
 * there anyway; any other cut is the reason for that edge. */
const CcdWave *ccd_wave_slice(CcdWavePool *pool, const CcdWave *wave, CcdSpan span, CcdOrigin cut);

/* Joins waves end to end. It folds equal neighbours into repeats, mends slices that meet again,
 * and keeps the tree shallow however many there are. */
typedef struct {
    CcdWavePool *pool;
    GPtrArray *done;
    const CcdWave *repeated; /* Waiting, in case the next wave is the same */
    gint64 repeats;
    const CcdWave *sliced; /* Waiting, in case the next slice continues it */
    CcdSpan slice;
    CcdOrigin cut;
} CcdWaveBuilder;

CcdWaveBuilder ccd_wave_builder_start(CcdWavePool *pool);

/* A count of 0 or an empty span adds nothing. */
void ccd_wave_builder_add(CcdWaveBuilder *builder, const CcdWave *wave, gint64 count);
void ccd_wave_builder_add_slice(CcdWaveBuilder *builder, const CcdWave *wave, CcdSpan span,
                                CcdOrigin cut);

/* Releases the builder. Something must have been added. */
const CcdWave *ccd_wave_builder_finish(CcdWaveBuilder *builder);

/* `root` covers at least CCD_TICKS_HORIZON on both sides of time 0. A recorded trace has none. */
struct CcdTrace {
    const CcdWave *root;
    CcdTicks start;
};
