/* How a recorded trace is stored: its edges are packed in blocks, and each block knows what came
 * before it. A query searches the blocks and unpacks at most two. */
#pragma once

#include "trace/recording.h"
#include "trace/wave.h"

#define CCD_BLOCK_EDGES 128

typedef struct {
    CcdTicks first_time;
    gint64 earlier_arrivals[CCD_MAX_LEVELS];
    guint8 *bytes;
} CcdEdgeBlock;

/* levels[i] holds before edge i, and levels[i + 1] after it. */
typedef struct {
    guint count;
    CcdTicks times[CCD_BLOCK_EDGES];
    CcdLevel levels[CCD_BLOCK_EDGES + 1];
} CcdEdgeRun;

typedef struct {
    CcdEdgeBlock *blocks;
    gsize block_count;
    /* A tree of maxima. Leaf block_count + B is the longest hold that ends at an edge of block B.
     */
    CcdTicks *longest_holds;
    gint64 arrivals[CCD_MAX_LEVELS];
    CcdLevel first_level;
    CcdLevel last_level;
    gsize bytes;
} CcdEdgeStore;

typedef struct {
    CcdTrace trace; /* With no root */
    CcdEdgeStore *store;
    CcdLevel shown[CCD_MAX_LEVELS]; /* For each stored level; no two are the same */
} CcdRecording;

/* NULL for a trace that is made of waves. */
static inline const CcdRecording *ccd_trace_recording(const CcdTrace *trace)
{
    return trace->root == NULL ? (const CcdRecording *)trace : NULL;
}

/* With the levels as shown. */
void ccd_recording_unpack(const CcdRecording *recording, gsize block, CcdEdgeRun *run);

/* The last block whose first edge is at `time` or earlier; or else 0. */
gsize ccd_recording_block_at(const CcdRecording *recording, CcdTicks time);

CcdLevel ccd_recording_level_at(const CcdRecording *recording, CcdTicks time);

/* Forward, the first edge after `time` that arrives at a wanted level; backward, the last before
 * it that leaves one. */
gboolean ccd_recording_find_edge(const CcdRecording *recording, CcdTicks time, CcdLevelSet wanted,
                                 gboolean forward, CcdEdge *edge);
CcdWaveSummary ccd_recording_summarise(const CcdRecording *recording, CcdTicks from, CcdTicks to);
