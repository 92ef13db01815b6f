/* A sensor's description, in a file of its own or within a device file. */
#include "base/quantity.h"
#include "files/device/bundle.h"
#include "files/device/device_file.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define LINEAR_GATE_PIN "GATE"

enum {
    MIN_PHASES = 2,
    MAX_CELLS = 200000,
    MAX_MARGIN = 20000,
    MAX_OUTPUTS = 2,
    MAX_CLOCKS_PER_PIXEL = 64,
    MAX_ROWS_PER_STAGE = 8,
};

/* What a part that states nothing is taken to have: the figures of a small interline sensor. */
static const CcdLightResponse usual = {
    .sensitivity_mv_per_s = 13650,
    .ratios = {0.55, 1, 0.5},
    .saturation_mv = 500,
    .dark_mv_per_s = 50,
    .dark_celsius = 60,
    .dark_doubling_celsius = 7,
    .smear = 0.0003,
    .mosaic = {{CCD_FILTER_NONE, CCD_FILTER_NONE}, {CCD_FILTER_NONE, CCD_FILTER_NONE}},
    .basis = CCD_BASIS_ASSUMED,
    .source = "",
    .assumes = "",
};

static void read_axis(CcdDeviceReader *reader, CcdJson json, const char *const *keys,
                      CcdSensorAxis *axis)
{
    ccd_read_keys(reader, json, keys);
    axis->dummy = ccd_read_integer(reader, json, "dummy", 0, MAX_MARGIN, 0);
    axis->front_black = ccd_read_integer(reader, json, "front_black", 0, MAX_MARGIN, 0);
    axis->isolation = ccd_read_integer(reader, json, "isolation", 0, MAX_MARGIN, 0);
    axis->effective = ccd_read_integer(reader, json, "effective", 1, MAX_CELLS, CCD_REQUIRED);
    axis->rear_black = ccd_read_integer(reader, json, "rear_black", 0, MAX_MARGIN, 0);
    axis->rear_dummy = ccd_read_integer(reader, json, "rear_dummy", 0, MAX_MARGIN, 0);
}

static void read_columns(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    read_axis(
        reader, ccd_json_member(json, "columns"),
        CCD_KEYS("dummy", "front_black", "isolation", "effective", "rear_black", "rear_dummy"),
        &sensor->columns);
    sensor->clocks_per_pixel =
        ccd_read_integer(reader, json, "clocks_per_pixel", 1, MAX_CLOCKS_PER_PIXEL, 1);
    sensor->outputs = ccd_read_integer(reader, json, "outputs", 1, MAX_OUTPUTS, 1);
    if (sensor->columns.effective % sensor->outputs != 0)
        ccd_read_refuse(reader, json, "outputs",
                        _("two outputs cannot share %d effective columns evenly"),
                        sensor->columns.effective);
}

static void read_pin(CcdDeviceReader *reader, CcdJson json, gint32 phase, CcdSensor *sensor)
{
    const char *const name = ccd_read_name(reader, json, NULL);

    if (sensor->pin_count == CCD_MAX_SENSOR_PINS)
        ccd_read_fail(reader, json, CCD_ERROR_LIMIT,
                      _("a sensor can have at most %d vertical pins"), CCD_MAX_SENSOR_PINS);
    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        if (g_ascii_strcasecmp(name, sensor->pins[pin].name) == 0)
            ccd_read_refuse(reader, json, NULL, _("the name “%s” is already used in this list"),
                            name);
    }
    if (ccd_read_ok(reader))
        sensor->pins[sensor->pin_count++] = (CcdSensorPin){name, phase, 0};
}

/* A phase is a pin's name, or a list of them. Returns how many there are. */
static gint32 read_phases(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    gint32 count = 0;

    CCD_JSON_FOR_EACH(phase, ccd_read_array(reader, json, "phases", MIN_PHASES, CCD_MAX_PHASES))
    {
        if (ccd_json_type(phase) == CCD_JSON_STRING)
            read_pin(reader, phase, count, sensor);
        else
            ccd_read_array(reader, phase, NULL, 1, CCD_MAX_SENSOR_PINS);
        CCD_JSON_FOR_EACH(pin, phase)
        {
            read_pin(reader, pin, count, sensor);
        }
        count++;
    }
    return count;
}

static void read_readout(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson rows = ccd_json_member(json, "rows");
    const char *names[CCD_MAX_SENSOR_PINS + 1] = {NULL};
    guint64 taken = 0;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++)
        names[pin] = sensor->pins[pin].name;
    ccd_read_keys(reader, json, CCD_KEYS("cycle", "rows", "basis", "source"));
    sensor->readout_basis = ccd_read_basis(reader, json, &sensor->readout_source);
    sensor->row_cycle = ccd_read_integer(reader, json, "cycle", 1, CCD_LONGEST_ROW_CYCLE, 1);
    ccd_read_keys(reader, rows, names);
    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        CCD_JSON_FOR_EACH(item, ccd_read_array(reader, rows, names[pin], 0, CCD_LONGEST_ROW_CYCLE))
        {
            const gint32 row =
                ccd_read_integer(reader, item, NULL, 1, sensor->row_cycle, CCD_REQUIRED);
            const guint64 bit = (guint64)1 << (row - 1);

            if (taken & bit)
                ccd_read_refuse(reader, item, NULL,
                                _("row %d is given twice; each row has one readout pin"), row);
            taken |= bit;
            sensor->pins[pin].rows |= bit;
        }
    }
    for (gint32 row = 0; row < sensor->row_cycle; row++) {
        if (!(taken >> row & 1))
            ccd_read_refuse(reader, json, "rows", _("no pin reads row %d of the cycle of %d"),
                            row + 1, sensor->row_cycle);
    }
}

/* A plain number shares the basis of the whole description. */
static void read_settling(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    if (ccd_json_type(json) == CCD_JSON_OBJECT) {
        ccd_read_keys(reader, json, CCD_KEYS("value", "basis", "source"));
        sensor->settling_basis = ccd_read_basis(reader, json, &sensor->settling_source);
        sensor->settling_lines =
            ccd_read_integer(reader, json, "value", 0, MAX_MARGIN, CCD_REQUIRED);
    } else {
        sensor->settling_basis = sensor->basis;
        sensor->settling_source = sensor->source;
        sensor->settling_lines = ccd_read_integer(reader, json, NULL, 0, MAX_MARGIN, 0);
    }
}

/* The storage register's pins come first, since it is the one that gives lines. */
static void read_two_registers(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    const CcdJson storage = ccd_json_member(json, "storage");
    const gint32 rows = sensor->rows.dummy + ccd_sensor_axis_cells(&sensor->rows);

    ccd_read_keys(reader, storage, CCD_KEYS("rows", "phases"));
    sensor->storage_rows = ccd_read_integer(reader, storage, "rows", rows, 2 * MAX_CELLS, rows);
    sensor->phase_count = read_phases(reader, storage, sensor);

    const gint32 storage_pins = sensor->pin_count;
    sensor->image_phase_count = read_phases(reader, json, sensor);
    sensor->image_pin_count = sensor->pin_count - storage_pins;
    sensor->pin_count = storage_pins;
}

static void read_rows(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    if (sensor->kind == CCD_SENSOR_LINEAR) {
        sensor->rows.effective = sensor->phase_count = sensor->pin_count = 1;
        sensor->pins[0].name = LINEAR_GATE_PIN;
        return;
    }
    read_axis(reader, ccd_json_member(json, "rows"),
              CCD_KEYS("dummy", "front_black", "effective", "rear_black"), &sensor->rows);
    sensor->is_mpp = ccd_read_flag(reader, json, "mpp");
    if (sensor->kind == CCD_SENSOR_FRAME_TRANSFER)
        read_two_registers(reader, json, sensor);
    else
        sensor->phase_count = read_phases(reader, json, sensor);
}

/* Only an interline sensor can choose among its rows. */
static void read_row_choice(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    sensor->rows_per_stage =
        ccd_read_integer(reader, json, "rows_per_stage", 1, MAX_ROWS_PER_STAGE, 1);
    if (sensor->kind == CCD_SENSOR_INTERLINE) {
        read_readout(reader, ccd_json_member(json, "readout"), sensor);
        return;
    }
    sensor->row_cycle = 1;
    sensor->pins[0].rows = 1;
    sensor->readout_basis = CCD_BASIS_DERIVED;
    sensor->readout_source = "";
}

static void read_kind(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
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

    sensor->kind = ccd_read_enum(reader, json, "kind", names, CCD_SENSOR_INTERLINE);

    g_autofree char *reason =
        g_strdup_printf(_("a sensor whose “kind” is “%s” has no such key"), names[sensor->kind]);
    ccd_read_none_of(reader, json, lacks[sensor->kind], reason);
}

static void read_area(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    CcdSensorArea *const area = &sensor->areas[sensor->area_count++];

    ccd_read_keys(reader, json, CCD_KEYS("label", "columns", "rows"));
    area->label = ccd_read_text(reader, json, "label", NULL);
    area->columns =
        ccd_read_integer(reader, json, "columns", 1, sensor->columns.effective, CCD_REQUIRED);
    area->rows = ccd_read_integer(reader, json, "rows", 1, sensor->rows.effective, CCD_REQUIRED);
}

/* A figure that matters to this sensor and is left out makes the whole response an assumed one. */
static void read_figures(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    CcdLightResponse *const response = &sensor->response;
    const gboolean is_colour = response->mosaic[0][0] != CCD_FILTER_NONE;
    const struct {
        const char *key;
        double *value;
        double minimum;
        double maximum;
        gboolean matters;
    } figures[] = {
        {"sensitivity_mv_per_s", &response->sensitivity_mv_per_s, 0.001, 1e9, TRUE},
        {"red_ratio", &response->ratios[CCD_FILTER_RED], 0.01, 100, is_colour},
        {"blue_ratio", &response->ratios[CCD_FILTER_BLUE], 0.01, 100, is_colour},
        {"saturation_mv", &response->saturation_mv, 1, 6500, TRUE}, /* 16 bits hold no more */
        {"dark_mv_per_s", &response->dark_mv_per_s, 0, 1e6, TRUE},
        {"dark_celsius", &response->dark_celsius, -150, 150, TRUE},
        {"dark_doubling_celsius", &response->dark_doubling_celsius, 4, 100, TRUE},
        {"smear", &response->smear, 0, 1, sensor->kind == CCD_SENSOR_INTERLINE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        double *const value = figures[i].value;

        *value = ccd_read_real(reader, json, figures[i].key, *value);
        if (*value < figures[i].minimum || *value > figures[i].maximum) {
            g_autofree char *minimum = ccd_number_to_text(figures[i].minimum);
            g_autofree char *maximum = ccd_number_to_text(figures[i].maximum);
            ccd_read_refuse(reader, json, figures[i].key, _("this must be from %s to %s"), minimum,
                            maximum);
        }
        if (figures[i].matters && !ccd_json_has(json, figures[i].key))
            response->basis = CCD_BASIS_ASSUMED;
    }
}

static void read_response(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    static const char letters[] = "RGB"; /* In the order of CcdFilter */
    const char *const *const mosaics = CCD_KEYS("none", "RGGB", "GRBG", "GBRG", "BGGR");
    CcdLightResponse *const response = &sensor->response;

    ccd_read_keys(reader, json,
                  CCD_KEYS("basis", "source", "assumes", "mosaic", "sensitivity_mv_per_s",
                           "red_ratio", "blue_ratio", "saturation_mv", "dark_mv_per_s",
                           "dark_celsius", "dark_doubling_celsius", "smear"));
    response->basis = ccd_read_basis(reader, json, &response->source);
    response->assumes = ccd_read_text(reader, json, "assumes", "");

    const guint choice = ccd_read_enum(reader, json, "mosaic", mosaics, 0);
    for (int i = 0; i < 4 && choice > 0; i++)
        response->mosaic[i / 2][i % 2] = (CcdFilter)(strchr(letters, mosaics[choice][i]) - letters);
    read_figures(reader, json, sensor);
}

static const CcdSensor *read_description(CcdDeviceReader *reader, CcdJson json, const char *id)
{
    CcdSensor *const sensor = ccd_device_allocate(reader->device, 1, sizeof *sensor);

    ccd_read_keys(reader, json,
                  CCD_KEYS("name", "kind", "basis", "source", "rows", "columns", "outputs",
                           "clocks_per_pixel", "rows_per_stage", "settling_lines", "phases", "mpp",
                           "storage", "readout", "response", "areas"));
    read_kind(reader, json, sensor);
    sensor->id = ccd_device_keep_text(reader->device, id);
    sensor->name = ccd_read_text(reader, json, "name", id);
    sensor->basis = ccd_read_basis(reader, json, &sensor->source);
    read_rows(reader, json, sensor);
    read_columns(reader, json, sensor);
    read_settling(reader, ccd_json_member(json, "settling_lines"), sensor);
    read_row_choice(reader, json, sensor);
    CCD_JSON_FOR_EACH(area, ccd_read_array(reader, json, "areas", 0, CCD_MAX_SENSOR_AREAS))
    {
        read_area(reader, area, sensor);
    }
    sensor->response = usual;
    if (ccd_json_has(json, "response"))
        read_response(reader, ccd_json_member(json, "response"), sensor);
    return sensor;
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
    const CcdSensor *const sensor = reader.device->sensor =
        read_description(&reader, ccd_json_root(document), id);
    g_assert_no_error(error);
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

void ccd_read_sensor(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "sensor");
    CcdDevice *const device = reader->device;

    if (!ccd_json_exists(json))
        ccd_read_none_of(reader, reader->root, CCD_KEYS("sensor_pins"),
                         _("this needs a “sensor” too"));
    else if (ccd_json_type(json) != CCD_JSON_STRING)
        device->sensor = read_description(reader, json, device->id);
    else if ((device->sensor = ccd_sensor_catalog_open(ccd_json_text(json), reader->error)) == NULL)
        ccd_json_locate_error(json, reader->error);
    if (device->sensor != NULL && ccd_read_ok(reader))
        ccd_read_wiring(reader);
}
