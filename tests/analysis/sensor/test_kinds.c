/* Each kind of sensor. The expected numbers follow from the parts' structures. */
#include "analysis/sensor/story.h"
#include "analysis/sensor/stream.h"
#include "analysis/solver/solver.h"
#include "files/device/bundle.h"
#include "files/device/device_file.h"
#include "files/settings_file.h"
#include "support/rig.h"

#define KAF_WIDTH 1536
#define KAF_HEIGHT 1024

/* A user's copy of a built-in part, or a part beside this file, in which each `from` has become
 * `to`. Both are written with ' for ". */
static const CcdDevice *altered(const char *id, const char *from, const char *to, GError **error)
{
    g_autofree char *path =
        g_strdup_printf("%s/tests/analysis/sensor/%s.json", g_getenv("CCD_SOURCE_DIR"), id);
    g_autofree char *contents = NULL;
    g_autoptr(GString) text = g_string_new(g_file_get_contents(path, &contents, NULL, NULL)
                                               ? contents
                                               : ccd_bundle_text("devices", id));
    g_autofree char *old = g_strdelimit(g_strdup(from), "'", '"');
    g_autofree char *new = g_strdelimit(g_strdup(to), "'", '"');

    g_string_replace(text, "\"id\": \"", "\"id\": \"my-", 1);
    g_assert_true(*from == '\0' || g_string_replace(text, old, new, 0) > 0);
    return ccd_device_file_parse(text->str, "mine.json", "mine.json", error);
}

static CcdModel *altered_model(const char *id, const char *from, const char *to,
                               const char *settings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = altered(id, from, to, &error);
    g_assert_no_error(error);

    g_autofree char *text = g_strdelimit(g_strdup_printf("{'settings': {%s}}", settings), "'", '"');
    g_autoptr(CcdSetup) setup = ccd_settings_file_parse(text, "test", NULL, device, NULL, &error);
    g_assert_no_error(error);

    CcdModel *const model = ccd_model_new(setup, NULL, &error);
    g_assert_no_error(error);
    return model;
}

static CcdModel *model_of(const char *id, const char *settings)
{
    return altered_model(id, "", "", settings);
}

static void assert_picture(const CcdModel *model, gint32 columns, gint32 lines)
{
    g_assert_cmpint(model->output.columns.count, ==, columns);
    g_assert_cmpint(model->output.lines, ==, lines);
    if (ccd_diagnostics_length(model->diagnostics) > 0)
        g_assert_cmpstr(ccd_diagnostics_get(model->diagnostics, 0)->message, ==, NULL);
}

/* Takes the model. */
static void assert_finds(CcdModel *taken, const char *code)
{
    g_autoptr(CcdModel) model = taken;

    g_assert_cmpstr(ccd_diagnostics_find(model->diagnostics, code) != NULL ? code : NULL, ==, code);
}

static void assert_story(const CcdModel *model, CcdTicks time, const char *pattern)
{
    g_autofree char *story = ccd_sensor_story(&model->drive, time);

    if (!g_pattern_match_simple(pattern, story))
        g_assert_cmpstr(story, ==, pattern);
}

static void test_exposure_between_falls_of_sh(void)
{
    for (gint32 pulses = 1; pulses <= 1000; pulses *= 10) {
        g_autoptr(CcdModel) model = rig_model(
            "tcd1304", "'settings': {'SH_PERIOD': %d, 'ICG_PERIOD': 20000}", 20000 / pulses);
        const CcdTimeline *const timeline = model->timeline;
        const CcdSpan exposure = rig_exposure(timeline, rig_time(timeline, 0, 0, 100));

        g_assert_cmpint(exposure.end, ==,
                        rig_arrival(timeline, "SH", 0, rig_time(timeline, 1, 0, 0)));
        g_assert_cmpint(rig_clocks(timeline, exposure.end - exposure.start), ==, 20000 / pulses);
        g_assert_cmpfloat_with_epsilon(model->figures.frame_rate_hz, 100, 1e-9);
        assert_picture(model, 3648, 1);
    }
}

static void test_linear_line(void)
{
    static const gint32 counts[] = {16, 13, 3, 3648, 14};
    g_autoptr(CcdModel) model = model_of("tcd1304", "");
    const CcdTicks start = rig_arrival(model->timeline, "ICG", 1, 0);
    g_autoptr(GArray) lines =
        ccd_sensor_stream_spans(&model->drive, (CcdSpan){start, start + 1}, 1, 1, NULL);
    CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS];

    g_assert_cmpuint(ccd_sensor_line_pixels_of(&model->drive, (CcdSensorSpan *)lines->data, parts),
                     ==, G_N_ELEMENTS(counts));
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_assert_cmpint(parts[i].count, ==, counts[i]);
        g_assert_cmpint(rig_clocks(model->timeline, parts[i].span.end - parts[i].span.start), ==,
                        4 * (gint64)counts[i]);
    }
    assert_story(model, rig_arrival(model->timeline, "SH", 1, 0), "SH moves the charge*");
    assert_story(model, rig_time(model->timeline, 0, 0, 415), "*100 of 3694*");
}

static void test_linear_mistakes(void)
{
    assert_finds(model_of("tcd1304", "'SH_PERIOD': 3000"), "period-not-multiple");
    assert_finds(model_of("tcd1304", "'SH_PERIOD': 16"), "exposure-too-short");
    assert_finds(model_of("tcd1304", "'SH_PERIOD': 7000, 'ICG_PERIOD': 14000"), "line-too-short");
    assert_finds(model_of("ilx511", "'EXPOSURE': '1 ms'"), "period-too-short");
    assert_finds(altered_model("tcd1304", "'value': 90,", "'value': 270,", ""), "clock-level");
}

static void test_solver_keeps_conditions(void)
{
    static const struct {
        const char *id;
        CcdSeconds target;
        double nearest_s;
    } cases[] = {{"tcd1304", {1, 1000000}, 10e-6},
                 {"tcd1304", {3, 1000}, 3e-3},
                 {"ilx511", {1, 10000}, 1.055e-3}, /* 22 clocks at the gate, and 2088 */
                 {"kaf1603", {3600, 1}, 3600},
                 {"ccd47-20", {1, 1}, 1}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model = model_of(cases[i].id, "");
        g_autoptr(CcdSetup) setup = ccd_setup_copy(model->setup);
        g_autoptr(CcdShutter) shutter = ccd_shutter_new(setup->parameters, setup->values, NULL);
        CcdSolution solution;

        g_assert_true(ccd_solver_solve(shutter, cases[i].target, &solution, NULL));
        ccd_shutter_point_apply(&solution.nearest, setup->values);

        g_autoptr(CcdModel) solved = ccd_model_new(setup, NULL, NULL);
        g_assert_cmpfloat_with_epsilon(solved->figures.exposure_s, cases[i].nearest_s, 1e-9);
        assert_picture(solved, model->output.columns.count, model->output.lines);
    }
}

/* Mostly small, since few dumped rows are the hardest to tell from binning. */
static gint32 any_offset(GRand *random, gint32 size)
{
    return g_rand_int_range(random, 0, g_rand_boolean(random) ? MIN(4, size - 16) : size - 16);
}

static void test_any_region(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1603);

    for (int i = 0; i < 60; i++) {
        const gint32 bin_x = g_rand_int_range(random, 1, i % 2 ? 3 : 17);
        const gint32 bin_y = g_rand_int_range(random, 1, i % 3 ? 3 : 17);
        const gint32 x = any_offset(random, KAF_WIDTH);
        const gint32 y = any_offset(random, KAF_HEIGHT);
        const gint32 width = KAF_WIDTH - x - any_offset(random, KAF_WIDTH - x);
        const gint32 height = KAF_HEIGHT - y - any_offset(random, KAF_HEIGHT - y);
        g_autoptr(CcdModel) model = rig_model(
            "kaf1603",
            "'settings': {'BIN_X': %d, 'BIN_Y': %d, 'ROI_X': %d, 'ROI_Y': %d, 'ROI_WIDTH': %d, "
            "'ROI_HEIGHT': %d, 'FLUSHES': %d}",
            bin_x, bin_y, x, y, width, height, i % 4);

        g_test_message("%d × %d at %d, %d, binned %d × %d", width, height, x, y, bin_x, bin_y);
        assert_picture(model, width / bin_x, height / bin_y);
        g_assert_cmpint(model->output.columns.first, ==, x);
        g_assert_cmpint(model->output.columns.binning, ==, bin_x);
        g_assert_cmpint(model->output.rows_per_line, ==, bin_y);
        g_assert_cmpint(rig_pulses(model->timeline, "V1", rig_fields(model->timeline, 0, 1)), ==,
                        1032 * (gint64)(1 + i % 4));
    }
}

static void test_full_frame(void)
{
    g_autoptr(CcdModel) model = model_of("kaf1603", "'EXPOSURE': '1 h'");
    const CcdSpan exposure = rig_exposure(model->timeline, 0);

    g_assert_cmpfloat(model->figures.exposure_s, ==, 3600);
    g_assert_cmpint(exposure.start, ==, rig_arrival(model->timeline, "MECH_SHUTTER", 1, 0));
    assert_picture(model, KAF_WIDTH, KAF_HEIGHT);
    assert_story(model, exposure.end, "The shutter closes*");
    assert_finds(model_of("kaf1603", "'ROI_X': 1"), "region-off-sensor");
    assert_finds(
        altered_model("kaf1603", "'patterns': ['open']", "'patterns': ['open', 'one_row']", ""),
        "transfer-in-light");
    /* H1 starts before V2's last fall has handed the row over. */
    assert_finds(altered_model("kaf1603", "'BIN_Y * transfer'", "'BIN_Y * transfer - 10'", ""),
                 "transfer-during-pixels");
}

/* Each field is exposed as it would be if its setting had always held. */
static void test_shutter_left_open_for_some_fields(void)
{
    g_autoptr(CcdModel) closing = model_of("kaf1603", "'SHUTTER': 'closes'");
    g_autoptr(CcdModel) open = model_of("kaf1603", "'SHUTTER': 'open'");
    g_autoptr(CcdTimeline) mixed =
        rig_timeline("kaf1603", "'events': [{'at': '0:5:0', 'set': {'SHUTTER': 'open'}}, "
                                "{'at': '2:5:0', 'set': {'SHUTTER': 'closes'}}]");

    for (gint64 field = 0; field < 5; field++) {
        const CcdTicks start = rig_time(mixed, field, 0, 0);
        const CcdSpan found = rig_exposure(mixed, start);
        const CcdSpan steady =
            rig_exposure((field == 1 || field == 2 ? open : closing)->timeline, 0);

        g_assert_cmpint(found.start - start, ==, steady.start);
        g_assert_cmpint(found.end - start, ==, steady.end);
    }
}

static void test_progressive_binning(void)
{
    for (gint32 bin = 1; bin <= 8; bin++) {
        g_autoptr(CcdModel) model = rig_model("icx424", "'settings': {'BIN_Y': %d}", bin);

        assert_picture(model, 659, 494 / bin);
        g_assert_cmpint(model->figures.shape.clocks_per_line, ==, 708 + 72 * bin);
    }
}

static void test_two_phases_and_two_outputs(void)
{
    g_autoptr(CcdModel) model = model_of("kai2020", "");
    g_autoptr(CcdModel) single = altered_model("kai2020", "'outputs': 2,", "", "");

    assert_picture(model, 1608, 1208);
    g_assert_cmpint(single->output.flaw, ==, CCD_FLAW_CUT);
    assert_story(model, rig_time(model->timeline, 0, 5, 0), "*built-in step*");
}

static void test_frame_transfer(void)
{
    g_autoptr(CcdModel) flushed = model_of("ccd47-20", "");
    g_autoptr(CcdModel) running = model_of("ccd47-20", "'FLUSH': 0");

    /* I1 is low for the last 10 clocks of each of the 1033 transfers, which take 16. */
    assert_picture(flushed, 1024, 1024);
    g_assert_cmpfloat(flushed->figures.exposure_clocks, ==, 100000 + 10);
    g_assert_cmpfloat_with_epsilon(1e6 / flushed->figures.frame_rate_hz,
                                   (2060 + 1033) * 16 + 100000 + 1028 * 1088, 1e-3);
    assert_picture(running, 1024, 1024);
    g_assert_cmpfloat(running->figures.exposure_clocks, ==, 100000 + 10 + 1028 * 1088);
    for (gint32 bin = 2; bin <= 1024; bin *= 8) {
        g_autofree char *setting = g_strdup_printf("'BIN': %d", bin);
        g_autoptr(CcdModel) binned = model_of("ccd47-20", setting);

        assert_picture(binned, 1024, 1024 / bin);
    }
}

static void test_frame_transfer_mistakes(void)
{
    assert_finds(model_of("ccd47-20", "'SHIFT': 1026"), "frame-shift-short");
    assert_finds(model_of("ccd47-20", "'SHIFT': 1030"), "field-too-short");
    assert_finds(altered_model("ccd47-20", "'mpp': true", "'mpp': false", ""), "packets-merge");
    assert_finds(altered_model("ccd47-20", "['I1', 'I2', 'I3']", "['I1', 'I3', 'I2']", ""),
                 "packets-move-backwards");
    assert_finds(altered_model("ccd47-20", "'I3', 'S3']", "'I3']", ""), "packets-merge");
}

static void test_refusals(void)
{
    static const char *const cases[][4] = {
        {"tcd1304", "'clocks_per_pixel': 4", "'phases': ['SH', 'ICG']", "*sensor.phases*linear*"},
        {"ilx511", "'role': 'readout',", "", "*needs a signal with the role “readout”*"},
        {"kaf1603", "'role': 'mechanical-shutter',", "", "*role “mechanical-shutter”*"},
        {"kai2020", "1608", "1607", "*sensor.outputs*1607*"},
        {"ccd47-20", "'rows': 1033", "'rows': 1000", "*sensor.storage.rows*1027*"},
        {"ccd47-20", "'frame-transfer'", "'full-frame'", "*sensor.storage*full-frame*"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(altered(cases[i][0], cases[i][1], cases[i][2], &error));
        if (!g_pattern_match_simple(cases[i][3], error->message))
            g_assert_cmpstr(error->message, ==, cases[i][3]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kinds/exposure-between-falls-of-sh", test_exposure_between_falls_of_sh);
    g_test_add_func("/kinds/linear-line", test_linear_line);
    g_test_add_func("/kinds/linear-mistakes", test_linear_mistakes);
    g_test_add_func("/kinds/solver-keeps-conditions", test_solver_keeps_conditions);
    g_test_add_func("/kinds/any-region", test_any_region);
    g_test_add_func("/kinds/full-frame", test_full_frame);
    g_test_add_func("/kinds/progressive-binning", test_progressive_binning);
    g_test_add_func("/kinds/two-phases-and-two-outputs", test_two_phases_and_two_outputs);
    g_test_add_func("/kinds/frame-transfer", test_frame_transfer);
    g_test_add_func("/kinds/frame-transfer-mistakes", test_frame_transfer_mistakes);
    g_test_add_func("/kinds/refusals", test_refusals);
    g_test_add_func("/kinds/shutter-left-open", test_shutter_left_open_for_some_fields);
    return g_test_run();
}
