/* Sensors in device files, built in or described on the spot. */
#include "analysis/model.h"
#include "base/error.h"
#include "files/device/bundle.h"
#include "files/device/device_file.h"

#define AXES "'rows': {'effective': 600}, 'columns': {'effective': 2000}, 'rows_per_stage': 2"
#define PHASES "'phases': ['V1A', 'V2', 'V3A', 'V4']"
#define READOUT "'readout': {'cycle': 2, 'rows': {'V1A': [1], 'V3A': [2]}}"
#define SENSOR "'sensor': {" AXES ", " PHASES ", " READOUT "}"

/* A user's copy of the ICX412AQ's drive, with these members in place of its sensor. */
static const CcdDevice *parse(const char *members, GError **error)
{
    g_autoptr(GString) text = g_string_new(ccd_bundle_text("devices", "icx412aq"));
    g_autofree char *quoted = g_strdelimit(g_strdup(members), "'", '"');

    g_string_replace(text, "\"sensor_pins\": { \"BIAS\": \"VSUB_CONT\" },", "", 1);
    g_assert_cmpuint(g_string_replace(text, "\"sensor\": \"icx412aq\"", quoted, 1), ==, 1);
    g_assert_cmpuint(g_string_replace(text, "\"id\": \"icx412aq\"", "\"id\": \"mine\"", 1), ==, 1);
    return ccd_device_file_parse(text->str, "mine.json", "mine.json", error);
}

static CcdModel *model_of(const char *members)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = parse(members, &error);
    g_assert_no_error(error);

    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    return ccd_model_new(setup, NULL, NULL);
}

static void test_own_sensor(void)
{
    g_autoptr(CcdModel) model = model_of(SENSOR);

    /* Both rows of each stage are read, and a line takes three stages. */
    g_assert_cmpint(model->output.lines, ==, 100);
    g_assert_cmpint(model->output.rows_per_line, ==, 6);
    g_assert_cmpint(model->drive.sensor->basis, ==, CCD_BASIS_USER);
    g_assert_false(model->output.assumed);
}

static void test_wiring(void)
{
    g_autoptr(CcdModel) straight = model_of("'sensor': 'ICX252'");
    g_autoptr(CcdModel) crossed =
        model_of("'sensor': 'icx252', 'sensor_pins': {'v2': 'V4', 'V4': 'v2'}");

    g_assert_cmpint(straight->output.lines, ==, 258);
    g_assert_cmpint(crossed->output.lines, ==, 0);
    g_assert_cmpuint(ccd_diagnostics_count(crossed->diagnostics, CCD_SEVERITY_ERROR), ==, 1);
}

/* The ICX412AQ's text gives its structure, but no count of invalid lines after a frame shift. */
static void test_basis_of_settling_lines(void)
{
    g_autoptr(CcdModel) built_in = model_of("'sensor': 'icx412aq'");
    g_autoptr(CcdModel) plain =
        model_of("'sensor': {" AXES ", " PHASES ", " READOUT ", 'settling_lines': 3}");

    g_assert_cmpint(built_in->drive.sensor->basis, ==, CCD_BASIS_STATED);
    g_assert_cmpint(built_in->drive.sensor->settling_basis, ==, CCD_BASIS_ASSUMED);
    g_assert_cmpint(plain->drive.sensor->settling_lines, ==, 3);
    g_assert_cmpint(plain->drive.sensor->settling_basis, ==, CCD_BASIS_USER);
}

static void test_no_sensor(void)
{
    g_autoptr(CcdModel) model = model_of("'version': 1");

    g_assert_null(model->drive.sensor);
    g_assert_cmpint(model->output.fields, ==, 0);
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"'sensor': 'icx253'", "*sensor: there is no sensor “icx253”*icx252*"},
        {"'sensor': 5", "*sensor: *"},
        {"'sensor_pins': {}", "*sensor_pins: *needs a “sensor”*"},
        {"'sensor': 'icx085'", "*no signal drives*“V2_VH”*"},
        {SENSOR ", 'sensor_pins': {'V2': 'V9'}", "*sensor_pins.V2: *V9*"},
        {SENSOR ", 'sensor_pins': {'V2': ''}", "*sensor_pins.V2: *"},
        {SENSOR ", 'sensor_pins': {'V2_VH': 'V2'}", "*sensor_pins.V2_VH: *"},
        {SENSOR ", 'sensor_pins': {'V1A': '!V1A'}", "*sensor_pins.V1A: *two levels*"},
        {"'sensor': {" AXES ", 'phases': ['V2'], " READOUT "}", "*sensor.phases: *"},
        {"'sensor': {" AXES ", 'phases': ['V2', 'V4', []], " READOUT "}", "*sensor.phases[2]: *"},
        {"'sensor': {" AXES ", 'phases': ['V2', 'V4', 'v2'], " READOUT "}", "*already used*"},
        {"'sensor': {" PHASES ", " READOUT "}", "*rows*"},
        {"'sensor': {" AXES ", " PHASES "}", "*readout*"},
        {"'sensor': {" AXES ", " PHASES ", 'readout': {'cycle': 2, 'rows': {'V1A': [1]}}}",
         "*readout.rows: no pin reads row 2*"},
        {"'sensor': {" AXES ", " PHASES ", 'readout': {'rows': {'V1A': [1], 'V3A': [1]}}}",
         "*V3A[0]: row 1 is given twice*"},
        {"'sensor': {" AXES ", " PHASES ", 'readout': {'rows': {'V1A': [2]}}}", "*V1A[0]: *"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(parse(cases[i][0], &error));
        g_test_message("%s", error->message);
        g_assert_true(g_pattern_match_simple(cases[i][1], error->message));
    }
}

static void test_open_by_id(void)
{
    const CcdSensor *sensor = ccd_sensor_catalog_open("ICX412AQ", NULL);

    /* The datasheet's total number of pixels. */
    g_assert_cmpint(ccd_sensor_axis_cells(&sensor->columns), ==, 2140);
    g_assert_cmpint(ccd_sensor_axis_cells(&sensor->rows), ==, 1560);
    g_assert_true(sensor == ccd_sensor_catalog_open("icx412aq", NULL));
    g_assert_cmpint(ccd_sensor_catalog_open("lr38620-ccd", NULL)->basis, ==, CCD_BASIS_ASSUMED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/description/own-sensor", test_own_sensor);
    g_test_add_func("/description/wiring", test_wiring);
    g_test_add_func("/description/no-sensor", test_no_sensor);
    g_test_add_func("/description/mistakes", test_mistakes);
    g_test_add_func("/description/open-by-id", test_open_by_id);
    g_test_add_func("/description/basis-of-settling-lines", test_basis_of_settling_lines);
    return g_test_run();
}
