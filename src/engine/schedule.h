/* Records which field drawing is in force at each time. The raster and the traces are built from
 * it. */
#pragma once

#include "engine/sequencer.h"

/* The four ways to count how far the timeline has come. */
typedef enum {
    CCD_BY_FIELDS,
    CCD_BY_LINES,
    CCD_BY_CLOCKS,
    CCD_BY_TICKS,
    CCD_COUNTER_COUNT,
} CcdCounter;

typedef struct {
    gint64 by[CCD_COUNTER_COUNT];
} CcdCounts;

/* a + b * times */
static inline CcdCounts ccd_counts_add(CcdCounts a, CcdCounts b, gint64 times)
{
    return (CcdCounts){{a.by[0] + b.by[0] * times, a.by[1] + b.by[1] * times,
                        a.by[2] + b.by[2] * times, a.by[3] + b.by[3] * times}};
}

/* A whole field as one state draws it. */
typedef struct {
    guint index;
    CcdState state;
    CcdFieldShape shape;
} CcdDrawing;

/* A drawing on show from `start` in its field, beginning `from` ticks into the drawing. */
typedef struct {
    const CcdDrawing *drawing;
    CcdTicks start;
    CcdTicks from;
    CcdOrigin cut;
} CcdPiece;

typedef struct {
    guint index;
    CcdCounts length;
    guint piece_count;
    const CcdPiece *pieces;
} CcdField;

/* One field `turns` times; or, with no field, all the runs from `first_run` up to this one, `turns`
 * times more. */
typedef struct {
    CcdCounts start;
    const CcdField *field;
    gint64 turns;
    guint first_run;
} CcdRun;

/* The first `lead_runs` runs end at time 0, and repeat for ever before it. The last run is a loop
 * that reaches the horizon. */
struct CcdRaster {
    GArray *runs;
    guint lead_runs;
    CcdCounts end;
    GHashTable *drawings;
    GHashTable *fields;
};

CcdRaster *ccd_schedule_new(void);
void ccd_schedule_free(CcdRaster *schedule);

static inline const CcdRun *ccd_schedule_run(const CcdRaster *schedule, guint index)
{
    return &g_array_index(schedule->runs, CcdRun, index);
}

/* The drawing of a state whose values and plan lie together in `size` bytes. */
const CcdDrawing *ccd_schedule_drawing(CcdRaster *schedule, const CcdState *state, gsize size);

/* The field made of these pieces (of CcdPiece). */
const CcdField *ccd_schedule_field(CcdRaster *schedule, const GArray *pieces, CcdCounts length);

void ccd_schedule_add_fields(CcdRaster *schedule, const CcdField *field, gint64 turns);
void ccd_schedule_add_loop(CcdRaster *schedule, guint first_run, gint64 turns);

/* Of one turn of a run. */
CcdCounts ccd_schedule_turn_length(const CcdRaster *schedule, const CcdRun *run);

/* Makes the runs so far the cycle before time 0; or drops them. */
void ccd_schedule_end_lead(CcdRaster *schedule);
void ccd_schedule_restart(CcdRaster *schedule);

const CcdDrawing *ccd_raster_drawing_at(const CcdRaster *raster, CcdTicks time);
