#include "base/quantity.h"

#include "base/decimal.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const CcdUnitSpelling time_units[] = {
    {"s sec secs second seconds", 0, 1},
    {"ms msec millisecond milliseconds", -3, 1},
    {"us usec microsecond microseconds", -6, 1},
    {"ns nsec nanosecond nanoseconds", -9, 1},
    {"ps psec", -12, 1},
    {"min mins minute minutes", 1, 6},
    {"h hr hour hours", 2, 36},
    {NULL, 0, 0},
};

static gboolean is_one_of(const char *spellings, const char *text)
{
    gsize length = strlen(text);
    while (*spellings != '\0') {
        gsize word = strcspn(spellings, " ");
        if (word == length && g_ascii_strncasecmp(spellings, text, length) == 0)
            return TRUE;
        spellings += word + (spellings[word] == ' ');
    }
    return FALSE;
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

/* No text at all is the base unit. */
static const CcdUnitSpelling *find_unit(const CcdUnitSpelling *units, const char *text)
{
    static const CcdUnitSpelling base = {"", 0, 1};
    text = skip_spaces(text);
    if (*text == '\0')
        return &base;
    for (; units->spellings != NULL; units++) {
        if (is_one_of(units->spellings, text))
            return units;
    }
    return NULL;
}

/* Trims the text, and undoes what typesetting does to numbers that are pasted from a document. */
static char *plain_copy(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *plain = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isspace(character))
            character = ' ';
        else if (character == 0x2212 || character == 0x2013)
            character = '-';
        else if (character == 0x00B5 || character == 0x03BC || character == 0x039C)
            character = 'u';
        else if (character == 0x2019)
            character = '\'';
        g_string_append_unichar(plain, character);
    }
    return g_strstrip(g_string_free(plain, FALSE));
}

gboolean ccd_quantity_refuse(GError **error, CcdError code, const char *text, const char *cause)
{
    g_autofree char *excerpt = ccd_text_excerpt(text);
    /* Translators: what the user typed, then what is wrong with it. */
    ccd_fail(error, code, _("cannot use “%s”: %s"), excerpt, cause);
    return FALSE;
}

/* Scans at `*at`, which is within a plain copy of `text`. */
static gboolean scan_decimal(const char **at, const char *text, const char *expected,
                             CcdDecimal *decimal, GError **error)
{
    CcdDecimalVerdict verdict = ccd_decimal_scan(at, decimal);
    if (verdict == CCD_DECIMAL_READ)
        return TRUE;
    if (verdict == CCD_DECIMAL_AMBIGUOUS)
        expected = _("the comma could mark thousands or decimals; leave it out, or use a point");
    else if (verdict == CCD_DECIMAL_TOO_LONG)
        expected = _("it has too many digits");
    ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    return FALSE;
}

/* Cuts the mark of a base off `*text`, and gives the base, or 0 when it has no mark. */
static guint take_base(char **text)
{
    gsize length = strlen(*text);
    if (length > 1 && g_ascii_tolower((*text)[length - 1]) == 'h') {
        (*text)[length - 1] = '\0';
        return 16;
    }
    if (length < 2 || (*text)[0] != '0' || strchr("xXbB", (*text)[1]) == NULL)
        return 0;
    *text += 2;
    return g_ascii_tolower((*text)[-1]) == 'x' ? 16 : 2;
}

static gboolean read_digits(const char *digits, guint base, guint64 *value)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (; *digits != '\0'; digits++) {
        if (strchr("_ ", *digits) == NULL)
            g_string_append_c(joined, *digits);
    }
    return g_ascii_string_to_unsigned(joined->str, base, 0, G_MAXUINT64, value, NULL);
}

gboolean ccd_integer_parse(const char *text, gint64 *value, GError **error)
{
    const char *expected = _("expected a whole number, such as 451, 0x1C3 or 0b101");
    g_autofree char *plain = plain_copy(text);
    char *digits = plain;
    guint base = take_base(&digits);
    if (base != 0) {
        guint64 bits;
        if (!read_digits(digits, base, &bits) || bits > G_MAXINT64)
            return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
        *value = (gint64)bits;
        return TRUE;
    }
    /* "1E3" could be 1000, or hexadecimal that has lost its mark. */
    if (strpbrk(plain, "eE") != NULL && strpbrk(plain, ".,+-") == NULL)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);

    const char *at = plain;
    CcdDecimal decimal;
    if (!scan_decimal(&at, text, expected, &decimal, error))
        return FALSE;
    if (*at != '\0' || decimal.exponent < 0)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    return ccd_decimal_to_integer(decimal, value) ||
           ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, _("it is too large"));
}

gboolean ccd_measure_parse(const char *text, const CcdUnitSpelling *units, const char *expected,
                           double *value, GError **error)
{
    g_autofree char *plain = plain_copy(text);
    const char *at = plain;
    CcdDecimal decimal;
    if (!scan_decimal(&at, text, expected, &decimal, error))
        return FALSE;
    const CcdUnitSpelling *unit = find_unit(units, at);
    if (unit == NULL)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    decimal.exponent += unit->exponent;
    double number = ccd_decimal_to_double(decimal);
    if (!isfinite(number) || (number == 0 && decimal.digits != 0))
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, _("it is out of range"));
    *value = number;
    return TRUE;
}

gboolean ccd_number_parse(const char *text, double *value, GError **error)
{
    return ccd_measure_parse(text, &(const CcdUnitSpelling){0}, _("expected a number"), value,
                             error);
}

gboolean ccd_logic_level_parse(const char *text, gint64 *level)
{
    g_autofree char *plain = plain_copy(text);
    gboolean high = is_one_of("H high true", plain);
    if (!high && !is_one_of("L low false", plain))
        return FALSE;
    *level = high;
    return TRUE;
}

static gboolean divide_exactly(CcdDecimal above, CcdDecimal below, CcdSeconds *seconds)
{
    int shift = above.exponent - below.exponent;
    CcdWide numerator;
    CcdWide denominator;
    if (!ccd_decimal_to_wide((CcdDecimal){above.digits, MAX(shift, 0)}, &numerator) ||
        !ccd_decimal_to_wide((CcdDecimal){below.digits, MAX(-shift, 0)}, &denominator))
        return FALSE;
    return ccd_seconds_reduce(numerator, denominator, seconds);
}

/* For the long fractions that scripts print. The error is under 10⁻¹⁴ s, far less than a tick. */
static gboolean divide_closely(CcdDecimal above, CcdDecimal below, CcdSeconds *seconds)
{
    long double value = (long double)above.digits / (long double)below.digits *
                        powl(10, above.exponent - below.exponent);
    for (gint64 scale = G_GINT64_CONSTANT(1000000000000000000); scale > 0; scale /= 10) {
        long double scaled = roundl(value * (long double)scale);
        if (fabsl(scaled) < 9e18L)
            return scaled != 0 && ccd_seconds_reduce((gint64)scaled, scale, seconds);
    }
    return FALSE;
}

gboolean ccd_seconds_parse(const char *text, CcdSeconds *seconds, GError **error)
{
    const char *expected = _("expected a time, such as 4 ms, 1/250 s or 0.004");
    g_autofree char *plain = plain_copy(text);
    const char *at = plain;
    CcdDecimal above;
    CcdDecimal below = {1, 0};
    if (!scan_decimal(&at, text, expected, &above, error))
        return FALSE;
    if (*skip_spaces(at) == '/') {
        at = skip_spaces(skip_spaces(at) + 1);
        if (!scan_decimal(&at, text, expected, &below, error))
            return FALSE;
    }
    const CcdUnitSpelling *unit = find_unit(time_units, at);
    if (unit == NULL || below.digits <= 0)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    above.digits *= unit->factor;
    above.exponent += unit->exponent;

    CcdSeconds result;
    gboolean fits = divide_exactly(above, below, &result) || divide_closely(above, below, &result);
    if (!fits && above.exponent < below.exponent)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text,
                                   _("it is too short to tell from 0"));
    if (!fits || !ccd_seconds_within_timeline(result))
        return ccd_quantity_refuse(error, CCD_ERROR_LIMIT, text,
                                   _("the timeline is limited to 24 hours"));
    *seconds = result;
    return TRUE;
}

gboolean ccd_position_parse(const char *text, CcdPosition *position, GError **error)
{
    CcdPosition result = {0};
    if (strchr(text, ':') == NULL) {
        result.kind = CCD_POSITION_TIME;
        if (!ccd_seconds_parse(text, &result.seconds, error))
            return FALSE;
        *position = result;
        return TRUE;
    }
    gint64 *counts[] = {&result.point.field, &result.point.line, &result.point.clock};
    g_auto(GStrv) parts = g_strsplit(text, ":", G_N_ELEMENTS(counts));
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        if (parts[i] == NULL || !ccd_integer_parse(parts[i], counts[i], NULL))
            return ccd_quantity_refuse(
                error, CCD_ERROR_BAD_VALUE, text,
                _("expected FIELD:LINE:CLOCK in whole numbers, such as 2:100:0"));
        if (*counts[i] > CCD_MAX_RASTER_COUNT || *counts[i] < -CCD_MAX_RASTER_COUNT)
            return ccd_quantity_refuse(error, CCD_ERROR_LIMIT, text,
                                       _("the timeline is limited to 24 hours"));
    }
    *position = result;
    return TRUE;
}

gboolean ccd_word_parse(const char *text, guint64 *bits, GError **error)
{
    g_autofree char *plain = plain_copy(text);
    char *digits = plain;
    guint base = take_base(&digits);
    guint64 result;
    if (!read_digits(digits, base == 2 ? 2 : 16, &result))
        return ccd_quantity_refuse(
            error, CCD_ERROR_BAD_VALUE, text,
            _("expected a word of up to 64 bits in hexadecimal, such as 0x001400000081"));
    *bits = result;
    return TRUE;
}
