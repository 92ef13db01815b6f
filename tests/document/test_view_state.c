#include "chart/view/measure.h"
#include "chart/view/row_order.h"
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/view-state/history", test_rows_and_settings_share_one_history);
    g_test_add_func("/view-state/cursor", test_a_cursor_follows_its_edge);
    g_test_add_func("/view-state/arrow", test_an_arrow_is_unsaved_work_and_is_saved);
    return g_test_run();
}
