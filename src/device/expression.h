/* Arithmetic in a device file, over its parameters and settings. It has no variables, loops or
 * jumps, so it knows its inputs, has a basis, and can become hardware. */
#pragma once

#include "device/parameters.h"

typedef enum {
    CCD_OP_CONSTANT,  /* `value` */
    CCD_OP_SECONDS,   /* `value` seconds, which count as that many pixel clocks */
    CCD_OP_PARAMETER, /* `index` */
    CCD_OP_SETTING,   /* `index`. A time is its count of steps, times a CCD_OP_SECONDS */
    /* Of `left`. Halves are rounded away from 0. */
    CCD_OP_ROUND,
    CCD_OP_FLOOR,
    CCD_OP_CEIL,
    /* Of `left` and `right`. Division keeps its fraction; a remainder has the divisor's sign. */
    CCD_OP_ADD,
    CCD_OP_SUBTRACT,
    CCD_OP_MULTIPLY,
    CCD_OP_DIVIDE,
    CCD_OP_MOD,
    CCD_OP_MIN,
    CCD_OP_MAX,
    /* These give 1 or 0. */
    CCD_OP_LESS,
    CCD_OP_AT_MOST,
    CCD_OP_EQUAL,
    CCD_OP_DIFFERENT,
} CcdOperation;

typedef struct CcdTerm CcdTerm;

struct CcdTerm {
    CcdOperation operation;
    CcdIndex index;
    double value;
    const CcdTerm *left;
    const CcdTerm *right;
    gboolean uses_settings;
    gint32 size; /* Its terms, with shared ones counted each time */
};

struct CcdExpression {
    const CcdTerm *root;
    const char *text;
    double limit;              /* A result beyond plus or minus this is an overflow */
    gboolean in_nanoseconds;   /* Its times count nanoseconds, and not pixel clocks */
    const CcdExpression *next; /* In the device's list of those that use no setting */
};

/* No count of clocks or lines is larger: twelve hours of the fastest clock, and some to spare. */
#define CCD_MAX_COUNT G_GINT64_CONSTANT(10000000000000)

/* `values` holds the settings; NULL stands for their reset values. Fails on overflow and on
 * division by zero, with the text and its inputs in the error. */
gboolean ccd_expression_evaluate(const CcdExpression *expression, const CcdParameters *parameters,
                                 const gint32 *values, double *result, GError **error);

/* One term of an expression that counts clocks. NAN where it cannot be worked out.
 * `parameters` may be NULL for a term of constants alone. */
double ccd_term_value(const CcdTerm *term, const CcdParameters *parameters, const gint32 *values);

/* Whether they are written alike, whatever their values. */
gboolean ccd_numbers_equal(CcdNumber a, CcdNumber b);

/* The parameter that gives a number its basis: the least certain of its inputs, or CCD_NONE. */
CcdIndex ccd_number_parameter(CcdNumber number, const CcdParameters *parameters);

/* Adds "NAME = VALUE, " for each input that `text` lacks. */
void ccd_number_list_inputs(CcdNumber number, const CcdParameters *parameters, const gint32 *values,
                            GString *text);
