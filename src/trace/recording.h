/* Traces that were recorded, edge by edge, and not built from patterns.
 *
 * They answer every query of trace/trace.h, in whatever unit their times were given. The first
 * level holds for all earlier time and the last for all later time. They know of no repeats. */
#pragma once

#include "trace/trace.h"

typedef struct CcdRecorder CcdRecorder;

CcdRecorder *ccd_recorder_new(void);

/* Times never go back, and are inside CCD_TICKS_HORIZON. Of several levels at one time the last
 * counts. What holds at the first time given is the first level, not an edge. */
void ccd_recorder_add(CcdRecorder *recorder, CcdTicks time, CcdLevel level);

/* Releases the recorder. With nothing added, the trace stays at level 0. */
CcdTrace *ccd_recorder_finish(CcdRecorder *recorder);
void ccd_recorder_free(CcdRecorder *recorder);

/* The functions below take recorded traces only. A trace is counted, on any thread. */
CcdTrace *ccd_recorded_trace_ref(const CcdTrace *trace);
void ccd_recorded_trace_unref(CcdTrace *trace);
typedef CcdTrace CcdRecordedTrace;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdRecordedTrace, ccd_recorded_trace_unref)

/* The memory that it holds. */
gsize ccd_recorded_trace_bytes(const CcdTrace *trace);

/* Each level L becomes levels[L]. Unless two levels merge, the edges are shared and not copied. */
CcdTrace *ccd_recorded_trace_map(const CcdTrace *trace, const CcdLevel levels[CCD_MAX_LEVELS]);
CcdTrace *ccd_recorded_trace_invert(const CcdTrace *trace, int level_count);

/* Level 2 while `highest` is high; otherwise 1 while `above_lowest` is high; otherwise 0. */
CcdTrace *ccd_recorded_trace_stack(const CcdTrace *above_lowest, const CcdTrace *highest);
