/* The cells of a table: how a line splits into them, and the numbers, units and dates in them. */
#pragma once

#include "base/ticks.h"

/* digits × 10^exponent, then whatever follows the number, less blanks. */
typedef struct {
    gint64 digits;
    int exponent;
    const char *unit;
} CcdCellNumber;

/* Fills `cells` with pointers into `line`, trimmed and unquoted. Empty ones at the end stay. */
void ccd_cells_split(char *line, char separator, GPtrArray *cells);

/* Whether the first two cells of a line just split could be one number with a decimal comma; and
 * makes them one, with a point, if so. */
gboolean ccd_cells_are_one_number(const GPtrArray *cells);
void ccd_cells_join_number(GPtrArray *cells);

/* Digits may be grouped in threes by blanks or apostrophes, and before `mark` by the other mark. */
gboolean ccd_cell_number(const char *text, char mark, CcdCellNumber *number);
double ccd_cell_value(const CcdCellNumber *number, int unit_exponent);

/* The decimal mark that a number shows, or 0 if it shows none for certain, as 12 and 1,234 do. */
char ccd_cell_decimal_mark(const char *text);

/* The power of ten of "ms", "µs" or "seconds"; and of "mV", "Volt" or "V DC". */
gboolean ccd_cell_time_unit(const char *text, int *exponent);
gboolean ccd_cell_volt_unit(const char *text, int *exponent);

/* ISO 8601, or a time of day alone. */
gboolean ccd_cell_date(const char *text, CcdWide *picoseconds);

/* A number, perhaps in volts; H, L, high, low, true or false; or NAN for x and z. A number with no
 * unit of its own is scaled by `unit_exponent`. */
gboolean ccd_cell_sample(const char *text, char mark, int unit_exponent, double *value);

/* A bus's value as `width` bits, the highest first, with x for what cannot be read. `bits` has room
 * for them and a zero. The width is at most 64. */
void ccd_cell_bits(const char *text, guint radix, guint width, char *bits);
