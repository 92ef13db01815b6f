#include "device/value_text.h"

#include "base/decimal.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const CcdUnitSpelling parameter_units[CCD_UNIT_CHOICE + 1][5] = {
    [CCD_UNIT_CLOCKS] = {{"clock clocks clk ck", 0, 1}},
    [CCD_UNIT_LINES] = {{"line lines", 0, 1}},
    [CCD_UNIT_HERTZ] = {{"Hz", 0, 1}, {"kHz k", 3, 1}, {"MHz M", 6, 1}, {"GHz", 9, 1}},
    [CCD_UNIT_DEGREES] = {{"° º deg degree degrees", 0, 1}},
    [CCD_UNIT_NANOSECONDS] = {{"ns", 0, 1}, {"ps", -3, 1}, {"us", 3, 1}, {"ms", 6, 1}},
    [CCD_UNIT_VOLTS] = {{"V volt volts", 0, 1}, {"mV", -3, 1}},
    [CCD_UNIT_OHMS] = {{"\u03A9 \u2126 ohm ohms R", 0, 1}, {"k\u03A9 k\u2126 kohm k", 3, 1}},
};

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
    return ccd_error_unknown_name(error, excerpt, names, _("%s has no choice “%s”"), owner,
                                  excerpt);
}

/* Among choices named 1, 2 and 4, a typed 0 is a mistake and not the first of them. */
static gboolean has_numeric_name(const CcdSetting *setting)
{
    gint64 number;

    for (CcdIndex i = 0; i < setting->choice_count; i++) {
        if (ccd_integer_parse(setting->choices[i].name, &number, NULL))
            return TRUE;
    }
    return FALSE;
}

static gboolean parse_time(const CcdSetting *setting, const char *text, gint32 *value,
                           GError **error)
{
    CcdSeconds time;

    if (!ccd_seconds_parse(text, &time, error))
        return FALSE;

    const gint64 steps = llroundl((long double)time.numerator * setting->step.denominator /
                                  ((long double)time.denominator * setting->step.numerator));
    if (!ccd_setting_check(setting, steps, error))
        return FALSE;
    *value = (gint32)steps;
    return TRUE;
}

gboolean ccd_setting_parse(const CcdSetting *setting, const char *text, gint32 *value,
                           GError **error)
{
    if (setting->unit == CCD_SETTING_TIME)
        return parse_time(setting, text, value, error);

    const CcdChoice *choice = find_choice(setting->choices, setting->choice_count, text);
    g_autoptr(GError) failure = NULL;
    gint64 number = 0;
    const gboolean is_number = (!setting->named_only && ccd_logic_level_parse(text, &number)) ||
                               ccd_integer_parse(text, &number, &failure);
    const gboolean fits = is_number && ccd_setting_check(setting, number, NULL);
    /* Where a choice has a number for its name, the way that the setting is written wins. */
    if (choice != NULL && (setting->named_only || !fits)) {
        *value = choice->value;
        return TRUE;
    }
    if (setting->named_only ? fits && !has_numeric_name(setting) : is_number) {
        if (!ccd_setting_check(setting, number, error))
            return FALSE;
        *value = (gint32)number;
        return TRUE;
    }
    if (setting->named_only || (setting->choice_count > 0 && g_ascii_isalpha(*text)))
        return refuse_choice(setting->choices, setting->choice_count, setting->name, text, error);
    if (setting->maximum == 1)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, _("expected 0, 1, L or H"));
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
    return ccd_measure_parse(text, parameter_units[parameter->unit], expected, value, error);
}

/* Finds the NAME of NAME=VALUE in a list, and points at the VALUE. */
static CcdIndex find_assigned(const CcdDevice *device, CcdDeviceList list, const char *text,
                              const char **value, GError **error)
{
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        ccd_quantity_refuse(error, CCD_ERROR_SYNTAX, text, _("expected NAME=VALUE"));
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

static const CcdChoice *choice_of(const CcdChoice *choices, CcdIndex count, double value)
{
    for (CcdIndex i = 0; i < count; i++) {
        if (choices[i].value == value)
            return &choices[i];
    }
    return NULL;
}

const char *ccd_choice_name(const CcdChoice *choices, CcdIndex count, double value)
{
    const CcdChoice *choice = choice_of(choices, count, value);
    return choice != NULL ? choice->name : NULL;
}

gboolean ccd_setting_is_written_as_text(const CcdSetting *setting)
{
    return setting->named_only || setting->unit == CCD_SETTING_TIME;
}

char *ccd_setting_to_number_text(const CcdSetting *setting, gint64 value)
{
    CcdSeconds time;

    if (setting->unit == CCD_SETTING_TIME &&
        ccd_seconds_reduce((CcdWide)value * setting->step.numerator, setting->step.denominator,
                           &time))
        return ccd_seconds_to_text(time);
    return g_strdup_printf("%" G_GINT64_FORMAT, value);
}

char *ccd_setting_to_text(const CcdSetting *setting, gint32 value)
{
    const char *name = ccd_choice_name(setting->choices, setting->choice_count, value);
    return setting->named_only && name != NULL ? g_strdup(name)
                                               : ccd_setting_to_number_text(setting, value);
}

char *ccd_parameter_to_text(const CcdParameter *parameter, double value)
{
    const char *name = ccd_choice_name(parameter->choices, parameter->choice_count, value);
    return name != NULL ? g_strdup(name) : ccd_number_to_text(value);
}

char *ccd_format_parameter(const CcdParameter *parameter, double value)
{
    const int digits = 10;
    const CcdChoice *choice = choice_of(parameter->choices, parameter->choice_count, value);
    if (choice != NULL)
        return g_strdup(choice->label);
    if (parameter->unit == CCD_UNIT_HERTZ)
        return ccd_format_frequency(value, digits);
    if (value == 1 && (parameter->unit == CCD_UNIT_LINES || parameter->unit == CCD_UNIT_CLOCKS))
        return ccd_format_lines_and_clocks(parameter->unit == CCD_UNIT_LINES,
                                           parameter->unit == CCD_UNIT_CLOCKS);
    return ccd_format_with_unit(value, digits, ccd_unit_label(parameter->unit));
}
