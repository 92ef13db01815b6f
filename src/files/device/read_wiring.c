/* Which of a part's signals reaches each pin of its sensor. */
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define GATE_SUFFIX "_VH"
#define HORIZONTAL_PIN "H1"
#define SHUTTER_PIN "SUB"
#define CLAMP_PIN "CLAMP"
#define BIAS_PIN "BIAS"
#define RESET_PIN "RG"

/* "NAME", or "!NAME" through an inverting driver. It acts at its top level, or, for a well, at
 * any level but its lowest. */
static CcdSensorWire read_wire(CcdDeviceReader *reader, CcdJson json, gboolean is_well)
{
    const char *const text = ccd_json_text(ccd_read_required(reader, json, NULL, CCD_JSON_STRING));

    if (text == NULL)
        return (CcdSensorWire){0};

    const gboolean inverted = text[0] == '!';
    const CcdIndex signal = ccd_read_look_up(reader, json, text + inverted, CCD_LIST_SIGNALS);
    if (signal == CCD_NONE)
        return (CcdSensorWire){0};

    const CcdLevel count = reader->device->signals[signal].level_count;
    const CcdLevelSet all = (CcdLevelSet)(CCD_LEVEL_BIT(count) - 1);
    if (!inverted)
        return (CcdSensorWire){signal, is_well ? all ^ CCD_LEVEL_BIT(0) : CCD_LEVEL_BIT(count - 1)};
    if (count != 2)
        ccd_read_refuse(reader, json, NULL, _("only a signal with two levels can be inverted"));
    return (CcdSensorWire){signal, CCD_LEVEL_BIT(0)};
}

/* A pin that "sensor_pins" leaves out takes the signal called `name`, which needs so many levels.
 */
static CcdSensorWire wire_pin(CcdDeviceReader *reader, const char *pin, const char *name,
                              CcdLevel levels)
{
    const CcdJson json = ccd_json_member(ccd_json_member(reader->root, "sensor_pins"), pin);
    const gboolean is_well = levels < CCD_MAX_LEVELS;
    const CcdIndex signal = ccd_device_find(reader->device, CCD_LIST_SIGNALS, name, NULL);

    if (ccd_json_exists(json))
        return read_wire(reader, json, is_well);
    if (signal == CCD_NONE || reader->device->signals[signal].level_count < levels)
        ccd_read_fail(reader, ccd_json_member(reader->root, "sensor"), CCD_ERROR_UNKNOWN_NAME,
                      _("no signal drives the sensor’s pin “%s”; name one in “sensor_pins”"), pin);
    return (CcdSensorWire){signal,
                           is_well ? CCD_LEVEL_BIT(1) | CCD_LEVEL_BIT(2) : CCD_LEVEL_BIT(2)};
}

static CcdSensorWire wire_of_role(const CcdDevice *device, CcdSignalRole role)
{
    for (CcdIndex i = (CcdIndex)(device->signal_count - 1); i >= 0; i--) {
        if (device->signals[i].role == role)
            return (CcdSensorWire){i, CCD_LEVEL_BIT(device->signals[i].active)};
    }
    return (CcdSensorWire){0};
}

static void wire_optional_pins(CcdDeviceReader *reader, CcdJson pins, CcdSensorWiring *wiring)
{
    const CcdDevice *const device = reader->device;
    const CcdIndex reset = ccd_device_find(device, CCD_LIST_SIGNALS, RESET_PIN, NULL);
    const struct {
        const char *name;
        CcdSensorWire *wire;
    } optional[] = {{SHUTTER_PIN, &wiring->shutter},
                    {CLAMP_PIN, &wiring->clamp},
                    {BIAS_PIN, &wiring->bias},
                    {RESET_PIN, &wiring->reset}};

    wiring->shutter = wire_of_role(device, CCD_ROLE_SHUTTER);
    wiring->mechanical_shutter = wire_of_role(device, CCD_ROLE_MECHANICAL_SHUTTER);
    if (reset != CCD_NONE && device->signals[reset].pixel_rate)
        wiring->reset = (CcdSensorWire){reset, CCD_LEVEL_BIT(device->signals[reset].active)};
    for (gsize i = 0; i < G_N_ELEMENTS(optional); i++) {
        const CcdJson json = ccd_json_member(pins, optional[i].name);
        if (ccd_json_exists(json))
            *optional[i].wire = read_wire(reader, json, FALSE);
    }
}

/* For the kinds whose vertical pins carry no readout pulse. */
static void wire_only_gate(CcdDeviceReader *reader, const CcdSensor *sensor,
                           CcdSensorWiring *wiring)
{
    const gboolean is_linear = sensor->kind == CCD_SENSOR_LINEAR;

    if (is_linear)
        wiring->gates[0] = wiring->wells[0] = wire_of_role(reader->device, CCD_ROLE_READOUT);
    else if (sensor->kind == CCD_SENSOR_FULL_FRAME)
        wiring->gates[0] = wiring->mechanical_shutter;
    else
        wiring->gates[0] = wiring->wells[sensor->pin_count];
    if (wiring->gates[0].levels == 0)
        ccd_read_refuse(reader, reader->root, "sensor",
                        _("a sensor of this kind needs a signal with the role “%s”"),
                        is_linear ? "readout" : "mechanical-shutter");
}

void ccd_read_wiring(CcdDeviceReader *reader)
{
    const CcdSensor *const sensor = reader->device->sensor;
    CcdSensorWiring *const wiring = ccd_device_allocate(reader->device, 1, sizeof *wiring);
    const CcdJson pins = ccd_json_member(reader->root, "sensor_pins");
    const gboolean is_interline = sensor->kind == CCD_SENSOR_INTERLINE;
    const gint32 pin_count = sensor->kind == CCD_SENSOR_LINEAR ? 0 : ccd_sensor_all_pins(sensor);
    const char *known[2 * CCD_MAX_SENSOR_PINS + 6] = {HORIZONTAL_PIN, SHUTTER_PIN, CLAMP_PIN,
                                                      BIAS_PIN, RESET_PIN};
    const char *gates[CCD_MAX_SENSOR_PINS] = {NULL};
    guint count = g_strv_length((GStrv)known);

    for (gint32 pin = 0; pin < pin_count; pin++) {
        g_autofree char *gate = g_strconcat(sensor->pins[pin].name, GATE_SUFFIX, NULL);
        known[count++] = sensor->pins[pin].name;
        if (is_interline && sensor->pins[pin].rows != 0)
            known[count++] = gates[pin] = ccd_device_keep_text(reader->device, gate);
    }
    if (ccd_json_exists(pins))
        ccd_read_keys(reader, pins, known);
    for (gint32 pin = 0; pin < pin_count; pin++) {
        const CcdSensorWire well =
            wire_pin(reader, sensor->pins[pin].name, sensor->pins[pin].name, 2);

        wiring->wells[pin] = well;
        if (gates[pin] != NULL && ccd_read_ok(reader))
            wiring->gates[pin] = wire_pin(
                reader, gates[pin], reader->device->signals[well.signal].name, CCD_MAX_LEVELS);
    }
    wiring->horizontal = wire_pin(reader, HORIZONTAL_PIN, HORIZONTAL_PIN, 2);
    wire_optional_pins(reader, pins, wiring);
    if (!is_interline)
        wire_only_gate(reader, sensor, wiring);
    reader->device->wiring = wiring;
}
