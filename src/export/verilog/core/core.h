/* The live core: a table part as hardware, whose settings are inputs.
 *
 * It has counters for the clock, the line and the field, which move once in each pixel clock. Each
 * pulse and region is a window on a counter, and each output takes the topmost window that is open,
 * as engine/painter.h lays them. */
#pragma once

#include "device/table.h"
#include "export/verilog/core/value.h"
#include "export/verilog/design.h"

/* A value, and what to call it. With no value it is the end of the line, stage or field. */
typedef struct {
    const CcdValue *value;
    const char *name;
} CcdBound;

typedef struct {
    const char *name;
    int width;
    const char *restarts; /* It is 0 in the next pixel clock, or jumps back */
} CcdCoreCounter;

typedef struct {
    const char *name;
    const CcdValue *first_line;
    CcdBound end_line;
    CcdBound clocks;
    const CcdValue *start; /* In clocks from the field's start */
} CcdCoreSection;

/* A field with no sections of its own has two here: its full lines and its short ones. */
typedef struct {
    const CcdTableField *facts;
    CcdIndex mode;
    CcdIndex place; /* In its mode */
    const char *name;
    CcdCoreSection sections[CCD_MAX_SECTIONS];
    CcdIndex section_count;
    const CcdValue *lines;
    const CcdValue *clocks;
    CcdBound readout_line;
} CcdCoreField;

typedef struct {
    CcdDesign *design;
    CcdHdl *hdl;
    const CcdDevice *device;
    const CcdTablePart *table;
    gint64 steps; /* Of `clk` in one pixel clock */
    CcdValues values;
    GHashTable *wires; /* From a value to the net that works it out from the inputs */
    CcdCoreField *fields;
    gint32 field_count;
    const char **mode_names;
    CcdCoreCounter clock;
    CcdCoreCounter line;
    CcdCoreCounter elapsed; /* Clocks since the field began */
    const char *reads_out;
    const CcdValue *whole_stages; /* See ccd_core_whole_stages() */
} CcdCore;

/* settings.c */
void ccd_core_add_inputs(CcdCore *core);
const char *ccd_core_in_range(CcdCore *core, CcdIndex index);
CcdBound ccd_core_bound(CcdCore *core, CcdNumber number, const char *name);
const CcdValue *ccd_core_value(CcdCore *core, CcdNumber number);
const CcdValue *ccd_core_constant(CcdCore *core, gint64 number);
int ccd_core_width(const CcdValue *value);

/* A truth about the inputs as they wait to be taken; and a value of the settings in force. */
const char *ccd_core_asked(CcdCore *core, const CcdValue *truth, const char *name,
                           const char *note);
const char *ccd_core_held(CcdCore *core, CcdBound bound, int width);
const char *ccd_core_at_once(CcdCore *core, CcdIndex pin);

/* Whether the condition holds for the inputs, or for the settings in force. */
const char *ccd_core_condition(CcdCore *core, const CcdTableCondition *when, gboolean in_force);

/* limits.c. Defines `settings_fit`. */
void ccd_core_add_limits(CcdCore *core);

/* The condition that the only line holds a whole number of its stages, if the part has one that
 * would take a wide divider; or NULL. The line then waits for `stage_ends` instead. */
const CcdValue *ccd_core_whole_stages(CcdCore *core);

/* raster.c */
void ccd_core_shape_fields(CcdCore *core);
void ccd_core_add_raster(CcdCore *core);
const CcdValue *ccd_core_line_start(CcdCore *core, const CcdCoreField *field, const CcdValue *line);
const char *ccd_core_at_readout(CcdCore *core, const CcdCoreField *field);
const char *ccd_core_shutter_pulses(CcdCore *core); /* This line has one */

/* Whichever of `truths`, one for each field or NULL, belongs to the field that runs. */
const char *ccd_core_by_field(CcdCore *core, const char *const *truths);

/* counters.c. These are truths about the present pixel clock, no deeper than CCD_DEPTH_FIRST. */
CcdCoreCounter ccd_core_counter(CcdCore *core, const char *name, gint64 maximum,
                                const char *restarts);
void ccd_core_count(CcdCore *core, const CcdCoreCounter *counter, const char *enable,
                    const char *note);
const char *ccd_core_is_at(CcdCore *core, const CcdCoreCounter *counter, CcdBound bound);
const char *ccd_core_mark(CcdCore *core, const CcdCoreCounter *counter,
                          CcdBound bound); /* The same, as a net */
const char *ccd_core_is_last(CcdCore *core, const CcdCoreCounter *counter, CcdBound count);
const char *ccd_core_span(CcdCore *core, const char *name, const char *starts, const char *ends,
                          const char *restarts);
const char *ccd_core_window(CcdCore *core, const char *name, const CcdCoreCounter *counter,
                            CcdBound from, CcdBound to);
const char *ccd_core_lines(CcdCore *core, const char *name, const CcdCoreField *field,
                           CcdBound from, CcdBound to);
const char *ccd_core_in_section(CcdCore *core, const CcdCoreField *field, CcdIndex section);

/* layers.c. A pattern, a held level or a pin state, wherever it lies at one height. */
typedef struct {
    const CcdPattern *pattern;
    const CcdTableRegion *hold;
    const CcdPinState *state;
    const char *shows;
    const char *begins;     /* The first clock of its line, stage or hold */
    CcdCoreCounter counter; /* What the pattern's pulses are windows on */
} CcdCoreLayer;

/* Of CcdCoreLayer, from the bottom up. */
GArray *ccd_core_add_layers(CcdCore *core);

/* outputs.c */
void ccd_core_add_output(CcdCore *core, const GArray *layers, const CcdOutputPort *port);

/* framing.c */
void ccd_core_add_framing(CcdCore *core);
