#include "fixtures.h"
#include "support/rig.h"

#include "chart/explain.h"
#include "chart/view/navigate.h"
#include "chart/view/times.h"
#include "chart/view/view_file.h"

#define DRAFT "MODE=0 SMD=1 SHD=200"

/* Jumps in the V-rate chart; both charts must then show the cursor. */
static CcdRasterPoint jump(CcdView *view, const CcdModel *model, CcdLandmark landmark,
                           CcdDirection direction)
{
    g_assert_true(ccd_view_jump(view, model, CCD_CHART_V, CCD_CURSOR_A, landmark, direction));
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        g_assert_true(ccd_is_within(view->cursors[CCD_CURSOR_A].time, view->charts[chart].span));
    return ccd_place_of(model, view->cursors[CCD_CURSOR_A].time).point;
}

static void test_edges(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);

    view.signal = fixture_signal(model, "HD");
    g_assert_true(ccd_view_go_to(&view, model, "7:5:50", NULL));
    g_assert_cmpint(view.line.start, ==, fixture_time(model, 7, 5, 0));
    g_assert_cmpint(jump(&view, model, CCD_LANDMARK_EDGE, CCD_LATER).clock, ==, 115);
    g_assert_cmpint(jump(&view, model, CCD_LANDMARK_EDGE, CCD_LATER).line, ==, 6);
    g_assert_cmpint(jump(&view, model, CCD_LANDMARK_EDGE, CCD_EARLIER).clock, ==, 115);
}

static void test_readouts_and_shutter_ends(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT " SVD=99");
    CcdView view = ccd_view_default(model);

    for (gint64 field = 0; field <= 300; field += 100)
        g_assert_cmpint(jump(&view, model, CCD_LANDMARK_READOUT, CCD_LATER).field, ==, field);
    g_assert_cmpint(jump(&view, model, CCD_LANDMARK_READOUT, CCD_EARLIER).field, ==, 200);

    /* 201 pulses, from the line after the readout's. */
    CcdRasterPoint end = jump(&view, model, CCD_LANDMARK_SHUTTER_END, CCD_LATER);

    g_assert_cmpint(end.field, ==, 200);
    g_assert_cmpint(end.line, ==, 202);
    g_assert_cmpint(jump(&view, model, CCD_LANDMARK_SHUTTER_END, CCD_EARLIER).field, ==, 100);
}

static void test_nothing_to_find(void)
{
    g_autoptr(CcdModel) model = fixture_model("SMD=3");
    const CcdView usual = ccd_view_default(model);
    CcdView view = usual;

    for (CcdLandmark landmark = CCD_LANDMARK_READOUT; landmark <= CCD_LANDMARK_EVENT; landmark++)
        g_assert_false(ccd_view_jump(&view, model, CCD_CHART_V, CCD_CURSOR_A, landmark, CCD_LATER));
    g_assert_false(ccd_view_go_to(&view, model, "soon", NULL));
    g_assert_true(ccd_view_equal(&view, &usual));
}

static void test_events_in_order_of_time(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '9:9:0', 'set': {'SHD': 9}}, {'at': '2:2:0', "
                              "'set': {'SHD': 2}}, {'at': '2:2:0', 'set': {'SMD': 1}}]");
    CcdView view = ccd_view_default(model);
    const gint order[] = {1, 2, 0};

    for (gsize i = 0; i < G_N_ELEMENTS(order); i++) {
        jump(&view, model, CCD_LANDMARK_EVENT, CCD_LATER);
        g_assert_cmpint(view.event, ==, order[i]);
    }
    ccd_view_zoom_centred(&view, model, CCD_CHART_V, 10);
    ccd_view_scroll_to_end(&view, model, CCD_CHART_V, CCD_EARLIER);
    g_assert_true(ccd_is_within(0, view.charts[CCD_CHART_V].span));
    ccd_view_scroll_to_end(&view, model, CCD_CHART_V, CCD_LATER);
    g_assert_cmpint(view.charts[CCD_CHART_V].span.start, >, fixture_time(model, 9, 9, 0));
}

static CcdModel *held_readout(int release_field)
{
    return rig_model(
        "cxd2492r",
        "'events': [{'at': '0:100:0', 'set': {'SMD': 3}}, {'at': '%d:100:0', 'set': {'SMD': 0}}]",
        release_field);
}

/* The readout is held for 30 fields of 1/29.97 s. */
static void test_selected_exposure(void)
{
    g_autoptr(CcdModel) model = held_readout(29);
    g_autoptr(CcdModel) same = held_readout(29);
    g_autoptr(CcdModel) longer = held_readout(59);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) steady = fixture_page(model, &view, 1600);

    fixture_assert_says(steady, "read in field 30");
    ccd_view_select_exposure(&view, model,
                             rig_exposure(model->timeline, fixture_time(model, 1, 0, 0)));

    g_autoptr(CcdScene) selected = fixture_page(model, &view, 1600);
    g_autofree char *saved = ccd_view_write(&view, model, NULL);

    fixture_assert_says(selected, "Out after");
    fixture_assert_holds(ccd_explain_figure_in_view(model, &view, CCD_FIGURE_EXPOSURE),
                         "Selected exposure: 1.001 s (30 fields)");
    g_assert_true(ccd_same_span(ccd_view_read(model, saved, NULL).exposure, view.exposure));
    ccd_view_carry(&view, model, same);
    g_assert_cmpint(ccd_length_of(view.exposure), ==, fixture_time(model, 30, 0, 0));
    ccd_view_carry(&view, same, longer);
    g_assert_cmpint(ccd_length_of(view.exposure), ==, fixture_time(model, 60, 0, 0));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/navigate/edges", test_edges);
    g_test_add_func("/navigate/readouts-and-shutter-ends", test_readouts_and_shutter_ends);
    g_test_add_func("/navigate/nothing-to-find", test_nothing_to_find);
    g_test_add_func("/navigate/events-in-order-of-time", test_events_in_order_of_time);
    g_test_add_func("/navigate/selected-exposure", test_selected_exposure);
    return g_test_run();
}
