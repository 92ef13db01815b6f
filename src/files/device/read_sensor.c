/* A sensor's description, in a file of its own or within a device file, and its wiring. */
#include "files/device/bundle.h"
#include "files/device/reader.h"
#include "files/device/sensor_catalog.h"

#include <glib/gi18n-lib.h>

#define GATE_SUFFIX "_VH"
#define HORIZONTAL_PIN "H1"
#define SHUTTER_PIN "SUB"
#define CLAMP_PIN "CLAMP"
#define BIAS_PIN "BIAS"

enum {
    MIN_PHASES = 3,
    MAX_CELLS = 20000,
    MAX_MARGIN = 1000,
    MAX_ROWS_PER_STAGE = 8,
};

static gboolean read_axis(CcdDeviceReader *reader, CcdJson json, CcdSensorAxis *axis)
{
    return ccd_read_keys(reader, json,
                         CCD_KEYS("dummy", "front_black", "effective", "rear_black")) &&
           ccd_read_integer(reader, ccd_json_member(json, "dummy"), 0, MAX_MARGIN, 0,
                            &axis->dummy) &&
           ccd_read_integer(reader, ccd_json_member(json, "front_black"), 0, MAX_MARGIN, 0,
                            &axis->front_black) &&
           ccd_read_integer(reader, ccd_json_member(json, "effective"), 1, MAX_CELLS, CCD_REQUIRED,
                            &axis->effective) &&
           ccd_read_integer(reader, ccd_json_member(json, "rear_black"), 0, MAX_MARGIN, 0,
                            &axis->rear_black);
}

static gboolean read_pin(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const char *name = NULL;

    if (!ccd_read_name(reader, json, &name))
        return FALSE;
    if (sensor->pin_count == CCD_MAX_SENSOR_PINS)
        return ccd_json_fail(json, reader->error, CCD_ERROR_LIMIT,
                             _("a sensor can have at most %d vertical pins"), CCD_MAX_SENSOR_PINS);
    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        if (g_ascii_strcasecmp(name, sensor->pins[pin].name) == 0)
            return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("the name “%s” is already used in this list"), name);
    }
    sensor->pins[sensor->pin_count++] = (CcdSensorPin){name, sensor->phase_count, 0};
    return TRUE;
}

/* A phase is a pin's name, or a list of them. */
static gboolean read_phases(CcdDeviceReader *reader, CcdJson phases, CcdSensor *sensor)
{
    if (!ccd_read_length(reader, phases, MIN_PHASES, CCD_MAX_PHASES))
        return FALSE;
    CCD_JSON_FOR_EACH(phase, phases)
    {
        if (ccd_json_type(phase) == CCD_JSON_STRING
                ? !read_pin(reader, phase, sensor)
                : !ccd_read_length(reader, phase, 1, CCD_MAX_SENSOR_PINS))
            return FALSE;
        CCD_JSON_FOR_EACH(pin, phase)
        {
            if (!read_pin(reader, pin, sensor))
                return FALSE;
        }
        sensor->phase_count++;
    }
    return TRUE;
}

static gboolean read_pin_rows(CcdDeviceReader *reader, CcdJson rows, gint32 cycle, guint64 *taken,
                              CcdSensorPin *pin)
{
    if (!ccd_read_length(reader, rows, 0, CCD_LONGEST_ROW_CYCLE))
        return FALSE;
    CCD_JSON_FOR_EACH(json, rows)
    {
        gint32 row;
        if (!ccd_read_integer(reader, json, 1, cycle, CCD_REQUIRED, &row))
            return FALSE;

        const guint64 bit = (guint64)1 << (row - 1);
        if (*taken & bit)
            return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("row %d is given twice; each row has one readout pin"), row);
        *taken |= bit;
        pin->rows |= bit;
    }
    return TRUE;
}

static gboolean read_readout(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson rows = ccd_json_member(json, "rows");
    const char *names[CCD_MAX_SENSOR_PINS + 1] = {NULL};
    guint64 taken = 0;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++)
        names[pin] = sensor->pins[pin].name;
    if (!ccd_read_keys(reader, json, CCD_KEYS("cycle", "rows", "basis", "source")) ||
        !ccd_read_basis(reader, json, &sensor->readout_basis, &sensor->readout_source) ||
        !ccd_read_integer(reader, ccd_json_member(json, "cycle"), 1, CCD_LONGEST_ROW_CYCLE, 1,
                          &sensor->row_cycle) ||
        !ccd_read_keys(reader, rows, names))
        return FALSE;
    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        if (!read_pin_rows(reader, ccd_json_member(rows, names[pin]), sensor->row_cycle, &taken,
                           &sensor->pins[pin]))
            return FALSE;
    }
    for (gint32 row = 0; row < sensor->row_cycle; row++) {
        if (!(taken >> row & 1))
            return ccd_json_fail(rows, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("no pin reads row %d of the cycle of %d"), row + 1,
                                 sensor->row_cycle);
    }
    return TRUE;
}

/* A plain number shares the basis of the whole description. */
static gboolean read_settling(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    if (ccd_json_type(json) != CCD_JSON_OBJECT) {
        sensor->settling_basis = sensor->basis;
        sensor->settling_source = sensor->source;
        return ccd_read_integer(reader, json, 0, MAX_MARGIN, 0, &sensor->settling_lines);
    }
    return ccd_read_keys(reader, json, CCD_KEYS("value", "basis", "source")) &&
           ccd_read_basis(reader, json, &sensor->settling_basis, &sensor->settling_source) &&
           ccd_read_integer(reader, ccd_json_member(json, "value"), 0, MAX_MARGIN, CCD_REQUIRED,
                            &sensor->settling_lines);
}

static const CcdSensor *read_description(CcdDeviceReader *reader, CcdJson json, const char *id)
{
    CcdSensor *const sensor = ccd_device_allocate(reader->device, 1, sizeof *sensor);

    sensor->id = ccd_device_keep_text(reader->device, id);
    if (ccd_read_keys(reader, json,
                      CCD_KEYS("name", "basis", "source", "rows", "columns", "rows_per_stage",
                               "settling_lines", "phases", "readout")) &&
        ccd_read_text(reader, json, "name", id, &sensor->name) &&
        ccd_read_basis(reader, json, &sensor->basis, &sensor->source) &&
        read_axis(reader, ccd_json_member(json, "rows"), &sensor->rows) &&
        read_axis(reader, ccd_json_member(json, "columns"), &sensor->columns) &&
        ccd_read_integer(reader, ccd_json_member(json, "rows_per_stage"), 1, MAX_ROWS_PER_STAGE, 1,
                         &sensor->rows_per_stage) &&
        read_settling(reader, ccd_json_member(json, "settling_lines"), sensor) &&
        read_phases(reader, ccd_json_member(json, "phases"), sensor) &&
        read_readout(reader, ccd_json_member(json, "readout"), sensor))
        return sensor;
    return NULL;
}

static const CcdSensor *open_built_in(const char *id)
{
    static GMutex lock;
    static GHashTable *opened; /* To a device that holds nothing but the sensor */
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);

    if (opened == NULL)
        opened = g_hash_table_new(g_str_hash, g_str_equal);

    const CcdDevice *const known = g_hash_table_lookup(opened, id);
    if (known != NULL)
        return known->sensor;

    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) document =
        ccd_json_parse(ccd_bundle_text("sensors", id), id, &error);
    g_assert_no_error(error);

    CcdDeviceReader reader = {.device = ccd_device_new(), .error = &error};
    reader.device->built_in = TRUE;
    const CcdSensor *const sensor = read_description(&reader, ccd_json_root(document), id);
    if (sensor == NULL)
        g_error("%s", error->message);
    reader.device->sensor = sensor;
    g_hash_table_insert(opened, (gpointer)sensor->id, reader.device);
    return sensor;
}

const CcdSensor *ccd_sensor_catalog_open(const char *id, GError **error)
{
    g_auto(GStrv) ids = ccd_bundle_list("sensors");

    for (GStrv known = ids; *known != NULL; known++) {
        if (g_ascii_strcasecmp(*known, id) == 0)
            return open_built_in(*known);
    }

    g_autofree char *problem = g_strdup_printf(_("there is no sensor “%s”"), id);
    ccd_error_unknown_name(error, problem, id, (const char *const *)ids);
    return NULL;
}

/* "NAME", or "!NAME" through an inverting driver. It acts at its top level, or, for a well, at
 * any level but its lowest. */
static gboolean read_wire(CcdDeviceReader *reader, CcdJson json, gboolean is_well,
                          CcdSensorWire *wire)
{
    const char *text = NULL;

    if (!ccd_json_get_string(json, &text, reader->error))
        return FALSE;

    const gboolean inverted = text[0] == '!';
    wire->signal =
        ccd_device_find(reader->device, CCD_LIST_SIGNALS, text + inverted, reader->error);
    if (wire->signal == CCD_NONE)
        return ccd_json_locate_error(json, reader->error);

    const CcdLevel count = reader->device->signals[wire->signal].level_count;
    const CcdLevelSet all = (CcdLevelSet)(CCD_LEVEL_BIT(count) - 1);
    if (inverted)
        wire->levels = CCD_LEVEL_BIT(0);
    else
        wire->levels = is_well ? all ^ CCD_LEVEL_BIT(0) : CCD_LEVEL_BIT(count - 1);
    return !inverted || count == 2 ||
           ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                         _("only a signal with two levels can be inverted"));
}

/* A pin that "sensor_pins" leaves out takes the signal called `name`, which needs so many levels.
 */
static gboolean wire_pin(CcdDeviceReader *reader, const char *pin, const char *name,
                         CcdLevel levels, CcdSensorWire *wire)
{
    const CcdJson json = ccd_json_member(ccd_json_member(reader->root, "sensor_pins"), pin);
    const gboolean is_well = levels < CCD_MAX_LEVELS;

    if (ccd_json_exists(json))
        return read_wire(reader, json, is_well, wire);

    wire->signal = ccd_device_find(reader->device, CCD_LIST_SIGNALS, name, NULL);
    if (wire->signal == CCD_NONE || reader->device->signals[wire->signal].level_count < levels)
        return ccd_json_fail(
            ccd_json_member(reader->root, "sensor"), reader->error, CCD_ERROR_UNKNOWN_NAME,
            _("no signal drives the sensor’s pin “%s”; name one in “sensor_pins”"), pin);
    wire->levels = is_well ? CCD_LEVEL_BIT(1) | CCD_LEVEL_BIT(2) : CCD_LEVEL_BIT(2);
    return TRUE;
}

static gboolean wire_optional_pins(CcdDeviceReader *reader, CcdJson pins, CcdSensorWiring *wiring)
{
    const CcdJson shutter = ccd_json_member(pins, SHUTTER_PIN);
    const CcdJson clamp = ccd_json_member(pins, CLAMP_PIN);
    const CcdJson bias = ccd_json_member(pins, BIAS_PIN);

    for (CcdIndex i = 0; i < reader->device->signal_count; i++) {
        const CcdSignal *const signal = &reader->device->signals[i];
        if (signal->role == CCD_ROLE_SHUTTER)
            wiring->shutter = (CcdSensorWire){i, CCD_LEVEL_BIT(signal->active)};
        if (signal->role == CCD_ROLE_MECHANICAL_SHUTTER)
            wiring->mechanical_shutter = (CcdSensorWire){i, CCD_LEVEL_BIT(signal->active)};
    }
    return (!ccd_json_exists(shutter) || read_wire(reader, shutter, FALSE, &wiring->shutter)) &&
           (!ccd_json_exists(clamp) || read_wire(reader, clamp, FALSE, &wiring->clamp)) &&
           (!ccd_json_exists(bias) || read_wire(reader, bias, FALSE, &wiring->bias));
}

static gboolean read_wiring(CcdDeviceReader *reader, const CcdSensor *sensor,
                            CcdSensorWiring *wiring)
{
    const CcdJson pins = ccd_json_member(reader->root, "sensor_pins");
    const char *known[2 * CCD_MAX_SENSOR_PINS + 5] = {HORIZONTAL_PIN, SHUTTER_PIN, CLAMP_PIN,
                                                      BIAS_PIN};
    const char *gates[CCD_MAX_SENSOR_PINS] = {NULL};
    guint count = g_strv_length((GStrv)known);

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        g_autofree char *gate = g_strconcat(sensor->pins[pin].name, GATE_SUFFIX, NULL);
        known[count++] = sensor->pins[pin].name;
        if (sensor->pins[pin].rows != 0)
            known[count++] = gates[pin] = ccd_device_keep_text(reader->device, gate);
    }
    if (ccd_json_exists(pins) && !ccd_read_keys(reader, pins, known))
        return FALSE;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        const char *const name = sensor->pins[pin].name;
        if (!wire_pin(reader, name, name, 2, &wiring->wells[pin]))
            return FALSE;

        const char *const well = reader->device->signals[wiring->wells[pin].signal].name;
        if (gates[pin] != NULL &&
            !wire_pin(reader, gates[pin], well, CCD_MAX_LEVELS, &wiring->gates[pin]))
            return FALSE;
    }
    return wire_pin(reader, HORIZONTAL_PIN, HORIZONTAL_PIN, 2, &wiring->horizontal) &&
           wire_optional_pins(reader, pins, wiring);
}

gboolean ccd_read_sensor(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "sensor");
    CcdDevice *const device = reader->device;

    if (!ccd_json_exists(json))
        return ccd_read_none_of(reader, reader->root, CCD_KEYS("sensor_pins"),
                                _("this needs a “sensor” too"));
    if (ccd_json_type(json) != CCD_JSON_STRING) {
        device->sensor = read_description(reader, json, device->id);
    } else {
        device->sensor = ccd_sensor_catalog_open(ccd_json_text(json), reader->error);
        if (device->sensor == NULL)
            return ccd_json_locate_error(json, reader->error);
    }

    CcdSensorWiring *const wiring = ccd_device_allocate(device, 1, sizeof *wiring);
    device->wiring = wiring;
    return device->sensor != NULL && read_wiring(reader, device->sensor, wiring);
}
