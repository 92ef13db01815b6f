/* Users' device files: each is either refused with its place, or works everywhere. */
#include "device/electrical.h"
#include "export/export.h"
#include "files/device/device_file.h"
#include "files/settings_file.h"
#include "support/files.h"

static char *busy_part(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("CCD_SOURCE_DIR"), "tests/chips/table/busy-part.json", NULL);
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

/* What to replace, with what, and part of the message. ' stands for ". */
static const char *const mistakes[][3] = {
    {"'busy'", "'ICX412aq'", "id: “ICX412aq” is a built-in part"},
    {"'busy'", "'busy.json'", "id: an ID cannot end"},
    {"'busy',", "'busy', 'sequencer': 'cxd2492r',", "sequencer: your own part can only"},
    {"Uses every", "Uses\\nevery", "summary: a text is one line"},
    {"'maximum': 1000", "'maximum': 1000, 'bits': 3", "settings[2].bits: this key is only"},
    {"'first_bit': 4,", "'first_bit': 4, 'maximum': 1,", "settings[0].maximum: "},
    {"'pin', 'reset': 0", "'pin', 'maximum': 1", "settings[3].maximum: "},
    {"'value': 'b',", "'value': 'b', 'step': 1,", "parameters[3].step: "},
    {"'first_bit': 5", "'first_bit': 4", "settings: PULSES cannot start at D04"},
    {"'words'", "'latches': [{'name': 'hd', 'label': 'x'}], 'words'", "latches: the table"},
    {"'ID', 'kind': 'clamp',", "'V_VH', 'kind': 'clamp'}, {'name': 'ID', 'kind': 'clamp',",
     "signals[3]: exports use the name"},
    {"'idle': 'VL'", "'idle': 'VH'", "signals[1]: a readout or shutter signal cannot be idle"},
    {"'rise': 0, 'fall': 180", "'rise': 0, 'fall': 720", "signals[4]: H would rise and fall"},
    {"'from': 2, 'to': 8", "'from': 8, 'to': 8", "patterns[0]: move: a pulse must end after"},
    {"'from': 40, 'to': 70", "'from': 40, 'to': 101", "patterns[2]: Triple: read: a pulse must"},
    {"'from': 40, 'to': 70", "'from': 55, 'to': 70", "at the middle level"},
    {"'from': 10, 'to': 20", "'from': 10, 'to': 50", "the shutter pulse must end before"},
    {"'stage_clocks': 10", "'stage_clocks': 0", "patterns[1]: fast: "},
    {"'stage': 'fast'", "'stage': 'move'",
     "table.modes[1].fields[0].regions[0].stage: “move” needs"},
    {"'pattern': 'move'", "'pattern': 'fast'", "regions[1].pattern: “fast” has"},
    {"'pattern': 'move'", "'pattern': 'read'", "puts V at its readout level"},
    {"'pattern': 'move'", "'pattern': 'mvoe'", "“move”"},
    {"'move', 'line': 3", "'move', 'line': 23", "regions[1]: Single: a region must start within"},
    {"'hold': 'VD'", "'hold': 'LIGHT'", "table.regions[0].level: LIGHT follows a pin"},
    {"'full_lines': 20", "'full_lines': 0", "table.modes[1].fields[0]: Single: full_lines must"},
    {"'readout_line': 9", "'readout_line': 10", "fields[1]: Triple: the readout line must"},
    {"'readout_line': 9, 'readout': 'read'", "'readout_line': 9", "fields[1]: either each"},
    {"'short_lines': 2", "'short_lines': 1e9", "Single: short_lines must"},
    {"200, 'full_lines': 10", "65536, 'full_lines': 65536",
     "table.modes[0]: Triple: with the most"},
    {"'Single',", "'Single', 'when': {'SLEEP': 1},", "no mode fits TRIPLE = 0, SLEEP = 0"},
    {"'when': { 'TRIPLE': 1 }, ", "", "table.modes[1]: this mode is never used"},
    {"'when': { 'TRIPLE': 1 }", "'when': {'TRIPLE': 2}", "table.modes[0].when.TRIPLE: "},
    {"'when': { 'TRIPLE': 1 }", "'when': {'EXTRA': 1, 'PULSES': 1}", "at most 4096 combinations"},
    {"'shutter_pulses': 'PULSES',", "", "shutter_pulses"},
    {"'EXTRA': 2", "'EXTRA': 1001", "charts[0].settings.EXTRA: "},
    {"'id': 'all'", "'id': 'both'", "charts[0].id: "},
};

static void test_mistakes(void)
{
    g_autofree char *sound = busy_part();

    for (gsize i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        g_autoptr(GString) text = g_string_new(sound);
        g_autoptr(GError) error = NULL;
        g_strdelimit(text->str, "\"", '\'');
        g_assert_cmpuint(g_string_replace(text, mistakes[i][0], mistakes[i][1], 1), ==, 1);
        g_assert_null(
            ccd_device_file_parse(g_strdelimit(text->str, "'", '"'), "part", "/part", &error));
        assert_contains(error->message, mistakes[i][2]);
    }
}

/* Each pattern is within its own limit. */
static void test_too_many_pulses(void)
{
    g_autofree char *sound = busy_part();
    g_autoptr(GString) text = g_string_new(sound);
    g_autoptr(GString) patterns = g_string_new("'patterns': [");
    g_autoptr(GError) error = NULL;

    for (int pattern = 0; pattern < 5; pattern++) {
        g_string_append_printf(patterns, "{'name': 'p%d', 'pulses': [", pattern);
        for (int i = 0; i < 1000; i++)
            g_string_append(patterns, "{'signals': ['ID'], 'level': 'H', 'from': 0, 'to': 1},");
        g_string_append(patterns, "]},");
    }
    g_string_replace(text, "\"patterns\": [", g_strdelimit(patterns->str, "'", '"'), 1);
    g_assert_null(ccd_device_file_parse(text->str, "part", "/part", &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "patterns[4].pulses: ");
}

static void use_setup(const CcdSetup *setup)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, &error);
    gsize count;
    const CcdExportFormat *const formats = ccd_export_formats(&count);

    g_assert_no_error(error);

    const CcdView view = ccd_view_default(model);
    g_autofree char *path = scratch_path("out");
    for (gsize i = 0; i < count; i++) {
        CcdExportRequest request = ccd_export_request(model, &view, path);
        request.format = &formats[i];
        request.span.end = MIN(request.span.end, (CcdTicks)3000 * CCD_TICKS_PER_OSCILLATOR);
        if ((formats[i].uses & CCD_EXPORT_USES_CIRCUIT) && !ccd_device_has_circuit(setup->device))
            continue;
        /* One picture is enough, since they share a scene. */
        if ((formats[i].uses & CCD_EXPORT_USES_PAGE) == 0 || g_str_equal(formats[i].name, "svg"))
            g_assert_true(ccd_export(&request, &error) || error->code == CCD_ERROR_LIMIT);
        g_clear_error(&error);
    }
}

static void use_device(const CcdDevice *device, GRand *random)
{
    g_autoptr(CcdSetup) setup =
        device->chart_count > 0 && g_rand_boolean(random)
            ? ccd_settings_file_parse(device->charts[0].document, "chart", NULL, device, NULL, NULL)
            : ccd_setup_new(device);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (g_rand_int_range(random, 0, 4) == 0)
            setup->values[i] = g_rand_boolean(random) ? device->settings[i].maximum : 0;
    }
    use_setup(setup);
}

static char *pick(GRand *random, const char *text, const char *pattern, int *start)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const int from = g_rand_int_range(random, 0, (int)strlen(text));

    if (!g_regex_match_full(regex, text, -1, from, 0, &match, NULL))
        return NULL;
    g_match_info_fetch_pos(match, 0, start, NULL);
    return g_match_info_fetch(match, 0);
}

static void mutate(GString *text, GRand *random)
{
    static const char *const numbers[] = {"0",       "1",     "2",   "3",   "4",
                                          "9",       "50",    "100", "256", "65536",
                                          "1000000", "1e300", "-1",  "0.5", "null"};
    static const char *const word = "(?<=: )\"[\\w-]+\"";
    static const char *const targets[] = {
        "(?<=: )-?\\d+", "(?<=: )-?\\d+",        word, ", \"\\w+\": (\\d+|\"[\\w-]+\")",
        "\\{[^{}]*\\},", "(?<=\\[)[^][]*(?=\\])"};
    const int kind = g_rand_int_range(random, 0, G_N_ELEMENTS(targets));
    int start = 0;
    g_autofree char *other = pick(random, text->str, word, &start);
    g_autofree char *target = pick(random, text->str, targets[kind], &start);

    if (target == NULL || other == NULL)
        return;
    g_string_erase(text, start, (gssize)strlen(target));
    if (kind <= 2)
        g_string_insert(text, start,
                        kind == 2 ? other
                                  : numbers[g_rand_int_range(random, 0, G_N_ELEMENTS(numbers))]);
}

static void test_mutations(void)
{
    g_autofree char *sound = busy_part();
    const guint32 rounds = g_test_thorough() ? 30000 : 600;
    guint accepted = 0;

    for (guint32 seed = 0; seed < rounds; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) text = g_string_new(sound);
        g_autoptr(GError) error = NULL;
        for (guint32 i = 0; i <= seed % 3; i++)
            mutate(text, random);

        g_autoptr(CcdDeviceRef) device = ccd_device_file_parse(text->str, "part", "/part", &error);
        if (device == NULL)
            g_assert_true(g_regex_match_simple("^part:\\d+:\\d+: ", error->message, 0, 0));
        else
            use_device(device, random);
        accepted += device != NULL;
    }
    g_test_message("%u of %u accepted", accepted, rounds);
    g_assert_cmpuint(accepted, >, rounds / 20);
}

static void test_least_part(void)
{
    g_autofree char *text = g_strdup(
        "{'format': 'ccd-timing-device', 'version': 1, 'id': 'least', 'parameters': [{'name': "
        "'oscillator_hz', 'unit': 'hz', 'value': 2e8, 'range': [2e8, 2e8]}], 'settings': [{'name': "
        "'A', 'kind': 'pin'}], 'signals': [{'name': 'S', 'kind': 'clamp'}], 'table': {'modes': "
        "[{'label': '', 'fields': [{'clocks_per_line': 4, 'full_lines': 2}]}]}}");
    g_autoptr(CcdDeviceRef) device =
        ccd_device_file_parse(g_strdelimit(text, "'", '"'), "part", "/part", NULL);
    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);

    g_assert_cmpfloat(model->figures.frame_rate_hz, ==, 0);
    use_setup(setup);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/device-file/mistakes", test_mistakes);
    g_test_add_func("/device-file/too-many-pulses", test_too_many_pulses);
    g_test_add_func("/device-file/least-part", test_least_part);
    g_test_add_func("/device-file/mutations", test_mutations);
    return g_test_run();
}
