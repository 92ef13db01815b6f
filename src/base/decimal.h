/* Decimal numbers held exactly, so that nothing is rounded before its unit is known. */
#pragma once

#include "base/ticks.h"

/* digits × 10^exponent. The digits have no trailing zero, and zero has the exponent 0. */
typedef struct {
    CcdWide digits;
    int exponent;
} CcdDecimal;

typedef enum {
    CCD_DECIMAL_READ,
    CCD_DECIMAL_NONE,
    CCD_DECIMAL_AMBIGUOUS, /* As "1,000" is: one, or a thousand */
    CCD_DECIMAL_TOO_LONG,
} CcdDecimalVerdict;

/* Reads a number at `*text` and moves past it. It may have a sign, digits grouped in threes, a
 * decimal point or comma, and an exponent. */
CcdDecimalVerdict ccd_decimal_scan(const char **text, CcdDecimal *decimal);

/* The nearest double, which may be infinite. */
double ccd_decimal_to_double(CcdDecimal decimal);

/* FALSE when the number is not whole, or does not fit. */
gboolean ccd_decimal_to_wide(CcdDecimal decimal, CcdWide *value);
gboolean ccd_decimal_to_integer(CcdDecimal decimal, gint64 *value);

/* The fraction in lowest terms; FALSE when that does not fit. The denominator is positive. */
gboolean ccd_seconds_reduce(CcdWide numerator, CcdWide denominator, CcdSeconds *seconds);
