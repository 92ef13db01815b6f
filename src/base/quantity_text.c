/* The writing half of quantity.h. */
#include "base/decimal.h"
#include "base/quantity.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define PICOSECONDS G_GINT64_CONSTANT(1000000000000)

char *ccd_number_to_text(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(text, sizeof text, formats[i], value == 0 ? 0 : value);
        if (g_ascii_strtod(text, NULL) == value)
            break;
    }
    return g_strdup(text);
}

static char *picoseconds_to_text(gint64 picoseconds)
{
    static const char *const units[] = {"s", "ms", "us", "ns"};
    gint64 size = ABS(picoseconds);
    gint64 scale = PICOSECONDS;
    gsize unit = 0;
    for (; size != 0 && size < scale && unit + 1 < G_N_ELEMENTS(units); unit++)
        scale /= 1000;

    GString *text = g_string_new(picoseconds < 0 ? "-" : "");
    g_string_append_printf(text, "%" G_GINT64_FORMAT, size / scale);
    if (size % scale != 0)
        g_string_append_c(text, '.');
    for (gint64 rest = size % scale; rest != 0; rest = rest * 10 % scale)
        g_string_append_c(text, (char)('0' + rest * 10 / scale));
    g_string_append_printf(text, " %s", units[unit]);
    return g_string_free(text, FALSE);
}

char *ccd_seconds_to_text(CcdSeconds seconds)
{
    ccd_seconds_reduce(seconds.numerator, seconds.denominator, &seconds);
    if (PICOSECONDS % seconds.denominator == 0 && ccd_seconds_within_timeline(seconds))
        return picoseconds_to_text(seconds.numerator * (PICOSECONDS / seconds.denominator));
    return g_strdup_printf("%" G_GINT64_FORMAT "/%" G_GINT64_FORMAT " s", seconds.numerator,
                           seconds.denominator);
}

char *ccd_position_to_text(const CcdPosition *position)
{
    return position->kind == CCD_POSITION_TIME ? ccd_seconds_to_text(position->seconds)
                                               : ccd_format_raster_point(position->point);
}

char *ccd_format_raster_point(CcdRasterPoint point)
{
    return g_strdup_printf("%" G_GINT64_FORMAT ":%" G_GINT64_FORMAT ":%" G_GINT64_FORMAT,
                           point.field, point.line, point.clock);
}

static int decimals_for(double value, int digits)
{
    if (value == 0 || !isfinite(value))
        return 0;
    return CLAMP(digits - 1 - (int)floor(log10(fabs(value))), 0, 2 * DBL_DIG);
}

char *ccd_format_number(double value, int digits)
{
    int decimals = decimals_for(value, digits);
    char *text = g_strdup_printf("%.*f", decimals, value == 0 ? 0 : value);
    if (decimals > 0) {
        char *end = text + strlen(text);
        while (end[-1] == '0')
            end--;
        while (!g_ascii_isdigit(end[-1]))
            end--;
        *end = '\0';
    }
    return text;
}

char *ccd_format_with_unit(double value, int digits, const char *unit)
{
    g_autofree char *number = ccd_format_number(value, digits);
    gboolean spaced = *unit != '\0' && !g_str_equal(unit, "°");
    return g_strconcat(number, spaced ? " " : "", unit, NULL);
}

/* `units` rise by thousands, and `value` is in the first. */
static char *with_prefix(double value, int digits, const char *const *units)
{
    /* What would round to 1000 belongs to the next unit. */
    double threshold = 1000 - 0.5 * pow(10, -decimals_for(999, digits));
    for (; units[1] != NULL && fabs(value) >= threshold; units++)
        value = copysign(MAX(fabs(value) / 1000, 1), value);
    return ccd_format_with_unit(value, digits, *units);
}

char *ccd_format_duration(double seconds, int digits)
{
    static const char *const units[] = {"ps", "ns", "µs", "ms", "s", NULL};
    return seconds == 0 ? ccd_format_with_unit(0, digits, "s")
                        : with_prefix(seconds * 1e12, digits, units);
}

char *ccd_format_frequency(double hertz, int digits)
{
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", NULL};
    return with_prefix(hertz, digits, units);
}

char *ccd_format_shutter_speed(double seconds)
{
    if (!(seconds > 0 && seconds <= 0.5))
        return NULL;
    g_autofree char *divisor = ccd_format_number(1 / seconds, 2);
    return g_strdup_printf("1/%s s", divisor);
}

char *ccd_format_lines_and_clocks(gint64 lines, gint64 clocks)
{
    g_autofree char *line_text = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%lld line", "%lld lines", (gulong)lines), (long long)lines);
    g_autofree char *clock_text =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%lld clock", "%lld clocks", (gulong)clocks),
                        (long long)clocks);
    if (lines == 0)
        return g_steal_pointer(&clock_text);
    if (clocks == 0)
        return g_steal_pointer(&line_text);
    return g_strconcat(line_text, " + ", clock_text, NULL);
}
