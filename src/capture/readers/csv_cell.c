#include "capture/readers/csv_cell.h"

#include <math.h>
#include <string.h>

#define MAX_DIGITS_VALUE ((G_MAXINT64 - 9) / 10)
#define MAX_EXPONENT 999 /* Beyond any double */
#define PICOSECONDS G_GINT64_CONSTANT(1000000000000)

/* The length of the blank at `at`, which may be a no-break or thin space; or 0. */
static inline int blank_at(const char *at)
{
    if ((guchar)*at < 0x80)
        return *at == ' ';
    if (g_str_has_prefix(at, "\u202F") || g_str_has_prefix(at, "\u2009"))
        return 3;
    return g_str_has_prefix(at, "\u00A0") ? 2 : *at == '\xA0';
}

static inline char *skip_padding(char *at, char separator)
{
    while (blank_at(at) > 0 || (*at == '\t' && separator != '\t'))
        at += MAX(blank_at(at), 1);
    return at;
}

static inline char *trim_end(const char *start, char *end)
{
    for (;;) {
        if (end > start && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        else if (end - start >= 2 && end[-1] == '\xA0' && end[-2] == '\xC2')
            end -= 2;
        else
            return end;
    }
}

void ccd_cells_split(char *line, char separator, GPtrArray *cells)
{
    g_ptr_array_set_size(cells, 0);
    for (char *at = line;; at++) {
        at = skip_padding(at, separator);

        char *const start = at;
        char *to = at;
        gboolean quoted = *at == '"';
        for (at += quoted; *at != '\0' && (quoted || *at != separator); at++) {
            if (quoted && *at == '"' && at[1] != '"') {
                quoted = FALSE;
                continue;
            }
            at += quoted && *at == '"';
            *to++ = *at;
        }

        const gboolean is_last = *at == '\0';
        *trim_end(start, to) = '\0';
        g_ptr_array_add(cells, skip_padding(start, separator));
        if (is_last)
            return;
    }
}

static inline gboolean is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static int count_digits(const char *at)
{
    return (int)strspn(at, "0123456789");
}

gboolean ccd_cells_are_one_number(const GPtrArray *cells)
{
    if (cells->len < 2)
        return FALSE;

    const char *const whole = cells->pdata[0];
    const char *const digits = whole + (*whole == '-');
    const char *const fraction = cells->pdata[1];
    return is_digit(*digits) && fraction == digits + count_digits(digits) + 1 &&
           is_digit(*fraction) && fraction[strspn(fraction, "0123456789eE+-")] == '\0';
}

void ccd_cells_join_number(GPtrArray *cells)
{
    if (ccd_cells_are_one_number(cells))
        ((char *)g_ptr_array_remove_index(cells, 1))[-1] = '.';
}

/* The length of the mark between two groups of digits at `at`; or 0. */
static inline int group_mark_at(const char *at, char other_mark, gboolean in_fraction)
{
    const int length = *at == '\'' || (*at == other_mark && !in_fraction) ? 1 : blank_at(at);
    const int digits = length > 0 ? count_digits(at + length) : 0;

    return digits == 3 || (in_fraction && digits > 0 && digits < 3) ? length : 0;
}

static inline const char *scan_digits(const char *at, char mark, gboolean in_fraction,
                                      CcdCellNumber *number)
{
    const char other_mark = mark == ',' ? '.' : ',';

    while (is_digit(*at)) {
        const char *const group = at;
        for (; is_digit(*at); at++) {
            const gboolean fits = number->digits <= MAX_DIGITS_VALUE;
            if (fits)
                number->digits = number->digits * 10 + (*at - '0');
            number->exponent += !fits - in_fraction;
        }
        if (*at != '\0' && (in_fraction ? at - group == 3 : at - group <= 3 && number->digits > 0))
            at += group_mark_at(at, other_mark, in_fraction);
    }
    return at;
}

gboolean ccd_cell_number(const char *text, char mark, CcdCellNumber *number)
{
    const gboolean typeset_minus = *text == '\xE2' && g_str_has_prefix(text, "\u2212");
    const gboolean negative = *text == '-' || typeset_minus;
    const char *at = text + (typeset_minus ? 3 : negative || *text == '+');

    *number = (CcdCellNumber){0};
    if (!is_digit(at[*at == mark]))
        return FALSE;
    at = scan_digits(at, mark, FALSE, number);
    if (*at == mark)
        at = scan_digits(at + 1, mark, TRUE, number);
    if ((*at == 'e' || *at == 'E') && is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        const int sign = at[1] == '-' ? -1 : 1;
        int exponent = 0;
        for (at += is_digit(at[1]) ? 1 : 2; is_digit(*at); at++)
            exponent = MIN(exponent * 10 + (*at - '0'), MAX_EXPONENT);
        number->exponent += sign * exponent;
    }
    while (blank_at(at) > 0)
        at += blank_at(at);
    number->digits = negative ? -number->digits : number->digits;
    number->unit = at;
    return TRUE;
}

double ccd_cell_value(const CcdCellNumber *number, int unit_exponent)
{
    static const double powers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const int exponent = number->exponent + unit_exponent;
    const int size = MIN(ABS(exponent), DBL_MAX_10_EXP);
    const double power = size < (int)G_N_ELEMENTS(powers) ? powers[size] : pow(10, size);

    return exponent < 0 ? (double)number->digits / power : (double)number->digits * power;
}

char ccd_cell_decimal_mark(const char *text)
{
    CcdCellNumber point;
    CcdCellNumber comma;
    const char *const by_point = ccd_cell_number(text, '.', &point) ? point.unit : text;
    const char *const by_comma = ccd_cell_number(text, ',', &comma) ? comma.unit : text;

    if (by_point == by_comma)
        return '\0';
    return by_point > by_comma ? '.' : ',';
}

/* `names` are the unit's own; any of them may follow a prefix. */
static gboolean scan_unit(const char *text, const char *const *names, int *exponent)
{
    static const struct {
        const char *text;
        int exponent;
    } prefixes[] = {{"", 0},       {"m", -3},    {"u", -6},     {"n", -9},     {"p", -12},
                    {"f", -15},    {"µ", -6},    {"μ", -6},     {"\xB5", -6},  {"milli", -3},
                    {"micro", -6}, {"nano", -9}, {"pico", -12}, {"femto", -15}};

    for (gsize i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        const gsize length = strlen(prefixes[i].text);
        if (g_ascii_strncasecmp(text, prefixes[i].text, length) != 0)
            continue;
        for (const char *const *name = names; *name != NULL; name++) {
            if (g_ascii_strcasecmp(text + length, *name) == 0) {
                *exponent = prefixes[i].exponent;
                return TRUE;
            }
        }
    }
    return FALSE;
}

gboolean ccd_cell_time_unit(const char *text, int *exponent)
{
    static const char *const names[] = {"s", "sec", "secs", "second", "seconds", NULL};
    return scan_unit(text, names, exponent);
}

gboolean ccd_cell_volt_unit(const char *text, int *exponent)
{
    static const char *const names[] = {"V", "Volt", "Volts", "V DC", NULL};
    return scan_unit(text, names, exponent);
}

/* Exactly `count` digits, then one of `marks` unless that is NULL. */
static gboolean take_field(const char **at, int count, const char *marks, int *value)
{
    if (count_digits(*at) < count)
        return FALSE;
    for (*value = 0; count > 0; count--)
        *value = *value * 10 + *(*at)++ - '0';
    return marks == NULL || (**at != '\0' && strchr(marks, *(*at)++) != NULL);
}

static gboolean take_day(const char **at, gint64 *seconds)
{
    int year = 0;
    int month = 0;
    int day = 0;
    GDate date;

    if (!take_field(at, 4, "-/", &year) || !take_field(at, 2, "-/", &month) ||
        !take_field(at, 2, "T ", &day) ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return FALSE;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    *seconds = (gint64)g_date_get_julian(&date) * 86400;
    return TRUE;
}

static gboolean take_zone(const char *at, gint64 *seconds)
{
    int hours = 0;
    int minutes = 0;

    at += *at == ' ';
    if (*at != '+' && *at != '-')
        return *at == '\0' || g_str_equal(at, "Z") || g_str_equal(at, "UTC");

    const gint64 sign = *at++ == '-' ? -1 : 1;
    if (!take_field(&at, 2, NULL, &hours))
        return FALSE;
    at += *at == ':';
    take_field(&at, 2, NULL, &minutes);
    *seconds -= sign * (hours * 60 + minutes) * 60;
    return *at == '\0';
}

gboolean ccd_cell_date(const char *text, CcdWide *picoseconds)
{
    gint64 seconds = 0;
    gint64 fraction = 0;
    int parts[3];

    if ((count_digits(text) == 4 && !take_day(&text, &seconds)) ||
        !take_field(&text, 2, ":", &parts[0]) || !take_field(&text, 2, ":", &parts[1]) ||
        !take_field(&text, 2, NULL, &parts[2]))
        return FALSE;
    seconds += (parts[0] * 60 + parts[1]) * 60 + parts[2];
    if (*text == '.' || *text == ',') {
        text++;
        for (gint64 weight = PICOSECONDS / 10; is_digit(*text); weight /= 10)
            fraction += (*text++ - '0') * weight;
    }
    if (!take_zone(text, &seconds))
        return FALSE;
    *picoseconds = (CcdWide)seconds * PICOSECONDS + fraction;
    return TRUE;
}

gboolean ccd_cell_sample(const char *text, char mark, int unit_exponent, double *value)
{
    static const struct {
        const char *word;
        double value;
    } words[] = {{"H", 1},      {"L", 0},   {"high", 1}, {"low", 0},   {"true", 1},
                 {"false", 0},  {"x", NAN}, {"z", NAN},  {"nan", NAN}, {"inf", NAN},
                 {"-inf", NAN}, {"∞", NAN}, {"-∞", NAN}};
    CcdCellNumber number;

    if (ccd_cell_number(text, mark, &number)) {
        if (*number.unit != '\0' && !ccd_cell_volt_unit(number.unit, &unit_exponent))
            return FALSE;
        *value = ccd_cell_value(&number, unit_exponent);
        return TRUE;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(text, words[i].word) == 0) {
            *value = words[i].value;
            return TRUE;
        }
    }
    return FALSE;
}

void ccd_cell_bits(const char *text, guint radix, guint width, char *bits)
{
    const guint digit_bits = (guint)g_bit_storage(radix - 1);
    const gboolean negative = *text == '-';
    guint64 value = 0;
    guint64 unknown = 0;

    text += negative;
    text += radix == 16 && g_ascii_strncasecmp(text, "0x", 2) == 0 && strlen(text) > (width + 3) / 4
                ? 2
                : 0;
    for (; *text != '\0' && unknown != G_MAXUINT64; text++) {
        const int digit = g_ascii_xdigit_value(*text);
        const gboolean is_known = digit >= 0 && (guint)digit < radix;
        value = value * radix + (is_known ? (guint)digit : 0);
        unknown = unknown << digit_bits | (is_known ? 0 : radix - 1);
        if (!is_known && (radix == 10 || strchr("xXzZuU", *text) == NULL))
            unknown = G_MAXUINT64;
    }
    value = negative ? -value : value;
    for (guint i = 0; i < width; i++)
        bits[width - 1 - i] = "01xx"[(value >> i & 1) + 2 * (unknown >> i & 1)];
    bits[width] = '\0';
}
