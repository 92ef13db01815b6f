#include "base/quantity.h"
#include "files/catalog.h"
#include "files/settings_file.h"
#include "support/files.h"

/* Takes ' for ", to keep the cases readable. */
static CcdSetup *parse(const char *members, CcdDiagnostics *warnings, GError **error)
{
    g_autofree char *text = g_strdup_printf("{'device': 'cxd2492r',\n%s}", members);
    return ccd_settings_file_parse(g_strdelimit(text, "'", '"'), "f", NULL, NULL, warnings, error);
}

static CcdSetup *parse_good(const char *members, CcdDiagnostics *warnings)
{
    g_autoptr(GError) error = NULL;
    CcdSetup *setup = parse(members, warnings, &error);
    g_assert_no_error(error);
    return setup;
}

static CcdIndex setting(const CcdSetup *setup, const char *name)
{
    return ccd_device_index(setup->device, CCD_LIST_SETTINGS, name);
}

static CcdIndex parameter(const CcdSetup *setup, const char *name)
{
    return ccd_device_index(setup->device, CCD_LIST_PARAMETERS, name);
}

/* Gives the saved text. */
static char *assert_survives_saving(const CcdSetup *setup)
{
    g_autoptr(GError) error = NULL;
    char *text = ccd_settings_file_to_text(setup, &error);
    g_assert_no_error(error);
    g_autoptr(CcdSetup) again = ccd_settings_file_parse(text, "f", NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(ccd_setup_equal(setup, again));
    assert_text(ccd_settings_file_to_text(again, NULL), text);
    return text;
}

static void test_reads_every_part(void)
{
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autoptr(CcdSetup) setup = parse_good(
        "'Format': 'ccd-timing', 'version': 1, 'title': 'Still', // a comment\n"
        "'settings': {'smd': 1.0, 'SHD': '0xC8', 'SSGSL': 'H', 'SNCSL': false,},"
        "'parameters': {'OSCILLATOR_HZ': {'value': '24 MHz', 'source': 'Crystal'}},"
        "'events': [{'at': '2:100:0', 'set': {'MODE': 3}, 'label': 'Shoot'},"
        "  {'at': 0.3, 'word': '001400002081h'}, {'at': '1', 'set': {'RST': 0}, 'width': '80 µs'}],"
        "'view': {'rows': ['VD']}",
        warnings);
    g_assert_cmpuint(ccd_diagnostics_length(warnings), ==, 0);
    g_assert_cmpint(setup->values[setting(setup, "SHD")], ==, 200);
    g_assert_cmpint(setup->values[setting(setup, "SSGSL")], ==, 1);
    g_assert_cmpint(ccd_parameters_oscillator_hz(setup->parameters), ==, 24000000);

    g_autofree char *text = assert_survives_saving(setup);
    assert_contains(text, "\n  \"title\": \"Still\",\n");
    assert_contains(text, "\n    \"SMD\": 1,\n");
    assert_contains(text, "\"oscillator_hz\": { \"value\": 24000000, \"source\": \"Crystal\" }");
    assert_contains(text,
                    "\n    { \"at\": \"2:100:0\", \"set\": { \"MODE\": 3 }, \"label\": \"Shoot\" },"
                    "\n    { \"at\": \"300 ms\", \"word\": \"0x001400002081\" },"
                    "\n    { \"at\": \"1 s\", \"set\": { \"RST\": 0 }, \"width\": \"80 us\" }\n");
    assert_contains(text, "\"rows\": [\"VD\"]");
}

static void test_keeps_unknown_keys(void)
{
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autoptr(CcdSetup) setup =
        parse_good("'titel': {'n': [1.10, 123456789012345678901234567890]},"
                   "'parameters': {'oscillator_hz': {'ppm': 50, 'value': 36e6}},"
                   "'events': [{'at': 0, 'colour': null, 'set': {'SHD': 1}}]",
                   warnings);
    g_assert_cmpuint(ccd_diagnostics_length(warnings), ==, 3);
    assert_contains(ccd_diagnostics_get(warnings, 0)->message, "f:2:1: titel: ");
    assert_contains(ccd_diagnostics_get(warnings, 0)->message, "title");
    g_autofree char *text = assert_survives_saving(setup);
    assert_contains(text, "\"titel\": { \"n\": [1.10, 123456789012345678901234567890] }");
    assert_contains(text, "{ \"value\": 36000000, \"ppm\": 50 }");
    assert_contains(text, "{ \"SHD\": 1 }, \"colour\": null }");
}

static void test_refusals(void)
{
    static const struct {
        const char *members;
        CcdError code;
        const char *message;
    } cases[] = {
        {"'format': 'other'", CCD_ERROR_BAD_VALUE, "not a settings file"},
        {"'version': 2, 'settings': 7", CCD_ERROR_VERSION, "f:2:1: version: "},
        {"'version': 0", CCD_ERROR_BAD_VALUE, "version 1"},
        {"'title': 7", CCD_ERROR_BAD_VALUE, "title: expected text"},
        {"'settings': []", CCD_ERROR_BAD_VALUE, "settings: expected an object"},
        {"'settings': {'MOED': 1}", CCD_ERROR_UNKNOWN_NAME, "MODE"},
        {"'settings': {'SHD': 2048}", CCD_ERROR_BAD_VALUE, "f:2:14: settings.SHD: "},
        {"'settings': {'SHD': 1.5}", CCD_ERROR_BAD_VALUE, "whole number"},
        {"'settings': {'SHD': null}", CCD_ERROR_BAD_VALUE, "settings.SHD: "},
        {"'settings': {'SHD': 1, 'shd': 2}", CCD_ERROR_SYNTAX, "twice"},
        {"'parameters': {'oscilator_hz': 1}", CCD_ERROR_UNKNOWN_NAME, "oscillator_hz"},
        {"'parameters': {'oscillator_hz': 0}", CCD_ERROR_BAD_VALUE, "parameters.oscillator_hz: "},
        {"'parameters': {'oscillator_hz': {}}", CCD_ERROR_BAD_VALUE, "“value” is missing"},
        {"'events': {}", CCD_ERROR_BAD_VALUE, "expected a list"},
        {"'events': [7]", CCD_ERROR_BAD_VALUE, "events[0]: expected an object"},
        {"'events': [{'at': 0}]", CCD_ERROR_BAD_VALUE, "either"},
        {"'events': [{'at': 0, 'word': 1, 'set': {'SHD': 1}}]", CCD_ERROR_BAD_VALUE, "not both"},
        {"'events': [{'set': {'SHD': 1}}]", CCD_ERROR_BAD_VALUE, "“at” is missing"},
        {"'events': [{'at': '25 h', 'set': {'SHD': 1}}]", CCD_ERROR_LIMIT, "events[0].at: "},
        {"'events': [{'at': -1, 'set': {'SHD': 1}}]", CCD_ERROR_BAD_VALUE, "events[0]: "},
        {"'events': [{'at': 0, 'word': 'xyz'}]", CCD_ERROR_BAD_VALUE, "events[0].word: "},
        {"'view': 1", CCD_ERROR_BAD_VALUE, "view: "},
    };
    GError *error = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_null(parse(cases[i].members, NULL, &error));
        assert_refused(&error, cases[i].code, cases[i].message);
    }
    g_assert_null(ccd_settings_file_parse("{}", "f", NULL, NULL, NULL, &error));
    assert_refused(&error, CCD_ERROR_BAD_VALUE, "“device” is missing");
    g_assert_null(
        ccd_settings_file_parse("{\"device\": \"cxd2492\"}", "f", NULL, NULL, NULL, &error));
    assert_refused(&error, CCD_ERROR_UNKNOWN_NAME, "cxd2492r");
}

static void test_most_events(void)
{
    g_autoptr(GString) members = g_string_new("'events': [");
    for (int i = 0; i < CCD_MAX_EVENTS; i++)
        g_string_append_printf(members, "{'at': '%d:0:0', 'set': {'SHD': 1}, 'n': 0},", i);
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autoptr(CcdSetup) setup = parse_good(g_string_append_c(members, ']')->str, warnings);
    g_assert_cmpuint(setup->events->len, ==, CCD_MAX_EVENTS);
    g_assert_cmpuint(ccd_diagnostics_length(warnings), ==, 21);
    assert_contains(ccd_diagnostics_get(warnings, 20)->message, "99980");

    GError *error = NULL;
    g_assert_null(
        parse(g_string_insert(members, -1 + (gssize)members->len, "{}")->str, NULL, &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "100001 events");
}

static void test_never_saves_what_cannot_be_opened(void)
{
    g_autofree char *path = scratch_file("setup.json", "old");
    g_autoptr(CcdSetup) large = parse_good("", NULL);
    large->title = g_strnfill((gsize)16 << 20, 'x');
    g_autoptr(CcdSetup) late = parse_good("'events': [{'at': '9999999:0:0', 'word': 1}]", NULL);
    const CcdSetup *setups[] = {large, late};
    for (gsize i = 0; i < G_N_ELEMENTS(setups); i++) {
        GError *error = NULL;
        g_assert_false(ccd_settings_file_write(setups[i], path, &error));
        assert_refused(&error, CCD_ERROR_LIMIT, "setup.json: not saved");
        assert_file_holds(path, "old");
    }
}

static void test_takes_parameters(void)
{
    g_autofree char *path = scratch_path("camera.json");
    g_autoptr(CcdSetup) camera = parse_good(
        "'settings': {'SHD': 5}, 'parameters': {'oscillator_hz': {'value': 24e6, 'source': 'X1'}}",
        NULL);
    g_assert_true(ccd_settings_file_write(camera, path, NULL));
    g_autoptr(CcdSetup) setup = parse_good("'parameters': {'clocks_per_line': 2290}", NULL);
    g_assert_true(ccd_settings_file_take_parameters(setup, path, NULL, NULL));
    g_assert_cmpint(ccd_parameters_oscillator_hz(setup->parameters), ==, 24000000);
    g_assert_cmpstr(ccd_parameters_source(setup->parameters, parameter(setup, "oscillator_hz")), ==,
                    "X1");
    g_assert_cmpfloat(ccd_parameters_value(setup->parameters, parameter(setup, "clocks_per_line")),
                      ==, 2290);
    g_assert_cmpint(setup->values[setting(setup, "SHD")], ==, 0);
}

static char *random_text(GRand *random)
{
    static const char *const pieces[] = {"\"", "\\", "\n", "µ", "😀", "/*", "//", "%s", " ", "\x01"};
    GString *text = g_string_new(NULL);
    for (int i = g_rand_int_range(random, 1, 6); i > 0; i--)
        g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    return g_string_free(text, FALSE);
}

static CcdEvent *random_event(GRand *random, const CcdDevice *device)
{
    CcdIndex index = (CcdIndex)g_rand_int_range(random, 0, device->setting_count);
    CcdEvent *event = ccd_event_new(1);
    event->assignments[0] =
        (CcdAssignment){index, g_rand_int_range(random, device->settings[index].minimum,
                                                device->settings[index].maximum + 1)};
    g_autofree char *at =
        g_strdup_printf(g_rand_boolean(random) ? "%d:%d:7" : "%d/%d ms",
                        g_rand_int_range(random, 0, 9999), g_rand_int_range(random, 1, 300));
    g_assert_true(ccd_position_parse(at, &event->at, NULL));
    event->label = g_rand_boolean(random) ? random_text(random) : NULL;
    return event;
}

static CcdSetup *random_setup(GRand *random, const CcdDevice *device)
{
    CcdSetup *setup = ccd_setup_new(device);
    setup->title = random_text(random);
    for (CcdIndex i = 0; i < device->setting_count; i++)
        setup->values[i] =
            g_rand_int_range(random, device->settings[i].minimum, device->settings[i].maximum + 1);
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdParameter *described = &device->parameters[i];
        g_autofree char *source = g_rand_boolean(random) ? random_text(random) : NULL;
        double value = described->value + described->step * g_rand_int_range(random, -3, 4);
        /* A value that is out of range leaves the parameter unset, which is a case too. */
        ccd_parameters_set(setup->parameters, i, value, source, NULL);
    }
    for (int i = g_rand_int_range(random, 0, 10); i > 0; i--)
        g_ptr_array_add(setup->events, random_event(random, device));
    return setup;
}

static void test_random_setups_survive_saving(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(36);
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_assert_cmpuint(devices->len, >, 0);
    for (guint i = 0; i < 100; i++) {
        g_autoptr(CcdSetup) setup = random_setup(random, devices->pdata[i % devices->len]);
        g_free(assert_survives_saving(setup));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/settings-file/reads-every-part", test_reads_every_part);
    g_test_add_func("/settings-file/keeps-unknown-keys", test_keeps_unknown_keys);
    g_test_add_func("/settings-file/refusals", test_refusals);
    g_test_add_func("/settings-file/most-events", test_most_events);
    g_test_add_func("/settings-file/never-saves-what-cannot-be-opened",
                    test_never_saves_what_cannot_be_opened);
    g_test_add_func("/settings-file/takes-parameters", test_takes_parameters);
    g_test_add_func("/settings-file/random-setups", test_random_setups_survive_saving);
    return g_test_run();
}
