/* Values, times and positions as users type them, and as files and people want them back.
 *
 * Parsers never guess, round or clamp. Their errors quote the text and leave the caller to say
 * where it came from. They leave the result alone when they fail. The caller frees returned text.
 */
#pragma once

#include "base/error.h"
#include "base/position.h"

/* 451, 451.0, 0x1C3, 1C3h, 0b101. */
gboolean ccd_integer_parse(const char *text, gint64 *value, GError **error);

/* A plain decimal number, with a decimal point or comma. */
gboolean ccd_number_parse(const char *text, double *value, GError **error);

/* A unit is worth factor × 10^exponent of the base unit. */
typedef struct {
    const char *spellings; /* With spaces between them */
    int exponent;
    int factor;
} CcdUnitSpelling;

/* A number with one of the `units`, which end at NULL spellings, or with none. `expected` is the
 * cause to give for anything else. */
gboolean ccd_measure_parse(const char *text, const CcdUnitSpelling *units, const char *expected,
                           double *value, GError **error);

/* H, high or true is 1, and L, low or false is 0. */
gboolean ccd_logic_level_parse(const char *text, gint64 *level);

/* Sets an error that quotes the text and gives the cause. Returns FALSE. */
gboolean ccd_quantity_refuse(GError **error, CcdError code, const char *text, const char *cause);

/* 1/250, 1/250 s, 4ms, 4,5 ms, 80 µs, 10 min, 0.004. In lowest terms. It may be negative, and must
 * be within the longest timeline. Digits past what 64 bits hold are dropped, far below a tick. */
gboolean ccd_seconds_parse(const char *text, CcdSeconds *seconds, GError **error);

/* A time, or FIELD:LINE:CLOCK. */
gboolean ccd_position_parse(const char *text, CcdPosition *position, GError **error);

/* Always hexadecimal unless marked binary: 0x001400000081, 001400000081h, 001400000081,
 * "00 14 00 00 00 81", 0x0014_0000_0081, 0b1000_0001. The highest digit comes first. */
gboolean ccd_word_parse(const char *text, guint64 *bits, GError **error);

/* For files and entries: ASCII, the same in every locale, and parsed back to the very same value.
 */
char *ccd_number_to_text(double value); /* The shortest that does so */
char *ccd_seconds_to_text(CcdSeconds seconds);
char *ccd_position_to_text(const CcdPosition *position);

/* For people: rounded to `digits` significant figures (never into the whole part), with no trailing
 * zeros and with the locale's decimal sign. */
char *ccd_format_number(double value, int digits);
char *ccd_format_with_unit(double value, int digits, const char *unit);
char *ccd_format_duration(double seconds, int digits); /* "7.93 ms", "34.2 s" */
char *ccd_format_frequency(double hertz, int digits);  /* "29.97 Hz", "18 MHz" */

/* "1/126 s". NULL for times that no camera shows so: 0, and over half a second. */
char *ccd_format_shutter_speed(double seconds);

/* "62 lines + 844 clocks", "1 line", "0 clocks". Neither count is negative. */
char *ccd_format_lines_and_clocks(gint64 lines, gint64 clocks);

/* "2:100:0" */
char *ccd_format_raster_point(CcdRasterPoint point);
