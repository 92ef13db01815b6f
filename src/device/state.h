/* What a sequencer may read when it shapes or draws a field. Names are those of the device file; a
 * wrong one is our own mistake. */
#pragma once

#include "device/expression.h"

/* A line or clock number that remembers the parameter it came from, so that edges can tell. */
typedef struct {
    gint32 value;
    CcdIndex parameter; /* Or CCD_NONE */
} CcdMark;

#define CCD_MARK(number) ((CcdMark){(number), CCD_NONE})

/* A place in the present field. Lines before and after it count as full lines. */
typedef struct {
    CcdMark line;
    CcdMark clock;
} CcdFieldPoint;

#define CCD_LINE_START(line_mark) ((CcdFieldPoint){(line_mark), CCD_MARK(0)})

typedef struct {
    const CcdDevice *device;
    const CcdParameters *parameters;
    const gint32 *values; /* The settings in force */
    gconstpointer plan;   /* The sequencer's own account of what this field does */
} CcdState;

gint32 ccd_state_setting(const CcdState *state, const char *name);
gint32 ccd_state_parameter(const CcdState *state, const char *name);
CcdMark ccd_state_mark(const CcdState *state, const char *parameter);
CcdMark ccd_state_mark_of(const CcdState *state, CcdNumber number);

CcdMark ccd_mark_plus(CcdMark mark, gint32 offset);

/* An origin with the point's parameters. */
CcdOrigin ccd_point_origin(CcdFieldPoint point, CcdCause cause);

/* For a sequencer's `check`: refuses parameters that make `first` greater than `second`. `rule`
 * says what has to hold, as in "the sweep must end before the readout line". */
gboolean ccd_state_require_order(const CcdState *state, CcdMark first, CcdMark second,
                                 const char *rule, GError **error);

/* A count of clocks or lines from a device file. It may be far longer than a mark, and it remembers
 * its number, so that a refusal can name the inputs. */
typedef struct {
    gint64 value; /* 0 if it failed */
    CcdNumber number;
    gboolean failed; /* Its expression overflows, or divides by zero */
} CcdAmount;

#define CCD_AMOUNT(constant) ((CcdAmount){(constant), CCD_NUMBER(0), FALSE})

CcdAmount ccd_state_amount(const CcdState *state, CcdNumber number);
CcdAmount ccd_amount_plus(CcdAmount amount, gint64 offset);

/* As ccd_state_require_order(), but it also refuses an amount that failed, and translates `rule`.
 */
gboolean ccd_state_require_amounts(const CcdState *state, CcdAmount first, CcdAmount second,
                                   const char *rule, GError **error);
