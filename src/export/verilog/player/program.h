/* A waveform as a list of steps with counted loops, read from its tree, so that no repeat is
 * expanded. */
#pragma once

#include "export/verilog/design.h"
#include "trace/wave.h"

/* More than any FPGA would hold as logic. */
#define CCD_MAX_PROGRAM_STEPS 20000

typedef struct {
    CcdLevel level;
    gint64 periods; /* Of `clk` */
    CcdOrigin origin;
} CcdProgramStep;

typedef struct {
    guint first; /* Steps */
    guint last;
    gint64 turns;
    guint height; /* 0 for a loop with none inside it */
} CcdProgramLoop;

typedef struct {
    gint32 multiple;
    CcdIndex signal;
    GArray *steps;
    GArray *loops;        /* In the order in which they end, the inner before the outer */
    guint restart;        /* The step that follows the last */
    CcdRounding rounding; /* Of the edges in its innermost loops */

    gint64 period; /* That it has reached */
    guint closed;  /* Steps that can grow no longer */
    guint depth;
} CcdProgram;

CcdProgram ccd_program_start(gint32 multiple, CcdIndex signal);
void ccd_program_clear(CcdProgram *program);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdProgram, ccd_program_clear)

/* Plays the trace from time 0 to the end of `cycle`, and then `cycle` for ever. FALSE if that takes
 * too many steps. */
gboolean ccd_program_read(CcdProgram *program, const CcdTrace *trace, CcdSpan cycle);

/* framing.c. Traces from time 0 to the end of `*cycle`, which then repeats. */
void ccd_framing_traces(CcdWavePool *pool, const CcdModel *model,
                        CcdTrace traces[CCD_FRAMING_COUNT], CcdSpan *cycle);
