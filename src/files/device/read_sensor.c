/* A sensor's description, in a file of its own or within a device file, and its wiring. */
#include "files/device/bundle.h"
#include "files/device/read_response.h"
#include "files/device/sensor_catalog.h"

#include <glib/gi18n-lib.h>

#define GATE_SUFFIX "_VH"
#define HORIZONTAL_PIN "H1"
#define SHUTTER_PIN "SUB"
#define CLAMP_PIN "CLAMP"
#define BIAS_PIN "BIAS"
#define RESET_PIN "RG"
#define LINEAR_GATE_PIN "GATE"

enum {
    MIN_PHASES = 2,
    MAX_CELLS = 200000,
    MAX_MARGIN = 20000,
    MAX_OUTPUTS = 2,
    MAX_CLOCKS_PER_PIXEL = 64,
    MAX_ROWS_PER_STAGE = 8,
};

static gboolean read_margin(CcdDeviceReader *reader, CcdJson json, const char *key, gint32 *margin)
{
    return ccd_read_integer(reader, ccd_json_member(json, key), 0, MAX_MARGIN, 0, margin);
}

static gboolean read_axis(CcdDeviceReader *reader, CcdJson json, const char *const *keys,
                          CcdSensorAxis *axis)
{
    return ccd_read_keys(reader, json, keys) && read_margin(reader, json, "dummy", &axis->dummy) &&
           read_margin(reader, json, "front_black", &axis->front_black) &&
           read_margin(reader, json, "isolation", &axis->isolation) &&
           ccd_read_integer(reader, ccd_json_member(json, "effective"), 1, MAX_CELLS, CCD_REQUIRED,
                            &axis->effective) &&
           read_margin(reader, json, "rear_black", &axis->rear_black) &&
           read_margin(reader, json, "rear_dummy", &axis->rear_dummy);
}

static gboolean read_columns(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson outputs = ccd_json_member(json, "outputs");

    return read_axis(reader, ccd_json_member(json, "columns"),
                     CCD_KEYS("dummy", "front_black", "isolation", "effective", "rear_black",
                              "rear_dummy"),
                     &sensor->columns) &&
           ccd_read_integer(reader, ccd_json_member(json, "clocks_per_pixel"), 1,
                            MAX_CLOCKS_PER_PIXEL, 1, &sensor->clocks_per_pixel) &&
           ccd_read_integer(reader, outputs, 1, MAX_OUTPUTS, 1, &sensor->outputs) &&
           (sensor->columns.effective % sensor->outputs == 0 ||
            ccd_json_fail(outputs, reader->error, CCD_ERROR_BAD_VALUE,
                          _("two outputs cannot share %d effective columns evenly"),
                          sensor->columns.effective));
}

static gboolean read_pin(CcdDeviceReader *reader, CcdJson json, gint32 phase, CcdSensor *sensor)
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
    sensor->pins[sensor->pin_count++] = (CcdSensorPin){name, phase, 0};
    return TRUE;
}

/* A phase is a pin's name, or a list of them. */
static gboolean read_phases(CcdDeviceReader *reader, CcdJson phases, CcdSensor *sensor,
                            gint32 *count)
{
    if (!ccd_read_length(reader, phases, MIN_PHASES, CCD_MAX_PHASES))
        return FALSE;
    CCD_JSON_FOR_EACH(phase, phases)
    {
        if (ccd_json_type(phase) == CCD_JSON_STRING
                ? !read_pin(reader, phase, *count, sensor)
                : !ccd_read_length(reader, phase, 1, CCD_MAX_SENSOR_PINS))
            return FALSE;
        CCD_JSON_FOR_EACH(pin, phase)
        {
            if (!read_pin(reader, pin, *count, sensor))
                return FALSE;
        }
        ++*count;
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

/* The storage register's pins come first, since it is the one that gives lines. */
static gboolean read_two_registers(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson storage = ccd_json_member(json, "storage");
    const gint32 rows = sensor->rows.dummy + ccd_sensor_axis_cells(&sensor->rows);

    if (!ccd_read_keys(reader, storage, CCD_KEYS("rows", "phases")) ||
        !ccd_read_integer(reader, ccd_json_member(storage, "rows"), rows, 2 * MAX_CELLS, rows,
                          &sensor->storage_rows) ||
        !read_phases(reader, ccd_json_member(storage, "phases"), sensor, &sensor->phase_count))
        return FALSE;

    const gint32 storage_pins = sensor->pin_count;
    if (!read_phases(reader, ccd_json_member(json, "phases"), sensor, &sensor->image_phase_count))
        return FALSE;
    sensor->image_pin_count = sensor->pin_count - storage_pins;
    sensor->pin_count = storage_pins;
    return TRUE;
}

static gboolean read_rows(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson mpp = ccd_json_member(json, "mpp");

    if (sensor->kind == CCD_SENSOR_LINEAR) {
        sensor->rows.effective = sensor->phase_count = sensor->pin_count = 1;
        sensor->pins[0].name = LINEAR_GATE_PIN;
        return TRUE;
    }
    return read_axis(reader, ccd_json_member(json, "rows"),
                     CCD_KEYS("dummy", "front_black", "effective", "rear_black"), &sensor->rows) &&
           (!ccd_json_exists(mpp) || ccd_json_get_boolean(mpp, &sensor->is_mpp, reader->error)) &&
           (sensor->kind == CCD_SENSOR_FRAME_TRANSFER
                ? read_two_registers(reader, json, sensor)
                : read_phases(reader, ccd_json_member(json, "phases"), sensor,
                              &sensor->phase_count));
}

/* Only an interline sensor can choose among its rows. */
static gboolean read_row_choice(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    if (sensor->kind == CCD_SENSOR_INTERLINE)
        return ccd_read_integer(reader, ccd_json_member(json, "rows_per_stage"), 1,
                                MAX_ROWS_PER_STAGE, 1, &sensor->rows_per_stage) &&
               read_readout(reader, ccd_json_member(json, "readout"), sensor);
    sensor->rows_per_stage = sensor->row_cycle = 1;
    sensor->pins[0].rows = 1;
    sensor->readout_basis = CCD_BASIS_DERIVED;
    sensor->readout_source = "";
    return TRUE;
}

static gboolean read_kind(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const char *const *const names =
        CCD_KEYS("interline", "linear", "full-frame", "frame-transfer");
    const char *const *const lacks[] = {
        [CCD_SENSOR_INTERLINE] = CCD_KEYS("storage", "mpp"),
        [CCD_SENSOR_LINEAR] = CCD_KEYS("rows", "rows_per_stage", "settling_lines", "phases",
                                       "readout", "storage", "mpp"),
        [CCD_SENSOR_FULL_FRAME] = CCD_KEYS("rows_per_stage", "readout", "storage"),
        [CCD_SENSOR_FRAME_TRANSFER] = CCD_KEYS("rows_per_stage", "readout"),
    };
    gint32 kind;

    if (!ccd_read_enum(reader, ccd_json_member(json, "kind"), names, CCD_SENSOR_INTERLINE, &kind))
        return FALSE;
    sensor->kind = (CcdSensorKind)kind;

    g_autofree char *reason =
        g_strdup_printf(_("a sensor whose “kind” is “%s” has no such key"), names[kind]);
    return ccd_read_none_of(reader, json, lacks[kind], reason);
}

static const CcdSensor *read_description(CcdDeviceReader *reader, CcdJson json, const char *id)
{
    CcdSensor *const sensor = ccd_device_allocate(reader->device, 1, sizeof *sensor);

    sensor->id = ccd_device_keep_text(reader->device, id);
    if (ccd_read_keys(reader, json,
                      CCD_KEYS("name", "kind", "basis", "source", "rows", "columns", "outputs",
                               "clocks_per_pixel", "rows_per_stage", "settling_lines", "phases",
                               "mpp", "storage", "readout", "response", "areas")) &&
        read_kind(reader, json, sensor) && ccd_read_text(reader, json, "name", id, &sensor->name) &&
        ccd_read_basis(reader, json, &sensor->basis, &sensor->source) &&
        read_rows(reader, json, sensor) && read_columns(reader, json, sensor) &&
        read_settling(reader, ccd_json_member(json, "settling_lines"), sensor) &&
        read_row_choice(reader, json, sensor) && ccd_read_response(reader, json, sensor))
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
    guint place = 0;

    return ccd_name_parse((const char *const *)ids, id, _("there is no sensor “%s”"), &place, error)
               ? open_built_in(ids[place])
               : NULL;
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

static CcdSensorWire wire_of_role(const CcdDevice *device, CcdSignalRole role)
{
    for (CcdIndex i = (CcdIndex)(device->signal_count - 1); i >= 0; i--) {
        if (device->signals[i].role == role)
            return (CcdSensorWire){i, CCD_LEVEL_BIT(device->signals[i].active)};
    }
    return (CcdSensorWire){0};
}

static gboolean wire_optional_pins(CcdDeviceReader *reader, CcdJson pins, CcdSensorWiring *wiring)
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
        if (ccd_json_exists(json) && !read_wire(reader, json, FALSE, optional[i].wire))
            return FALSE;
    }
    return TRUE;
}

/* For the kinds whose vertical pins carry no readout pulse. */
static gboolean wire_only_gate(CcdDeviceReader *reader, const CcdSensor *sensor,
                               CcdSensorWiring *wiring)
{
    const gboolean is_linear = sensor->kind == CCD_SENSOR_LINEAR;

    if (is_linear)
        wiring->gates[0] = wiring->wells[0] = wire_of_role(reader->device, CCD_ROLE_READOUT);
    else if (sensor->kind == CCD_SENSOR_FULL_FRAME)
        wiring->gates[0] = wiring->mechanical_shutter;
    else
        wiring->gates[0] = wiring->wells[sensor->pin_count];
    return wiring->gates[0].levels != 0 ||
           ccd_json_fail(ccd_json_member(reader->root, "sensor"), reader->error,
                         CCD_ERROR_BAD_VALUE,
                         _("a sensor of this kind needs a signal with the role “%s”"),
                         is_linear ? "readout" : "mechanical-shutter");
}

static gboolean read_wiring(CcdDeviceReader *reader, const CcdSensor *sensor,
                            CcdSensorWiring *wiring)
{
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
    if (ccd_json_exists(pins) && !ccd_read_keys(reader, pins, known))
        return FALSE;

    for (gint32 pin = 0; pin < pin_count; pin++) {
        const char *const name = sensor->pins[pin].name;
        if (!wire_pin(reader, name, name, 2, &wiring->wells[pin]))
            return FALSE;

        const char *const well = reader->device->signals[wiring->wells[pin].signal].name;
        if (gates[pin] != NULL &&
            !wire_pin(reader, gates[pin], well, CCD_MAX_LEVELS, &wiring->gates[pin]))
            return FALSE;
    }
    return wire_pin(reader, HORIZONTAL_PIN, HORIZONTAL_PIN, 2, &wiring->horizontal) &&
           wire_optional_pins(reader, pins, wiring) &&
           (is_interline || wire_only_gate(reader, sensor, wiring));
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
