#include "formats/quantity.h"

#include "formats/decimal.h"
#include "formats/text_file.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* A unit is worth factor × 10^exponent of the base unit. */
typedef struct {
    const char *spellings; /* With spaces between them */
    int exponent;
    int factor;
} Unit;

static const Unit time_units[] = {
    {"s sec secs second seconds", 0, 1},
    {"ms msec millisecond milliseconds", -3, 1},
    {"us usec microsecond microseconds", -6, 1},
    {"ns nsec nanosecond nanoseconds", -9, 1},
    {"ps psec", -12, 1},
    {"min mins minute minutes", 1, 6},
    {"h hr hour hours", 2, 36},
    {NULL, 0, 0},
};

static const Unit parameter_units[CCD_UNIT_CHOICE + 1][5] = {
    [CCD_UNIT_CLOCKS] = {{"clock clocks clk ck", 0, 1}},
    [CCD_UNIT_LINES] = {{"line lines", 0, 1}},
    [CCD_UNIT_HERTZ] = {{"Hz", 0, 1}, {"kHz k", 3, 1}, {"MHz M", 6, 1}, {"GHz", 9, 1}},
    [CCD_UNIT_DEGREES] = {{"° º deg degree degrees", 0, 1}},
    [CCD_UNIT_NANOSECONDS] = {{"ns", 0, 1}, {"ps", -3, 1}, {"us", 3, 1}, {"ms", 6, 1}},
    [CCD_UNIT_VOLTS] = {{"V volt volts", 0, 1}, {"mV", -3, 1}},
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
static const Unit *find_unit(const Unit *units, const char *text)
{
    static const Unit base = {"", 0, 1};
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

/* Sets an error that quotes the text and gives the cause. */
static gboolean refuse(GError **error, CcdError code, const char *text, const char *cause)
{
    g_autofree char *excerpt = ccd_text_excerpt(text);
    /* Translators: what the user typed, then what is wrong with it. */
    g_set_error(error, CCD_ERROR, (int)code, _("cannot use “%s”: %s"), excerpt, cause);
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
    refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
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

static gboolean read_digits(const char *digits, const char *separators, guint base, guint64 *value)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (; *digits != '\0'; digits++) {
        if (strchr(separators, *digits) == NULL)
            g_string_append_c(joined, *digits);
    }
    return g_ascii_string_to_unsigned(joined->str, base, 0, G_MAXUINT64, value, NULL);
}

static gboolean parse_integer(const char *text, const char *expected, gint64 *value, GError **error)
{
    g_autofree char *plain = plain_copy(text);
    char *digits = plain;
    guint base = take_base(&digits);
    if (base != 0) {
        guint64 bits;
        if (!read_digits(digits, "_ ", base, &bits) || bits > G_MAXINT64)
            return refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
        *value = (gint64)bits;
        return TRUE;
    }
    /* "1E3" could be 1000, or hexadecimal that has lost its mark. */
    if (strpbrk(plain, "eE") != NULL && strpbrk(plain, ".,+-") == NULL)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, expected);

    const char *at = plain;
    CcdDecimal decimal;
    if (!scan_decimal(&at, text, expected, &decimal, error))
        return FALSE;
    if (*at != '\0' || decimal.exponent < 0)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    return ccd_decimal_to_integer(decimal, value) ||
           refuse(error, CCD_ERROR_BAD_VALUE, text, _("it is too large"));
}

gboolean ccd_integer_parse(const char *text, gint64 *value, GError **error)
{
    return parse_integer(text, _("expected a whole number, such as 451, 0x1C3 or 0b101"), value,
                         error);
}

static gboolean parse_measure(const char *text, const Unit *units, const char *expected,
                              double *value, GError **error)
{
    g_autofree char *plain = plain_copy(text);
    const char *at = plain;
    CcdDecimal decimal;
    if (!scan_decimal(&at, text, expected, &decimal, error))
        return FALSE;
    const Unit *unit = find_unit(units, at);
    if (unit == NULL)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    decimal.exponent += unit->exponent;
    double number = ccd_decimal_to_double(decimal);
    if (!isfinite(number) || (number == 0 && decimal.digits != 0))
        return refuse(error, CCD_ERROR_BAD_VALUE, text, _("it is out of range"));
    *value = number;
    return TRUE;
}

gboolean ccd_number_parse(const char *text, double *value, GError **error)
{
    return parse_measure(text, parameter_units[CCD_UNIT_COUNT], _("expected a number"), value,
                         error);
}

static const CcdChoice *find_choice(const CcdChoice *choices, CcdIndex count, const char *text)
{
    g_autofree char *name = g_strstrip(g_strdup(text));
    for (CcdIndex i = 0; i < count; i++) {
        if (g_ascii_strcasecmp(choices[i].name, name) == 0)
            return &choices[i];
    }
    return NULL;
}

static gboolean refuse_choice(const CcdChoice *choices, CcdIndex count, const char *owner,
                              const char *text, GError **error)
{
    g_autofree const char **names = g_new0(const char *, (gsize)count + 1);
    gsize listed = 0;
    for (CcdIndex i = 0; i < count; i++) {
        if (!g_strv_contains(names, choices[i].name))
            names[listed++] = choices[i].name;
    }
    g_autofree char *excerpt = ccd_text_excerpt(text);
    g_autofree char *problem = g_strdup_printf(_("%s has no choice “%s”"), owner, excerpt);
    ccd_error_unknown_name(error, problem, excerpt, names);
    return FALSE;
}

static gboolean parse_level(const char *text, gint64 *level)
{
    g_autofree char *plain = plain_copy(text);
    gboolean high = is_one_of("H high true", plain);
    if (!high && !is_one_of("L low false", plain))
        return FALSE;
    *level = high;
    return TRUE;
}

gboolean ccd_setting_parse(const CcdSetting *setting, const char *text, gint32 *value,
                           GError **error)
{
    const CcdChoice *choice = find_choice(setting->choices, setting->choice_count, text);
    g_autoptr(GError) failure = NULL;
    gint64 number = 0;
    gboolean is_number = !setting->named_only &&
                         (parse_level(text, &number) || ccd_integer_parse(text, &number, &failure));
    /* A number that fits is itself, even if some choice has it for a name. */
    if (choice != NULL && !(is_number && ccd_setting_check(setting, number, NULL))) {
        *value = choice->value;
        return TRUE;
    }
    if (is_number) {
        if (!ccd_setting_check(setting, number, error))
            return FALSE;
        *value = (gint32)number;
        return TRUE;
    }
    if (setting->named_only || (setting->choice_count > 0 && g_ascii_isalpha(*text)))
        return refuse_choice(setting->choices, setting->choice_count, setting->name, text, error);
    if (setting->maximum == 1)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, _("expected 0, 1, L or H"));
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean ccd_parameter_parse(const CcdParameter *parameter, const char *text, double *value,
                             GError **error)
{
    const CcdChoice *choice = find_choice(parameter->choices, parameter->choice_count, text);
    if (choice != NULL) {
        *value = choice->value;
        return TRUE;
    }
    /* Datasheets write ten lines as "10H", which must not pass for hexadecimal. */
    gboolean may_be_lines = parameter->unit == CCD_UNIT_LINES && strpbrk(text, "hH") != NULL;
    gint64 integer;
    if (!may_be_lines && ccd_integer_parse(text, &integer, NULL)) {
        *value = (double)integer;
        return TRUE;
    }
    if (parameter->choice_count > 0)
        return refuse_choice(parameter->choices, parameter->choice_count, parameter->name, text,
                             error);
    g_autofree char *example = ccd_format_parameter(parameter, parameter->value);
    g_autofree char *expected = g_strdup_printf(_("expected a number, such as %s"), example);
    return parse_measure(text, parameter_units[parameter->unit], expected, value, error);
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
    const Unit *unit = find_unit(time_units, at);
    if (unit == NULL || below.digits <= 0)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, expected);
    above.digits *= unit->factor;
    above.exponent += unit->exponent;

    CcdSeconds result;
    gboolean fits = divide_exactly(above, below, &result) || divide_closely(above, below, &result);
    if (!fits && above.exponent < below.exponent)
        return refuse(error, CCD_ERROR_BAD_VALUE, text, _("it is too short to tell from 0"));
    if (!fits || !ccd_seconds_within_timeline(result))
        return refuse(error, CCD_ERROR_LIMIT, text, _("the timeline is limited to 24 hours"));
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
            return refuse(error, CCD_ERROR_BAD_VALUE, text,
                          _("expected FIELD:LINE:CLOCK in whole numbers, such as 2:100:0"));
        if (*counts[i] > CCD_LARGEST_RASTER_COUNT || *counts[i] < -CCD_LARGEST_RASTER_COUNT)
            return refuse(error, CCD_ERROR_LIMIT, text, _("the timeline is limited to 24 hours"));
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
    if (!read_digits(digits, "_ ", base == 2 ? 2 : 16, &result))
        return refuse(error, CCD_ERROR_BAD_VALUE, text,
                      _("expected a word of up to 64 bits in hexadecimal, such as 0x001400000081"));
    *bits = result;
    return TRUE;
}

/* Finds the NAME of NAME=VALUE in a list, and points at the VALUE. */
static CcdIndex find_assigned(const CcdDevice *device, CcdDeviceList list, const char *text,
                              const char **value, GError **error)
{
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        refuse(error, CCD_ERROR_SYNTAX, text, _("expected NAME=VALUE"));
        return CCD_NONE;
    }
    g_autofree char *name = g_strstrip(g_strndup(text, (gsize)(equals - text)));
    *value = equals + 1;
    return ccd_device_find(device, list, name, error);
}

gboolean ccd_assignment_parse(const CcdDevice *device, const char *text, CcdAssignment *assignment,
                              GError **error)
{
    const char *value = NULL;
    CcdIndex index = find_assigned(device, CCD_LIST_SETTINGS, text, &value, error);
    if (index == CCD_NONE ||
        !ccd_setting_parse(&device->settings[index], value, &assignment->value, error))
        return FALSE;
    assignment->setting = index;
    return TRUE;
}

gboolean ccd_parameters_assign(CcdParameters *parameters, const char *text, GError **error)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const char *value = NULL;
    double number = 0;
    CcdIndex index = find_assigned(device, CCD_LIST_PARAMETERS, text, &value, error);
    return index != CCD_NONE &&
           ccd_parameter_parse(&device->parameters[index], value, &number, error) &&
           ccd_parameters_set(parameters, index, number, NULL, error);
}
