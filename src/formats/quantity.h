/* Values, times and positions as users type them, and as files and people want them back.
 *
 * Parsers never guess, round or clamp. Their errors quote the text and leave the caller to say
 * where it came from. They leave the result alone when they fail. The caller frees returned text.
 */
#pragma once

#include "engine/error.h"
#include "engine/setup.h"

/* 451, 451.0, 0x1C3, 1C3h, 0b101. */
gboolean ccd_integer_parse(const char *text, gint64 *value, GError **error);

/* A plain decimal number, with a decimal point or comma. */
gboolean ccd_number_parse(const char *text, double *value, GError **error);

/* An integer, H, L, true, false or a choice's name. It must fit the setting. */
gboolean ccd_setting_parse(const CcdSetting *setting, const char *text, gint32 *value,
                           GError **error);

/* A number with an optional unit that suits the parameter ("36 MHz"), or a choice's name. Its range
 * is for ccd_parameters_set() to check. */
gboolean ccd_parameter_parse(const CcdParameter *parameter, const char *text, double *value,
                             GError **error);

/* 1/250, 1/250 s, 4ms, 4,5 ms, 80 µs, 10 min, 0.004. In lowest terms. It may be negative, and must
 * be within the longest timeline. Digits past what 64 bits hold are dropped, far below a tick. */
gboolean ccd_seconds_parse(const char *text, CcdSeconds *seconds, GError **error);

/* A time, or FIELD:LINE:CLOCK. */
gboolean ccd_position_parse(const char *text, CcdPosition *position, GError **error);

/* Always hexadecimal unless marked binary: 0x001400000081, 001400000081h, 001400000081,
 * "00 14 00 00 00 81", 0x0014_0000_0081, 0b1000_0001. The highest digit comes first. */
gboolean ccd_word_parse(const char *text, guint64 *bits, GError **error);

/* NAME=VALUE, for a setting; and for a parameter, which is then set. */
gboolean ccd_assignment_parse(const CcdDevice *device, const char *text, CcdAssignment *assignment,
                              GError **error);
gboolean ccd_parameters_assign(CcdParameters *parameters, const char *text, GError **error);

/* For files and entries: ASCII, the same in every locale, and parsed back to the very same value.
 */
char *ccd_number_to_text(double value); /* The shortest that does so */
char *ccd_setting_to_text(const CcdSetting *setting, gint32 value);
char *ccd_parameter_to_text(const CcdParameter *parameter, double value);
char *ccd_seconds_to_text(CcdSeconds seconds);
char *ccd_position_to_text(const CcdPosition *position);

/* The name of the choice with that value, or NULL. */
const char *ccd_choice_name(const CcdChoice *choices, CcdIndex count, double value);

/* For people: rounded to `digits` significant figures (never into the whole part), with no trailing
 * zeros and with the locale's decimal sign. */
char *ccd_format_number(double value, int digits);
char *ccd_format_duration(double seconds, int digits); /* "7.93 ms", "34.2 s" */
char *ccd_format_frequency(double hertz, int digits);  /* "29.97 Hz", "18 MHz" */

/* "1/126 s". NULL for times that no camera shows so: 0, and over half a second. */
char *ccd_format_shutter_speed(double seconds);

/* "62 lines + 844 clocks", "1 line", "0 clocks". Neither count is negative. */
char *ccd_format_lines_and_clocks(gint64 lines, gint64 clocks);

/* "2:100:0" */
char *ccd_format_raster_point(CcdRasterPoint point);

/* "36 MHz", "1144 clocks", or a choice's label. */
char *ccd_format_parameter(const CcdParameter *parameter, double value);
