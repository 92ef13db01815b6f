/* A sequence on the chart, and the one picture that its heading describes. */
#include "chart/captions.h"
#include "chart/rows/events.h"
#include "chart/view/navigate.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "fixtures.h"
#include "support/rig.h"

#define PREVIEW "'settings': {'SMD': 1, 'SHD': 100}, "
#define STILL                                                                                      \
    PREVIEW "'events': [{'at': '1:200:0', 'set': {'MODE': 'af1', 'CDAT': 76}},"                    \
            "{'at': '4:120:0', 'set': {'MODE': 'draft'}},"                                         \
            "{'at': '6:230:0', 'set': {'MECH_SHUTTER': 'closed'}},"                                \
            "{'at': '6:240:0', 'set': {'MODE': 'frame', 'SMD': 'htsg'}},"                          \
            "{'at': '7:500:0', 'set': {'SMD': 'off'}},"                                            \
            "{'at': '9:850:0', 'set': {'MODE': 'draft', 'SMD': 'on', 'MECH_SHUTTER': 'open'}}]"

static void assert_figure(const CcdModel *model, const CcdView *view, CcdFigure figure,
                          const char *label, const char *value)
{
    g_auto(CcdFigureCaption) caption = ccd_caption_in_view(model, view, figure);

    g_assert_cmpstr(caption.label, ==, label);
    fixture_assert_holds(g_strdup(caption.value), value);
}

/* Lines 102 to 230 of 127.11 µs expose the still. The ICX252 has 1550 rows, of which draft mode
 * gives 258 lines at 29.97 frames a second, and AF1 comes at twice that rate. */
static void test_heading_is_of_one_picture(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", STILL);
    g_autoptr(CcdModel) at_closing = ccd_model_new_at(model, fixture_time(model, 6, 230, 0), NULL);
    CcdView view = ccd_view_default(model);

    for (int selected = 0; selected < 2; selected++) {
        const CcdModel *shown = selected ? at_closing : model;

        view.event = selected ? 2 : CCD_NO_EVENT;
        assert_figure(shown, &view, CCD_FIGURE_EXPOSURE, "Exposure time", "16.3 ms");
        assert_figure(shown, &view, CCD_FIGURE_FRAME_RATE, "Out after", " ms");
        g_assert_cmpint(ccd_output_in_view(shown, &view).lines, ==, 1550);
    }
    ccd_view_select_exposure(&view, model,
                             ccd_exposure_span_after(model, fixture_time(model, 2, 50, 0)));
    assert_figure(model, &view, CCD_FIGURE_FRAME_RATE, "Frame rate", "59.94 fps");
    g_assert_cmpint(ccd_output_in_view(model, &view).lines, <, 258);
    ccd_view_select_exposure(&view, model, ccd_exposure_span_after(model, 0));
    assert_figure(model, &view, CCD_FIGURE_FRAME_RATE, "Frame rate", "29.97 fps");
    g_assert_cmpint(ccd_output_in_view(model, &view).lines, ==, 258);
}

/* The ICX412AQ's AF1 gives 117 lines. From first light that takes two fields of 16.68 ms, less the
 * 1.2 ms before the readout. The rows beyond them come out in field 3, which has no readout. */
static void test_leftovers_are_no_part_of_a_band(void)
{
    g_autoptr(CcdModel) model = rig_model(
        "icx412aq", "'settings': {'MODE': 'af1'}, 'events': [{'at': '2:76:0', 'set': {'MODE': "
                    "'high-frame-rate', 'EXTRA_FIELDS': 100}}]");
    CcdView view = ccd_view_default(model);

    ccd_view_select_exposure(&view, model,
                             ccd_exposure_span_after(model, fixture_time(model, 1, 50, 0)));
    g_assert_cmpint(ccd_output_in_view(model, &view).lines, ==, 117);
    assert_figure(model, &view, CCD_FIGURE_FRAME_RATE, "Out after", "32.2 ms");
}

static void test_modes_fields_and_events_are_named(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", STILL);
    const CcdView view = ccd_view_default(model);

    for (int width = 500; width <= 1700; width += 300) {
        g_autoptr(CcdScene) scene = fixture_page(model, &view, width);

        fixture_assert_labels_are_clear(scene);
        if (width < 1700)
            continue;
        fixture_assert_says(scene, "AF1 mode");
        fixture_assert_says(scene, "Frame mode, field A");
        fixture_assert_says(scene, "Frame mode, field B");
        fixture_assert_says(scene, "MECH_SHUTTER");
        g_assert_null(fixture_find_text(scene, "SEN"));
        for (int number = 1; number <= 6; number++) {
            g_autofree char *text = g_strdup_printf("%d", number);
            fixture_assert_says(scene, text);
        }
    }
}

static void test_a_driven_pin_has_a_row_while_it_is_driven(void)
{
    g_autoptr(CcdModel) plain = rig_model("cxd2492r", PREVIEW "'events': []");
    g_autoptr(CcdModel) still = rig_model("cxd2492r", STILL);
    const CcdIndex pin = fixture_signal(plain, "MECH_SHUTTER");
    CcdView view = ccd_view_default(plain);

    g_assert_cmpint(ccd_view_find_row(&view, CCD_CHART_V, pin), ==, CCD_NONE);
    ccd_view_carry(&view, plain, still);
    g_assert_cmpint(ccd_view_find_row(&view, CCD_CHART_V, pin), !=, CCD_NONE);
    ccd_view_carry(&view, still, plain);
    g_assert_cmpint(ccd_view_find_row(&view, CCD_CHART_V, pin), ==, CCD_NONE);
}

/* 4474 fields of 67.056 ms. */
static void test_fit_shows_five_minutes_folded(void)
{
    g_autoptr(CcdModel) model = rig_model(
        "cxd2457r", "'settings': {'FHIGH': 1, 'FINE': 1}, 'events': [{'at': '0:100:0', 'set': "
                    "{'NSG': 1}}, {'at': '4473:100:0', 'set': {'NSG': 0}}]");
    const CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1000, 700);
    const CcdAxis *axis = &scene->charts[CCD_CHART_V].axis;

    g_assert_cmpint(view.charts[CCD_CHART_V].span.end, >=, fixture_time(model, 4475, 0, 0));
    g_assert_cmpfloat(ccd_axis_x(axis, fixture_time(model, 1, 0, 0)) - ccd_axis_x(axis, 0), >, 50);
    assert_figure(model, &view, CCD_FIGURE_EXPOSURE, "Exposure time", "300 s");
    assert_figure(model, &view, CCD_FIGURE_FRAME_RATE, "Out after", "300 s");
}

static void test_events_snap_to_fields_and_lines(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdAxis axis;

    ccd_axis_init(&axis, (CcdSpan){-fixture_time(model, 1, 0, 0), fixture_time(model, 3, 0, 0)}, 0,
                  1000);
    g_assert_cmpint(ccd_event_snap(model, &axis, 100), ==, 0);
    g_assert_cmpint(ccd_event_snap(model, &axis, 497), ==, fixture_time(model, 1, 0, 0));
    g_assert_cmpint(ccd_event_snap(model, &axis, 503), ==, fixture_time(model, 1, 0, 0));
    /* Two fifths of 262½ lines. */
    g_assert_cmpint(ccd_event_snap(model, &axis, 600), ==, fixture_time(model, 1, 105, 0));
}

/* The trigger is sampled once a line, so the window is a line shorter than the exposure. It must
 * lie within the exposure wherever in its line the trigger comes. */
static void test_flash_window(void)
{
    CcdSpan first = {0};

    for (int clock = 0; clock < 1616; clock += 101) {
        g_autofree char *text = g_strdup_printf(
            "'settings': {'SMD2': 1, 'SHUTTER': 25, 'FSE': 'H'}, 'events': [{'at': '0:300:%d', "
            "'set': {'TRIG': 'L'}, 'width': '200us'}, {'at': '0:330:0', 'set': {'TRIG': 'L'}, "
            "'width': '200us'}]",
            clock);
        g_autoptr(CcdModel) model = rig_model("cxd2437tq", "%s", text);
        const CcdFlash *flash = ccd_flashes_of_event(model->flashes, 0);
        const CcdSpan exposure = model->main_exposure;
        const CcdTicks line = fixture_time(model, 0, 1, 0);
        const CcdSpan delays = {flash->window.start - flash->rise, flash->window.end - flash->rise};

        g_assert_cmpuint(model->flashes->len, ==, 1);
        g_assert_cmpint(flash->window.start, >=, exposure.start);
        g_assert_cmpint(flash->window.end, <=, exposure.end);
        g_assert_cmpint(ccd_length_of(exposure) - ccd_length_of(flash->window), ==, line);
        first = clock == 0 ? delays : first;
        g_assert_true(ccd_same_span(delays, first));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/story/heading-is-of-one-picture", test_heading_is_of_one_picture);
    g_test_add_func("/story/leftovers", test_leftovers_are_no_part_of_a_band);
    g_test_add_func("/story/modes-fields-and-events", test_modes_fields_and_events_are_named);
    g_test_add_func("/story/driven-pin", test_a_driven_pin_has_a_row_while_it_is_driven);
    g_test_add_func("/story/fit", test_fit_shows_five_minutes_folded);
    g_test_add_func("/story/snap", test_events_snap_to_fields_and_lines);
    g_test_add_func("/story/flash-window", test_flash_window);
    return g_test_run();
}
