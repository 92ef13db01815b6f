/* What the live core, the player and the test bench share: the clock and the ports. */
#pragma once

#include "analysis/model.h"
#include "export/verilog/module.h"

/* The outputs for the ADC's side. */
typedef enum {
    CCD_FRAMING_PIXEL_VALID,
    CCD_FRAMING_LINE_START,
    CCD_FRAMING_FRAME_START,
    CCD_FRAMING_COUNT,
} CcdFraming;

extern const char *const ccd_framing_names[CCD_FRAMING_COUNT];

typedef struct {
    CcdIndex signal;
    const char *wires[2]; /* Above the lowest level; and at the highest of three, or NULL */
} CcdOutputPort;

/* What it does to edges to put them on the steps of a clock. */
typedef struct {
    double worst_ticks;
    CcdIndex worst;
    CcdIndex lost; /* A signal whose pixel-rate clock does not survive, or CCD_NONE */
} CcdRounding;

typedef struct {
    const CcdModel *model;
    const CcdDevice *device;
    gint32 multiple;
    gint64 clock_hz;
    gboolean passes_check; /* If not, the core takes settings that break the part's conditions */
    CcdHdl *hdl;
    const char *name;
    GArray *outputs;     /* Of CcdOutputPort */
    const char **inputs; /* For each setting of a table part */

    /* The builders fill these in. */
    gint64 latency; /* Time 0 is at this rise of `clk`, counting from 1 after `rst` falls */
    gboolean has_framing;
    gboolean *uses_parameter;
    CcdRounding rounding;
    GString *notes; /* Paragraphs for the heading */
    CcdDiagnostics *warnings;
} CcdDesign;

/* The nearest step of `clk`. */
static inline gint64 ccd_design_step(gint32 multiple, CcdTicks time)
{
    return ccd_scale(time, multiple, CCD_TICKS_PER_OSCILLATOR);
}

void ccd_rounding_add(CcdRounding *rounding, gint32 multiple, CcdIndex signal, CcdTicks time);

/* Adds the three ports. */
void ccd_design_add_framing(CcdDesign *design);

/* For each kind of module: how its pixel-rate edges fare at a multiple, and its logic. */
CcdRounding ccd_core_rounding(const CcdDesign *design, gint32 multiple);
gboolean ccd_core_build(CcdDesign *design, GError **error);
CcdRounding ccd_player_rounding(const CcdDesign *design, gint32 multiple);
gboolean ccd_player_build(CcdDesign *design, GError **error);

/* Names that the live core and the bench keep for themselves, ending at NULL. */
extern const char *const ccd_core_names[];
extern const char *const ccd_bench_names[];

/* heading.c */
void ccd_heading_append(const CcdDesign *design, gboolean is_bench, GString *out);

/* bench.c. `signals` is of CcdIndex. */
void ccd_bench_append(const CcdDesign *design, CcdTicks end, const GArray *signals, GString *out);
