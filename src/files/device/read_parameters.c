#include "device/parameters.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SLOWEST_OSCILLATOR_HZ 1e3
#define FASTEST_OSCILLATOR_HZ 200e6

static void read_limit(CcdDeviceReader *reader, CcdJson json, CcdLimit *limit)
{
    ccd_read_keys(reader, json, CCD_KEYS("code", "range", "severity", "source"));
    limit->severity = ccd_read_severity(reader, json);
    limit->code = ccd_read_name(reader, json, "code");
    ccd_read_range(reader, json, "range", &limit->minimum, &limit->maximum);
    limit->source = ccd_read_text(reader, json, "source", "");
}

static void read_choice_value(CcdDeviceReader *reader, CcdJson json, CcdParameter *parameter)
{
    ccd_read_none_of(reader, json, CCD_KEYS("range", "step"),
                     _("this key is not for a parameter of the unit “choice”"));
    ccd_read_required(reader, json, "choices", CCD_JSON_ARRAY);
    parameter->choices = ccd_read_choices(reader, json, &parameter->choice_count);

    g_autofree const char **names = g_new0(const char *, (gsize)parameter->choice_count + 1);
    for (CcdIndex i = 0; i < parameter->choice_count; i++)
        names[i] = parameter->choices[i].name;
    parameter->value = ccd_read_enum(reader, json, "value", names, CCD_REQUIRED);
    parameter->maximum = parameter->choice_count - 1;
    parameter->step = 1;
}

static void read_numeric_value(CcdDeviceReader *reader, CcdJson json, CcdParameter *parameter)
{
    const gboolean is_oscillator = g_ascii_strcasecmp(parameter->name, "oscillator_hz") == 0;

    ccd_read_none_of(reader, json, CCD_KEYS("choices"),
                     _("this key is only for a parameter of the unit “choice”"));
    parameter->value = ccd_read_plain(reader, json, "value");
    ccd_read_range(reader, json, "range", &parameter->minimum, &parameter->maximum);
    parameter->step = ccd_read_real(reader, json, "step", 1);
    if (parameter->step <= 0)
        ccd_read_refuse(reader, json, "step", _("a step must be greater than 0"));
    if (is_oscillator && parameter->step != floor(parameter->step))
        ccd_read_refuse(reader, json, "step", _("the oscillator takes whole hertz"));
    if (is_oscillator &&
        (parameter->minimum < SLOWEST_OSCILLATOR_HZ || parameter->maximum > FASTEST_OSCILLATOR_HZ))
        ccd_read_refuse(reader, json, "range",
                        _("the oscillator’s range, in hertz, must lie within 1 kHz to 200 MHz"));
    if (ccd_read_ok(reader) && !ccd_parameter_check(parameter, parameter->value, reader->error))
        ccd_json_locate_error(ccd_json_member(json, "value"), reader->error);
}

static void read_parameter(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdParameter *const parameter = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("name", "label", "group", "unit", "value", "range", "step", "basis",
                           "source", "limit", "choices"));
    parameter->name = ccd_read_new_name(reader, json, "name", CCD_LIST_PARAMETERS);
    parameter->label = ccd_read_text(reader, json, "label", parameter->name);
    parameter->group = ccd_read_text(reader, json, "group", _("Timing"));
    parameter->unit = ccd_read_enum(reader, json, "unit", ccd_unit_names, CCD_REQUIRED);
    parameter->basis = ccd_read_basis(reader, json, &parameter->source);
    if (ccd_json_has(json, "limit"))
        read_limit(reader, ccd_json_member(json, "limit"), &parameter->limit);
    if (parameter->unit == CCD_UNIT_CHOICE)
        read_choice_value(reader, json, parameter);
    else
        read_numeric_value(reader, json, parameter);
}

void ccd_read_parameters(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    ccd_read_list(reader, reader->root, "parameters", read_parameter, sizeof(CcdParameter),
                  &device->parameters, &device->parameter_count);

    const CcdIndex index = ccd_device_find(device, CCD_LIST_PARAMETERS, "oscillator_hz", NULL);
    if (ccd_read_ok(reader) &&
        (index == CCD_NONE || device->parameters[index].unit == CCD_UNIT_CHOICE)) {
        ccd_read_fail(reader, ccd_json_member(reader->root, "parameters"),
                      index == CCD_NONE ? CCD_ERROR_UNKNOWN_NAME : CCD_ERROR_BAD_VALUE,
                      _("every part needs a parameter “oscillator_hz”, in hertz"));
        ccd_read_recover(reader);
    }
}
