#include "base/decimal.h"

#include <string.h>

#define MAX_DIGITS 34
#define MAX_EXPONENT 99999
#define GROUP_DIGITS 3

static gboolean is_decimal_sign(char character)
{
    return character == '.' || character == ',';
}

/* Past the digits and the separators between them. */
static const char *find_end(const char *start)
{
    const char *at = start;
    while (g_ascii_isdigit(*at) ||
           (*at != '\0' && strchr(".,_' ", *at) != NULL && g_ascii_isdigit(at[1])))
        at++;
    return at;
}

/* The last separator, if it can be a decimal sign and is the only one of its kind; else `end`. */
static const char *find_decimal_sign(const char *start, const char *end)
{
    const char *last = end;
    for (const char *at = start; at < end; at++) {
        if (!g_ascii_isdigit(*at))
            last = at;
    }
    gboolean found =
        last < end && is_decimal_sign(*last) && memchr(start, *last, (gsize)(last - start)) == NULL;
    return found ? last : end;
}

/* Whether the digits are plain, or in threes with one kind of separator. */
static gboolean is_well_grouped(const char *start, const char *end)
{
    const char *first = start;
    while (first < end && g_ascii_isdigit(*first))
        first++;
    if (first == end)
        return TRUE;
    if (first == start || first - start > GROUP_DIGITS || *start == '0' ||
        (end - first) % (GROUP_DIGITS + 1) != 0)
        return FALSE;
    for (const char *at = first; at < end; at++) {
        if ((at - first) % (GROUP_DIGITS + 1) == 0 ? *at != *first : !g_ascii_isdigit(*at))
            return FALSE;
    }
    return TRUE;
}

static gboolean gather_digits(const char *start, const char *sign, const char *end,
                              CcdDecimal *decimal)
{
    int count = 0;
    int held_zeros = 0;
    for (const char *at = start; at < end; at++) {
        if (!g_ascii_isdigit(*at))
            continue;
        decimal->exponent -= at > sign;
        if (*at == '0') {
            held_zeros += count > 0;
            continue;
        }
        count += held_zeros + 1;
        if (count > MAX_DIGITS)
            return FALSE;
        for (; held_zeros > 0; held_zeros--)
            decimal->digits *= 10;
        decimal->digits = decimal->digits * 10 + (*at - '0');
    }
    decimal->exponent += held_zeros;
    return TRUE;
}

static int scan_exponent(const char **text)
{
    const char *at = *text;
    if (g_ascii_tolower(*at) != 'e')
        return 0;
    gboolean negative = at[1] == '-';
    at += negative || at[1] == '+' ? 2 : 1;
    int exponent = 0;
    for (; g_ascii_isdigit(*at); *text = ++at)
        exponent = MIN(exponent * 10 + (*at - '0'), MAX_EXPONENT);
    return negative ? -exponent : exponent;
}

CcdDecimalVerdict ccd_decimal_scan(const char **text, CcdDecimal *decimal)
{
    gboolean negative = **text == '-';
    const char *start = *text + (negative || **text == '+');
    const char *end = find_end(start);
    const char *sign = find_decimal_sign(start, end);
    if (end == start || !is_well_grouped(start, sign))
        return CCD_DECIMAL_NONE;
    if (sign < end && *sign == ',' && is_well_grouped(start, end))
        return CCD_DECIMAL_AMBIGUOUS;

    CcdDecimal read = {0};
    if (!gather_digits(start, sign, end, &read))
        return CCD_DECIMAL_TOO_LONG;
    if (sign == end && *end == '.')
        end++;
    read.exponent += scan_exponent(&end);
    decimal->digits = negative ? -read.digits : read.digits;
    decimal->exponent = read.digits == 0 ? 0 : read.exponent;
    *text = end;
    return CCD_DECIMAL_READ;
}

double ccd_decimal_to_double(CcdDecimal decimal)
{
    const gint64 half = G_GINT64_CONSTANT(1000000000000000000);
    CcdWide size = ABS(decimal.digits);
    char text[64];
    g_snprintf(text, sizeof text, "%s%" G_GINT64_FORMAT "%018" G_GINT64_FORMAT "e%d",
               decimal.digits < 0 ? "-" : "", (gint64)(size / half), (gint64)(size % half),
               decimal.exponent);
    return g_ascii_strtod(text, NULL);
}

gboolean ccd_decimal_to_wide(CcdDecimal decimal, CcdWide *value)
{
    const CcdWide largest = (CcdWide)1 << 120;
    if (decimal.exponent < 0)
        return FALSE;
    CcdWide result = decimal.digits;
    for (int i = 0; i < decimal.exponent; i++) {
        result *= 10;
        if (ABS(result) > largest)
            return FALSE;
    }
    *value = result;
    return TRUE;
}

gboolean ccd_decimal_to_integer(CcdDecimal decimal, gint64 *value)
{
    CcdWide wide;
    if (!ccd_decimal_to_wide(decimal, &wide) || wide < G_MININT64 || wide > G_MAXINT64)
        return FALSE;
    *value = (gint64)wide;
    return TRUE;
}

gboolean ccd_seconds_reduce(CcdWide numerator, CcdWide denominator, CcdSeconds *seconds)
{
    g_assert(denominator > 0);
    CcdWide common = denominator;
    for (CcdWide rest = ABS(numerator); rest != 0;) {
        CcdWide next = common % rest;
        common = rest;
        rest = next;
    }
    if (ABS(numerator) / common > G_MAXINT64 || denominator / common > G_MAXINT64)
        return FALSE;
    *seconds = (CcdSeconds){(gint64)(numerator / common), (gint64)(denominator / common)};
    return TRUE;
}
