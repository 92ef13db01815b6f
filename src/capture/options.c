#include "capture/options.h"

#include "capture/readers/csv_cell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define GIVEN_MARGIN_V 0.05

static gboolean scan_typed(const char *text, CcdCellNumber *number)
{
    const char mark = ccd_cell_decimal_mark(text);

    if (mark == '\0' && strchr(text, ',') != NULL)
        return FALSE;
    return ccd_cell_number(text, mark == ',' ? ',' : '.', number);
}

gboolean ccd_sample_rate_parse(const char *text, double *hertz)
{
    static const char *const units[] = {"", "hz", "s/s", "sa/s", "sps", NULL};
    static const char prefixes[] = "kmg";
    CcdCellNumber number;

    if (!scan_typed(text, &number))
        return FALSE;

    g_autofree char *unit = g_ascii_strdown(number.unit, -1);
    const char *const prefix = *unit != '\0' ? strchr(prefixes, *unit) : NULL;
    const double rate = ccd_cell_value(&number, prefix ? 3 * (int)(prefix - prefixes + 1) : 0);
    if (!g_strv_contains(units, unit + (prefix != NULL)) || rate < 1e-3 || rate > 1e12)
        return FALSE;
    *hertz = rate;
    return TRUE;
}

static gboolean set_mark(char *mark, const char *text, const char *allowed)
{
    static const struct {
        const char *name;
        const char *mark;
    } names[] = {{"comma", ","}, {"semicolon", ";"}, {"tab", "\t"}, {"\\t", "\t"},
                 {"space", " "}, {"point", "."},     {"dot", "."}};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_ascii_strcasecmp(text, names[i].name) == 0)
            text = names[i].mark;
    }
    if (strlen(text) != 1 || strchr(allowed, *text) == NULL)
        return FALSE;
    *mark = *text;
    return TRUE;
}

static gboolean set_time_unit(CcdCaptureOptions *options, const char *text)
{
    CcdCellNumber number;
    int exponent = 0;

    if (!scan_typed(text, &number))
        number = (CcdCellNumber){.digits = 1, .unit = text};
    if (*text == '\0' || (*number.unit != '\0' && !ccd_cell_time_unit(number.unit, &exponent)))
        return FALSE;

    const double unit = ccd_cell_value(&number, exponent);
    if (unit < 0.99e-15 || unit > 3600)
        return FALSE;
    options->time_unit_s = unit;
    return TRUE;
}

static void clear_channel_thresholds(gpointer data)
{
    g_free(((CcdChannelThresholds *)data)->channel);
}

static gboolean add_thresholds(CcdCaptureOptions *options, const char *text)
{
    const char *const equals = strrchr(text, '=');
    g_auto(GStrv) parts = g_strsplit(equals != NULL ? equals + 1 : text, ":", 3);
    CcdThresholds found = {(int)g_strv_length(parts), {0}, {GIVEN_MARGIN_V, GIVEN_MARGIN_V}};

    if (found.count < 1 || found.count > 2)
        return FALSE;
    for (int i = 0; i < found.count; i++) {
        CcdCellNumber number;
        int exponent = 0;
        if (!scan_typed(g_strstrip(parts[i]), &number) ||
            (*number.unit != '\0' && !ccd_cell_volt_unit(number.unit, &exponent)))
            return FALSE;
        found.volts[i] = ccd_cell_value(&number, exponent);
        if (!isfinite(found.volts[i]) || (i > 0 && found.volts[1] <= found.volts[0]))
            return FALSE;
    }
    if (options->thresholds == NULL) {
        options->thresholds = g_array_new(FALSE, FALSE, sizeof(CcdChannelThresholds));
        g_array_set_clear_func(options->thresholds, clear_channel_thresholds);
    }

    const CcdChannelThresholds entry = {
        equals != NULL ? g_strndup(text, (gsize)(equals - text)) : NULL, found};
    g_array_append_val(options->thresholds, entry);
    return TRUE;
}

static gboolean refuse(const char *name, const char *text, const char *advice, GError **error)
{
    g_autofree char *excerpt = ccd_text_excerpt(text);

    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("--%s cannot be “%s”. %s"), name, excerpt,
                    advice);
}

gboolean ccd_capture_options_set(CcdCaptureOptions *options, const char *name, const char *text,
                                 GError **error)
{
    if (g_str_equal(name, "separator"))
        return set_mark(&options->separator, text, ",;\t |:!#$%&*/=@^~") ||
               refuse(name, text, _("Give one mark, or comma, semicolon, tab or space."), error);
    if (g_str_equal(name, "decimal"))
        return set_mark(&options->decimal_mark, text, ".,") ||
               refuse(name, text, _("Give point or comma."), error);
    if (g_str_equal(name, "time-unit"))
        return set_time_unit(options, text) ||
               refuse(name, text, _("Give a unit such as s, us or 10ns."), error);
    if (g_str_equal(name, "sample-rate"))
        return ccd_sample_rate_parse(text, &options->sample_rate_hz) ||
               refuse(name, text, _("Give a rate such as 24MHz."), error);
    g_assert(g_str_equal(name, "threshold"));
    return add_thresholds(options, text) ||
           refuse(name, text,
                  _("Give volts, such as 1.4; for three levels, -4:7; for one channel, CH1=1.4."),
                  error);
}

void ccd_capture_options_clear(CcdCaptureOptions *options)
{
    g_clear_pointer(&options->thresholds, g_array_unref);
}
