#include "chart/explain.h"
#include "chart/view/edges.h"
#include "chart/view/measure.h"
#include "chart/view/row_order.h"
#include "chart/view/view_file.h"
#include "document/view_state.h"
#include "support/rig.h"

static CcdViewState *open_view(const CcdSetup *setup)
{
    g_autoptr(CcdDocument) document = ccd_document_new(setup, NULL);

    return ccd_view_state_new(document);
}

static CcdViewState *open_preview(void)
{
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'settings': {'SMD': 1, 'SHD': 200}");

    return open_view(setup);
}

static CcdIndex index_of(CcdViewState *state, CcdDeviceList list, const char *name)
{
    return ccd_device_find(ccd_view_state_model(state)->setup->device, list, name, NULL);
}

static gboolean shows_v2(CcdViewState *state)
{
    return ccd_view_find_row(ccd_view_state_view(state), CCD_CHART_V,
                             index_of(state, CCD_LIST_SIGNALS, "V2")) != CCD_NONE;
}

static void hide_v2(CcdViewState *state)
{
    CcdView view = *ccd_view_state_view(state);

    ccd_view_hide_row(&view, CCD_CHART_V, index_of(state, CCD_LIST_SIGNALS, "V2"));
    ccd_view_state_set(state, &view);
}

static void test_rows_and_settings_share_one_history(void)
{
    g_autoptr(CcdViewState) state = open_preview();
    CcdDocument *document = ccd_view_state_document(state);

    hide_v2(state);
    g_assert_false(ccd_document_is_modified(document));
    g_assert_true(ccd_document_set(document, index_of(state, CCD_LIST_SETTINGS, "SHD"), 9, NULL));
    g_assert_true(ccd_view_state_model(state) == ccd_document_model(document));
    ccd_document_undo(document);
    g_assert_false(shows_v2(state));
    ccd_document_undo(document);
    g_assert_true(shows_v2(state));
    ccd_document_redo(document);
    g_assert_false(shows_v2(state));
}

static void test_a_cursor_follows_its_edge(void)
{
    g_autoptr(CcdViewState) state = open_preview();
    const CcdTicks rise = rig_arrival(ccd_view_state_model(state)->timeline, "SUB", 1, 0);
    const gint32 clock = rig_parameter(ccd_view_state_model(state)->timeline, "sub_rise_clock");

    ccd_view_state_go_to(state, rise, index_of(state, CCD_LIST_SIGNALS, "SUB"));
    g_assert_true(ccd_document_set_parameter(ccd_view_state_document(state),
                                             index_of(state, CCD_LIST_PARAMETERS, "sub_rise_clock"),
                                             clock + 3, NULL, NULL));
    g_assert_cmpint(rig_clocks(ccd_view_state_model(state)->timeline,
                               ccd_view_state_view(state)->cursors[CCD_CURSOR_A].time - rise),
                    ==, 3);
}

static void test_an_arrow_is_unsaved_work_and_is_saved(void)
{
    g_autoptr(CcdViewState) state = open_preview();
    const CcdModel *model = ccd_view_state_model(state);

    hide_v2(state);

    CcdView view = *ccd_view_state_view(state);
    view.cursors[CCD_CURSOR_A] = ccd_marker_at(model, CCD_NONE, rig_time(model->timeline, 0, 5, 0));
    view.cursors[CCD_CURSOR_B] = ccd_marker_at(model, CCD_NONE, rig_time(model->timeline, 0, 9, 0));
    g_assert_true(ccd_view_keep_measurement(&view, CCD_CHART_V, "four lines", NULL));
    ccd_view_state_set(state, &view);
    g_assert_true(ccd_document_is_modified(ccd_view_state_document(state)));

    g_autoptr(CcdSetup) saved = ccd_view_state_to_setup(state);
    g_autoptr(CcdViewState) reopened = open_view(saved);
    g_assert_false(shows_v2(reopened));
    g_assert_cmpstr(ccd_view_state_view(reopened)->measurements[0].label, ==, "four lines");

    ccd_document_undo(ccd_view_state_document(state));
    g_assert_false(ccd_document_is_modified(ccd_view_state_document(state)));
}

static void toggle_driver_pins(CcdViewState *state)
{
    CcdView view = *ccd_view_state_view(state);

    view.driver_pins = !view.driver_pins;
    ccd_view_state_set(state, &view);
}

static gboolean shows(CcdViewState *state, const char *name)
{
    return ccd_view_find_row(ccd_view_state_view(state), CCD_CHART_V,
                             index_of(state, CCD_LIST_SIGNALS, name)) != CCD_NONE;
}

static void test_driver_pins_are_undone_and_saved(void)
{
    g_autoptr(CcdViewState) state = open_preview();
    CcdDocument *document = ccd_view_state_document(state);
    const CcdView usual = *ccd_view_state_view(state);

    toggle_driver_pins(state);
    g_assert_true(shows(state, "XV1") && shows(state, "XSG1A") && shows(state, "XSUB"));
    g_assert_false(shows(state, "V1A") || shows(state, "SUB"));
    toggle_driver_pins(state);
    g_assert_true(ccd_view_equal(ccd_view_state_view(state), &usual));
    g_assert_true(ccd_view_state_model(state) == ccd_document_model(document));
    ccd_document_undo(document);
    g_assert_true(shows(state, "XV2"));

    CcdView view = *ccd_view_state_view(state);
    ccd_view_hide_row(&view, CCD_CHART_V, index_of(state, CCD_LIST_SIGNALS, "XV2"));
    ccd_view_state_set(state, &view);

    g_autoptr(CcdSetup) saved = ccd_view_state_to_setup(state);
    g_autoptr(CcdViewState) reopened = open_view(saved);
    g_assert_true(saved->device == ccd_document_device(document));
    g_assert_cmpuint(ccd_diagnostics_length(ccd_view_state_warnings(reopened)), ==, 0);
    g_assert_true(ccd_view_equal(ccd_view_state_view(reopened), &view));

    /* A program that has only the sensor's pins reads the same arrangement of those. */
    view = ccd_view_read(ccd_document_model(document), saved->view, NULL);
    ccd_view_state_set(state, &view);
    g_assert_true(shows(state, "V1A") && shows(state, "V1B") && !shows_v2(state));
}

static void test_driver_pins_are_measured_and_follow_edits(void)
{
    g_autoptr(CcdViewState) state = open_preview();
    const CcdView *view = ccd_view_state_view(state);
    const CcdTicks rise = rig_arrival(ccd_view_state_model(state)->timeline, "SUB", 1, 0);
    const gint32 clock = rig_parameter(ccd_view_state_model(state)->timeline, "sub_rise_clock");
    CcdEdge edge;

    ccd_view_state_go_to(state, rise, index_of(state, CCD_LIST_SIGNALS, "SUB"));
    toggle_driver_pins(state);

    const CcdModel *model = ccd_view_state_model(state);
    const CcdIndex input = index_of(state, CCD_LIST_SIGNALS, "XSUB");
    g_assert_cmpint(view->cursors[CCD_CURSOR_A].signal, ==, input);
    g_assert_true(ccd_edge_at(model, input, rise, &edge));

    const CcdTarget target = ccd_edge_target(model, CCD_CHART_H, input, &edge);
    g_autofree char *tooltip = ccd_explain_target(model, view, &target);
    g_assert_true(g_str_has_prefix(tooltip, "XSUB falls at ≈ "));

    g_assert_true(ccd_document_set_parameter(ccd_view_state_document(state),
                                             index_of(state, CCD_LIST_PARAMETERS, "sub_rise_clock"),
                                             clock + 3, NULL, NULL));
    model = ccd_view_state_model(state);
    g_assert_cmpint(rig_clocks(model->timeline, view->cursors[CCD_CURSOR_A].time - rise), ==, 3);

    const CcdExtras extras = ccd_view_state_extras(state);
    g_assert_true(ccd_edge_at(ccd_extras_reference(&extras, model), input, rise, &edge));

    CcdView in_volts = *view;
    in_volts.charts[CCD_CHART_H].in_volts = TRUE;
    ccd_view_state_set(state, &in_volts);
    g_assert_false(view->driver_pins);
    g_assert_cmpint(view->cursors[CCD_CURSOR_A].signal, ==,
                    index_of(state, CCD_LIST_SIGNALS, "SUB"));
}

typedef struct {
    int runs;
    GCancellable *cancellable;
} Runner;

static gboolean run(gpointer runner_data, CcdWorkFunc work, gpointer data, GError **error)
{
    Runner *runner = runner_data;

    runner->runs++;
    return work(data, &(CcdProgress){.cancellable = runner->cancellable}, error);
}

static void test_driver_pins_of_a_long_sequence_are_made_by_the_runner(void)
{
    g_autoptr(GString) members = g_string_new("'settings': {'SMD': 1}, 'events': [");

    for (int i = 0; i < CCD_LONG_SEQUENCE_EVENTS; i++)
        g_string_append_printf(members, "{'at': '%d:20:0', 'set': {'SHD': %d}},", i, i % 3);

    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "%s]", members->str);
    g_autoptr(CcdViewState) state = open_view(setup);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    CcdDocument *document = ccd_view_state_document(state);
    const CcdView usual = *ccd_view_state_view(state);
    Runner runner = {.cancellable = cancellable};

    ccd_document_set_runner(document, run, &runner);
    g_cancellable_cancel(cancellable);
    toggle_driver_pins(state);
    g_assert_true(ccd_view_equal(ccd_view_state_view(state), &usual));
    g_assert_false(ccd_document_can_undo(document));

    g_cancellable_reset(cancellable);
    toggle_driver_pins(state);
    g_cancellable_cancel(cancellable);
    ccd_document_undo(document);
    g_assert_true(ccd_document_can_undo(document) && !ccd_document_can_redo(document));

    g_cancellable_reset(cancellable);
    g_assert_true(ccd_document_set(document, index_of(state, CCD_LIST_SETTINGS, "SHD"), 9, NULL));
    g_assert_cmpint(runner.runs, ==, 4);
    g_assert_true(shows(state, "XSUB"));
    g_assert_true(ccd_view_state_model(state) == ccd_document_model(document)->with_driver_pins);
}

static void test_only_parts_with_drivers_show_their_pins(void)
{
    g_autoptr(CcdSetup) linear = rig_setup("tcd1304", "'view': {'pins': 'driver'}");
    g_autoptr(CcdSetup) logic = rig_setup("lr38620", "'view': {'pins': 'driver'}");
    g_autoptr(CcdViewState) inverted = open_view(linear);
    g_autoptr(CcdViewState) refused = open_view(logic);

    g_assert_true(shows(inverted, "XSH") && shows(inverted, "XICG") && !shows(inverted, "SH"));
    g_assert_cmpuint(ccd_diagnostics_length(ccd_view_state_warnings(refused)), ==, 1);
    toggle_driver_pins(refused);
    g_assert_false(ccd_view_state_view(refused)->driver_pins);
}

static void test_the_lighting_is_saved(void)
{
    g_autoptr(CcdSetup) setup =
        rig_setup("icx412aq", "'view': {'lighting': {'scene': 'gone.png', 'light': 2}}");
    g_autoptr(CcdViewState) state = open_view(setup);
    g_autoptr(CcdSetup) untouched = ccd_view_state_to_setup(state);

    g_assert_cmpuint(ccd_diagnostics_length(ccd_view_state_warnings(state)), ==, 1);
    g_assert_nonnull(strstr(untouched->view, "gone.png"));
    ccd_view_state_set_lighting(state, &(CcdLighting){CCD_TEST_SCENE_SPOT, NULL, 0.125, -20});

    g_autoptr(CcdSetup) saved = ccd_view_state_to_setup(state);
    g_autoptr(CcdViewState) again = open_view(saved);
    const CcdLighting *lighting = ccd_thumbnails_lighting(ccd_view_state_extras(again).thumbnails);

    g_assert_cmpuint(ccd_diagnostics_length(ccd_view_state_warnings(again)), ==, 0);
    g_assert_cmpint(lighting->scene, ==, CCD_TEST_SCENE_SPOT);
    g_assert_cmpfloat(lighting->light, ==, 0.125);
    g_assert_cmpfloat(lighting->celsius, ==, -20);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/view-state/history", test_rows_and_settings_share_one_history);
    g_test_add_func("/view-state/cursor", test_a_cursor_follows_its_edge);
    g_test_add_func("/view-state/arrow", test_an_arrow_is_unsaved_work_and_is_saved);
    g_test_add_func("/view-state/driver-pins/saved", test_driver_pins_are_undone_and_saved);
    g_test_add_func("/view-state/driver-pins/edits",
                    test_driver_pins_are_measured_and_follow_edits);
    g_test_add_func("/view-state/driver-pins/parts", test_only_parts_with_drivers_show_their_pins);
    g_test_add_func("/view-state/lighting", test_the_lighting_is_saved);
    g_test_add_func("/view-state/driver-pins/long",
                    test_driver_pins_of_a_long_sequence_are_made_by_the_runner);
    return g_test_run();
}
