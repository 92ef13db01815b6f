/* The "CCD out" row, the Picture figure, and the Sensor panel's two pictures. */
#include "fixtures.h"

#include "chart/explain.h"
#include "chart/sensor/array_map.h"
#include "chart/sensor/charge_strip.h"
#include "support/rig.h"

#define PANEL_WIDTH 300

static CcdScene *showing(const CcdModel *model, CcdChart chart, CcdTicks start, CcdTicks end)
{
    CcdView view = ccd_view_default(model);

    ccd_view_show(&view, model, chart, (CcdSpan){start, end});
    view.charts[chart].folded = FALSE;
    return fixture_canvas(model, &view, 1400, 1000);
}

static const CcdItem *text_starting(const CcdScene *scene, const char *start)
{
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_TEXT && g_str_has_prefix(item->text, start))
            return item;
    }
    g_error("No text starts with “%s”", start);
}

static void assert_explains(const CcdModel *model, const CcdTarget *target, const char *words)
{
    const CcdView view = ccd_view_default(model);
    g_autofree char *text = ccd_explain_target(model, &view, target);

    if (strstr(text, words) == NULL)
        g_error("“%s” is not in “%s”", words, text);
}

static void test_lines(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=4 CDAT=100");
    g_autoptr(CcdScene) field = showing(model, CCD_CHART_V, 0, fixture_time(model, 1, 0, 0));
    g_autoptr(CcdScene) near =
        showing(model, CCD_CHART_V, fixture_time(model, 0, 22, 0), fixture_time(model, 0, 46, 0));

    /* With no shutter, one field of 300,300 clocks at 18 MHz. */
    assert_explains(model, &text_starting(field, "Lines ≈103–208 · exposed for 16.68 ms")->target,
                    "Exposed for 16.68 ms, from -1:7:");
    g_assert_nonnull(fixture_find_text(field, "Swept"));
    g_assert_nonnull(fixture_find_text(field, "≈ Lines 103–208"));

    /* Normal transfer starts in line 23, and the first two lines cannot be used. */
    assert_explains(model, &text_starting(near, "× ≈102")->target, "Too soon after a sweep");
    const CcdTarget *first = &text_starting(near, "≈103")->target;
    g_assert_true(first->span.start > fixture_time(model, 0, 25, 0) &&
                  first->span.start < fixture_time(model, 0, 25, 172));
    assert_explains(model, first, "Line ≈103\n");
}

/* The horizontal clocks start at 508½; 28 dummy bits and 4 of optical black come first. */
static void test_pixels(void)
{
    g_autoptr(CcdModel) model = rig_model("icx412aq", "'settings': {}");
    g_autoptr(CcdScene) wide = showing(model, CCD_CHART_H, fixture_time(model, 0, 100, 0),
                                       fixture_time(model, 0, 100, 600));
    g_autoptr(CcdScene) near = showing(model, CCD_CHART_H, fixture_time(model, 0, 100, 535),
                                       fixture_time(model, 0, 100, 555));

    assert_explains(model, &text_starting(wide, "Dummy")->target, "Dummy pixels");
    assert_explains(model, &text_starting(wide, "Optical black")->target, "covered pixels");
    g_assert_cmpint(text_starting(near, "Pixel 1")->target.span.start, ==,
                    fixture_time(model, 0, 100, 540) + model->figures.shape.ticks_per_clock / 2);
    g_assert_nonnull(fixture_find_text(near, "Pixel 14"));
}

/* Three lines are invalid after the frame shift; each is marked, and its numbers stay assumed. */
static void test_invalid_bars_are_marked(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=4 CDAT=100");
    g_autoptr(CcdScene) lines = showing(model, CCD_CHART_V, 0, fixture_time(model, 1, 0, 0));
    g_autoptr(CcdScene) pixels = showing(model, CCD_CHART_H, fixture_time(model, 0, 24, 500),
                                         fixture_time(model, 0, 24, 525));

    g_assert_nonnull(fixture_find_text(lines, "×"));
    assert_explains(model, &text_starting(pixels, "× ≈3")->target, "Too soon after a sweep");
}

/* Wherever in a line the clocks stop, and whether or not they start again. */
static void test_nothing_comes_out_in_power_save(void)
{
    for (int clock = 0; clock < 1200; clock += 50) {
        for (int stays = 0; stays < 2; stays++) {
            g_autoptr(CcdModel) model =
                rig_model("lr38620",
                          "'events': [{'at': '1:100:%d', 'set': {'PWSA': 1}}, "
                          "{'at': '2:100:%d', 'set': {'PWSA': %d}}]",
                          clock, clock, stays);
            g_autoptr(CcdScene) scene = showing(model, CCD_CHART_V, fixture_time(model, 1, 102, 0),
                                                fixture_time(model, 2, 99, 0));

            g_test_message("Clock %d, stays %d", clock, stays);
            g_assert_nonnull(fixture_find_text(scene, "No picture comes out here"));
        }
    }
}

static void test_far_out_and_nothing(void)
{
    g_autoptr(CcdModel) model = fixture_model("");
    g_autoptr(CcdModel) stopped = fixture_model("SMD=3");
    g_autoptr(CcdScene) day = showing(model, CCD_CHART_V, 0, fixture_time(model, 2000000, 0, 0));
    g_autoptr(CcdScene) none = showing(stopped, CCD_CHART_V, 0, fixture_time(stopped, 3, 0, 0));

    g_assert_nonnull(fixture_find_text(day, "Pictures: zoom in to see their lines"));
    g_assert_nonnull(fixture_find_text(none, "No picture comes out here"));
    g_assert_nonnull(fixture_find_text(none, "Nothing is read out"));
}

static void test_lanes_stay_in_a_low_window(void)
{
    g_autoptr(CcdModel) model = fixture_model("");
    CcdView view = ccd_view_default(model);

    ccd_view_select_line(&view, model, fixture_time(model, 0, 100, 0));

    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 900, 520);
    int names = 0;

    FOR_EACH_ITEM(item, scene)
    {
        names += item->kind == CCD_ITEM_TEXT && g_str_equal(item->text, "CCD out");
    }
    g_assert_cmpfloat(scene->charts[CCD_CHART_V].row_overflow_px, >, 0);
    g_assert_cmpfloat(scene->charts[CCD_CHART_H].row_overflow_px, >, 0);
    g_assert_cmpint(names, ==, 2);
    fixture_assert_says(scene, "Exposure");
}

static void test_legend_has_the_marks_in_use(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=4 CDAT=100");
    CcdView view = ccd_view_default(model);

    view.shown = CCD_PAGE_V;
    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){0, 22, 0}, (CcdRasterPoint){0, 46, 0});

    g_autoptr(CcdScene) page = fixture_page(model, &view, 1400);

    fixture_assert_says(page, "invalid lines");
    g_assert_null(fixture_find_text(page, "optical black"));
}

static void test_map_steps_by_lines(void)
{
    const CcdSensorRow rows[] = {{.fate = CCD_ROW_ADDED, .time = 10},
                                 {.fate = CCD_ROW_SKIPPED, .time = 15},
                                 {.fate = CCD_ROW_READ, .time = 30},
                                 {.fate = CCD_ROW_ADDED, .time = 10},
                                 {.fate = CCD_ROW_READ, .time = 20}};
    g_autoptr(GArray) map = g_array_new(FALSE, FALSE, sizeof *rows);
    CcdTicks time = 0;

    g_array_append_vals(map, rows, G_N_ELEMENTS(rows));
    g_assert_true(ccd_array_map_step(map, 2, &time));
    g_assert_cmpint(time, ==, 20);
    g_assert_true(ccd_array_map_step(map, G_MAXINT32, &time));
    g_assert_cmpint(time, ==, 30);
    g_assert_false(ccd_array_map_step(map, 1, &time));
    g_assert_true(ccd_array_map_step(map, G_MININT32, &time));
    g_assert_cmpint(time, ==, 10);
}

static void test_mechanical_shutter_lights_both_fields(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'settings': {'MODE': 3, 'MECH_SHUTTER': 0}, 'events': [{'at': "
                              "'1:500:0', 'set': {'MECH_SHUTTER': 1}, 'width': '10ms'}]");

    for (gint64 field = 2; field <= 4; field++) {
        g_autoptr(CcdScene) scene = showing(model, CCD_CHART_V, fixture_time(model, field, 40, 0),
                                            fixture_time(model, field, 800, 0));

        assert_explains(model, &text_starting(scene, "Lines ≈1–775")->target,
                        field < 4 ? "Exposed for 10 ms" : "No light reached");
    }
}

static void test_figure_names_the_harm(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=1 frame_v1_fall_clock=90");
    g_autoptr(CcdScene) scene = showing(model, CCD_CHART_V, 0, fixture_time(model, 1, 0, 0));
    const CcdRect place = text_starting(scene, "Lost: the packets run together")->rect;
    const CcdTarget figure = ccd_scene_hit(scene, place.x, place.y);

    assert_explains(model, &figure, "the picture smears");
    assert_explains(model, &figure, "structure is assumed");

    /* V4 rises at 82, while V1 is still high: no barrier is left, and one pool remains. */
    const CcdSensorPackets packets =
        ccd_sensor_packets_at(&model->drive, fixture_time(model, 0, 29, 82));
    g_autoptr(CcdScene) strip = ccd_charge_strip_layout(model->drive.sensor, &packets, PANEL_WIDTH);
    g_autoptr(GArray) rows = ccd_sensor_output_map(&model->drive, 0);
    g_autofree char *counts = ccd_array_map_describe(model->drive.sensor, rows);

    g_assert_nonnull(fixture_find_text(strip, "×"));
    g_assert_cmpstr(counts, ==, "Skipped 775, Invalid 775");
}

static void test_map(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=4 CDAT=100");
    g_autoptr(GArray) rows = ccd_sensor_output_map(&model->drive, 0);
    g_autoptr(CcdScene) scene =
        ccd_array_map_layout(model->drive.sensor, rows, &(CcdSensorPackets){0}, PANEL_WIDTH);
    g_autofree char *counts = ccd_array_map_describe(model->drive.sensor, rows);
    const CcdRect row = text_starting(scene, "Added · line 103")->rect;
    CcdTicks time = 0;

    /* 258 pairs are read: 106 come out whole, and three do not. */
    g_assert_cmpstr(counts, ==, "Added 212, Skipped 1034, Swept 298, Invalid 6");
    g_assert_true(ccd_array_map_time_at(scene, rows, row.x, row.y + 4, &time));
    g_assert_true(time > fixture_time(model, 0, 25, 0) && time < fixture_time(model, 0, 25, 172));
}

/* In line 33 the first effective row, then the third, move toward the horizontal register. */
static void test_strip(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=1");
    double last_x = 0;

    for (gint64 clock = 51; clock <= 157; clock += clock == 51 ? 1 : 15) {
        const CcdSensorPackets packets =
            ccd_sensor_packets_at(&model->drive, fixture_time(model, 0, 33, clock));
        g_autoptr(CcdScene) scene =
            ccd_charge_strip_layout(model->drive.sensor, &packets, PANEL_WIDTH);
        const double x = fixture_find_text(scene, "3")->rect.x;

        g_assert_cmpfloat(x, >, last_x);
        g_assert_cmpfloat(fixture_find_text(scene, "1")->rect.x, >, x);
        last_x = x;
    }
}

static void assert_labels_fit(const CcdScene *scene)
{
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind != CCD_ITEM_TEXT)
            continue;
        g_assert_null(strstr(item->text, "…"));
        g_assert_true(item->rect.x >= 0 && item->rect.x + item->rect.width <= scene->width);
        g_assert_true(item->rect.y >= 0 && item->rect.y + item->rect.height <= scene->height);
        FOR_EACH_ITEM(other, scene)
        {
            g_assert_false(other != item && other->kind == CCD_ITEM_TEXT &&
                           ccd_rect_overlaps(item->rect, other->rect));
        }
    }
}

static void test_every_part_fits_the_panel(void)
{
    static const char *const parts[] = {"cxd2492r", "cxd2457r", "cxd2437tq", "lr38620", "icx412aq"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdModel) model = rig_model(parts[i], "'settings': {}");
        g_autoptr(GArray) rows = ccd_sensor_output_map(&model->drive, 0);
        const CcdSensorPackets packets =
            ccd_sensor_packets_at(&model->drive, fixture_time(model, 0, 250, 700));
        g_autoptr(CcdScene) map =
            ccd_array_map_layout(model->drive.sensor, rows, &packets, PANEL_WIDTH);
        g_autoptr(CcdScene) strip =
            ccd_charge_strip_layout(model->drive.sensor, &packets, PANEL_WIDTH);

        assert_labels_fit(map);
        assert_labels_fit(strip);
    }
}

static void test_an_hour_is_folded(void)
{
    g_autoptr(CcdModel) model = rig_model("kaf1603", "'settings': {'EXPOSURE': '1 h'}");
    const CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);

    fixture_assert_says(scene, "Flush");
    fixture_assert_says(scene, "≈ 3600 s");
    fixture_assert_says(scene, "≈1"); /* The first line has room for its own number */
    fixture_assert_says(scene, "14400000000 clocks");
}

static void test_a_linear_sensor_has_no_fields_or_lines(void)
{
    g_autoptr(CcdModel) model = rig_model("ilx511", "'settings': {'EXPOSURE': '5 s'}");
    const CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);

    fixture_assert_says(scene, "scan 1");
    fixture_assert_says(scene, "2048 pixels");
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_TEXT)
            g_assert_false(
                g_regex_match_simple("field|line \\d|\\d line|Readouts", item->text, 0, 0));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sensor/lines", test_lines);
    g_test_add_func("/sensor/pixels", test_pixels);
    g_test_add_func("/sensor/invalid-bars", test_invalid_bars_are_marked);
    g_test_add_func("/sensor/power-save", test_nothing_comes_out_in_power_save);
    g_test_add_func("/sensor/far-out-and-nothing", test_far_out_and_nothing);
    g_test_add_func("/sensor/mechanical-shutter", test_mechanical_shutter_lights_both_fields);
    g_test_add_func("/sensor/figure-names-the-harm", test_figure_names_the_harm);
    g_test_add_func("/sensor/map", test_map);
    g_test_add_func("/sensor/strip", test_strip);
    g_test_add_func("/sensor/fits-the-panel", test_every_part_fits_the_panel);
    g_test_add_func("/sensor/lanes-stay-in-a-low-window", test_lanes_stay_in_a_low_window);
    g_test_add_func("/sensor/legend", test_legend_has_the_marks_in_use);
    g_test_add_func("/sensor/map-steps", test_map_steps_by_lines);
    g_test_add_func("/sensor/an-hour-is-folded", test_an_hour_is_folded);
    g_test_add_func("/sensor/linear", test_a_linear_sensor_has_no_fields_or_lines);
    return g_test_run();
}
