/* Whole numbers that follow the settings, in the form that hardware works them out.
 *
 * A value is a sum of multiples of a few kinds of term. Equal values are the same pointer, and each
 * knows its bounds, so most comparisons between them need no hardware. A truth is 0 or 1. */
#pragma once

#include "device/state.h"

/* Bounds stop here, so that two can be added. */
#define CCD_VALUE_LIMIT ((gint64)1 << 61)

/* A term of one setting with no more values than this is listed, which takes one LUT4 a bit. */
#define CCD_MAX_LISTED_VALUES 16

typedef enum {
    CCD_VALUE_CONSTANT, /* `number` */
    CCD_VALUE_SUM,      /* `number` times the term `a`, plus the value `b` */
    /* Terms, of the values `a` and `b`. */
    CCD_VALUE_SETTING,
    CCD_VALUE_LIST, /* `list` has an entry for each value of the setting */
    CCD_VALUE_PRODUCT,
    CCD_VALUE_QUOTIENT, /* `a` is not negative, and `b` is positive */
    CCD_VALUE_REMAINDER,
    CCD_VALUE_MIN,
    CCD_VALUE_MAX,
    CCD_VALUE_AT_MOST,
    CCD_VALUE_EQUAL,
} CcdValueKind;

#define CCD_MANY_SETTINGS ((CcdIndex)-2)

typedef struct CcdValue CcdValue;
struct CcdValue {
    CcdValueKind kind;
    const CcdValue *a;
    const CcdValue *b;
    gint64 number;
    gint64 list[CCD_MAX_LISTED_VALUES];
    gint64 low; /* While every setting is in its range */
    gint64 high;
    CcdIndex setting; /* The only one that it follows, CCD_NONE or CCD_MANY_SETTINGS */
    guint id;
};

/* Owns the values made with it. */
typedef struct {
    const CcdState *state; /* The setup's parameters and settings */
    GHashTable *known;
    const CcdValue
        *defined;  /* No expression read so far divides by zero; the caller may reset it */
    GError *error; /* Why the first that cannot become hardware cannot */
} CcdValues;

CcdValues ccd_values_start(const CcdState *state);
void ccd_values_clear(CcdValues *values);

const CcdValue *ccd_value_constant(CcdValues *values, gint64 number);
const CcdValue *ccd_value_setting(CcdValues *values, CcdIndex setting);

/* `list` has an entry for each value of the setting, which has few. */
const CcdValue *ccd_value_list(CcdValues *values, CcdIndex setting, const gint64 *list);

/* a + factor * b */
const CcdValue *ccd_value_add(CcdValues *values, const CcdValue *a, gint64 factor,
                              const CcdValue *b);
const CcdValue *ccd_value_plus(CcdValues *values, const CcdValue *a, gint64 number);

/* For the kinds from CCD_VALUE_PRODUCT on. A quotient is rounded down, and `a` may be negative. */
const CcdValue *ccd_value_of(CcdValues *values, CcdValueKind kind, const CcdValue *a,
                             const CcdValue *b);

static inline const CcdValue *ccd_value_times(CcdValues *values, const CcdValue *a,
                                              const CcdValue *b)
{
    return ccd_value_of(values, CCD_VALUE_PRODUCT, a, b);
}

/* Splits a value into two with no negative multiples or constants, whose difference it is. */
void ccd_value_split(CcdValues *values, const CcdValue *value, const CcdValue **added,
                     const CcdValue **taken);

gint64 ccd_value_at(const CcdValue *value, const gint32 *settings);

static inline gboolean ccd_value_is(const CcdValue *value, gint64 number)
{
    return value->kind == CCD_VALUE_CONSTANT && value->number == number;
}

/* fraction.c. Rounded as ccd_state_amount() rounds it; or else 0, with `values->error` set. */
const CcdValue *ccd_value_of_number(CcdValues *values, CcdNumber number);
