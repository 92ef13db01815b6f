#include "device/parameters.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SLOWEST_OSCILLATOR_HZ 1e3
#define FASTEST_OSCILLATOR_HZ 200e6

gboolean ccd_read_range(CcdDeviceReader *reader, CcdJson range, double *minimum, double *maximum)
{
    if (!ccd_json_expect(range, CCD_JSON_ARRAY, reader->error))
        return FALSE;
    if (ccd_json_length(range) == 2) {
        const CcdJson first = ccd_json_first(range);
        if (!ccd_json_get_number(first, minimum, reader->error) ||
            !ccd_json_get_number(ccd_json_next(first), maximum, reader->error))
            return FALSE;
        if (*minimum <= *maximum)
            return TRUE;
    }
    return ccd_json_fail(range, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                         _("a range is two numbers, the lower one first"));
}

static gboolean read_limit(CcdDeviceReader *reader, CcdJson json, CcdLimit *limit)
{
    if (!ccd_json_exists(json))
        return TRUE;
    if (!ccd_read_keys(reader, json, CCD_KEYS("code", "range", "severity", "source")) ||
        !ccd_read_severity(reader, json, &limit->severity))
        return FALSE;
    return ccd_read_name(reader, ccd_json_member(json, "code"), &limit->code) &&
           ccd_read_range(reader, ccd_json_member(json, "range"), &limit->minimum,
                          &limit->maximum) &&
           ccd_read_text(reader, json, "source", "", &limit->source);
}

static gboolean read_choice_value(CcdDeviceReader *reader, CcdJson json, CcdParameter *parameter)
{
    const CcdJson choices = ccd_json_member(json, "choices");
    gint32 index;

    if (!ccd_json_expect(choices, CCD_JSON_ARRAY, reader->error) ||
        !ccd_read_choices(reader, choices, &parameter->choices, &parameter->choice_count))
        return FALSE;

    g_autofree const char **names = g_new0(const char *, (gsize)parameter->choice_count + 1);
    for (CcdIndex i = 0; i < parameter->choice_count; i++)
        names[i] = parameter->choices[i].name;
    if (!ccd_read_enum(reader, ccd_json_member(json, "value"), names, CCD_REQUIRED, &index))
        return FALSE;
    parameter->value = index;
    parameter->maximum = parameter->choice_count - 1;
    parameter->step = 1;
    return TRUE;
}

static gboolean read_numeric_value(CcdDeviceReader *reader, CcdJson json, CcdParameter *parameter)
{
    const CcdJson value = ccd_json_member(json, "value");
    const CcdJson step = ccd_json_member(json, "step");

    if (!ccd_json_get_number(value, &parameter->value, reader->error) ||
        !ccd_read_range(reader, ccd_json_member(json, "range"), &parameter->minimum,
                        &parameter->maximum) ||
        !ccd_read_real(reader, step, 1, &parameter->step))
        return FALSE;
    if (parameter->step <= 0)
        return ccd_json_fail(step, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("a step must be greater than 0"));
    if (g_ascii_strcasecmp(parameter->name, "oscillator_hz") == 0 &&
        parameter->step != floor(parameter->step))
        return ccd_json_fail(step, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("the oscillator takes whole hertz"));
    if (g_ascii_strcasecmp(parameter->name, "oscillator_hz") == 0 &&
        (parameter->minimum < SLOWEST_OSCILLATOR_HZ || parameter->maximum > FASTEST_OSCILLATOR_HZ))
        return ccd_json_fail(
            ccd_json_member(json, "range"), reader->error, CCD_ERROR_BAD_VALUE, "%s",
            _("the oscillator’s range, in hertz, must lie within 1 kHz to 200 MHz"));
    return ccd_parameter_check(parameter, parameter->value, reader->error) ||
           ccd_json_locate_error(value, reader->error);
}

static gboolean read_parameter(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdParameter *const parameter = item;
    const char *units[CCD_UNIT_CHOICE + 2] = {NULL};
    gint32 unit;

    for (CcdUnit i = 0; i <= CCD_UNIT_CHOICE; i++)
        units[i] = ccd_unit_names[i];
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("name", "label", "group", "unit", "value", "range", "step", "basis",
                                "source", "limit", "choices")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_PARAMETERS,
                           &parameter->name) ||
        !ccd_read_text(reader, json, "label", parameter->name, &parameter->label) ||
        !ccd_read_text(reader, json, "group", _("Timing"), &parameter->group) ||
        !ccd_read_enum(reader, ccd_json_member(json, "unit"), units, CCD_REQUIRED, &unit) ||
        !ccd_read_basis(reader, json, &parameter->basis, &parameter->source) ||
        !read_limit(reader, ccd_json_member(json, "limit"), &parameter->limit))
        return FALSE;
    parameter->unit = (CcdUnit)unit;
    if (parameter->unit == CCD_UNIT_CHOICE)
        return ccd_read_none_of(reader, json, CCD_KEYS("range", "step"),
                                _("this key is not for a parameter of the unit “choice”")) &&
               read_choice_value(reader, json, parameter);
    return ccd_read_none_of(reader, json, CCD_KEYS("choices"),
                            _("this key is only for a parameter of the unit “choice”")) &&
           read_numeric_value(reader, json, parameter);
}

gboolean ccd_read_parameters(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson list = ccd_json_member(reader->root, "parameters");

    if (!ccd_read_list(reader, list, read_parameter, sizeof(CcdParameter), &device->parameters,
                       &device->parameter_count))
        return FALSE;

    const CcdIndex index = ccd_device_find(device, CCD_LIST_PARAMETERS, "oscillator_hz", NULL);
    if (index == CCD_NONE || device->parameters[index].unit == CCD_UNIT_CHOICE) {
        ccd_json_fail(list, reader->error,
                      index == CCD_NONE ? CCD_ERROR_UNKNOWN_NAME : CCD_ERROR_BAD_VALUE, "%s",
                      _("every part needs a parameter “oscillator_hz”, in hertz"));
        ccd_read_recover(reader);
    }
    return TRUE;
}
