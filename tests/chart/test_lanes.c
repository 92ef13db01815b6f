#include "chart/rows/words.h"
#include "chart/view/navigate.h"
#include "chart/view/row_order.h"
#include "support/rig.h"

static gboolean shows(const CcdView *view, const CcdModel *model, CcdChart chart, const char *name)
{
    const CcdView shown = ccd_view_with_wires(view, model, 1000);
    const CcdIndex signal = ccd_device_index(model->setup->device, CCD_LIST_SIGNALS, name);

    return ccd_view_find_row(&shown, chart, signal) != CCD_NONE;
}

static void test_selecting_an_event_shows_its_words(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '0:100:600', 'set': {'SHD': 9, 'SMD': 1}}]");
    const CcdTrace *const clock = rig_trace(model->timeline, "SCK");
    CcdView view = ccd_view_default(model);

    g_assert_false(shows(&view, model, CCD_CHART_V, "SEN"));
    g_assert_false(shows(&view, model, CCD_CHART_H, "SEN"));
    ccd_view_select_event(&view, model, 0);
    g_assert_cmpint(ccd_trace_count_arrivals(clock, view.charts[CCD_CHART_H].span, 1), ==, 96);
    g_assert_true(shows(&view, model, CCD_CHART_H, "SSI"));
    g_assert_false(shows(&view, model, CCD_CHART_H, "V2"));
    view.event = CCD_NO_EVENT;
    g_assert_true(shows(&view, model, CCD_CHART_H, "V2"));
}

static void test_another_line_leaves_the_zoom_on_a_word(void)
{
    g_autoptr(CcdSetup) setup =
        rig_setup("cxd2492r", "'events': [{'at': '0:100:2200', 'set': {'SHD': 9}}]");
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    const CcdTrace *const phase = rig_trace(model->timeline, "V2");
    CcdView view = ccd_view_default(model);

    ccd_view_select_event(&view, model, 0);
    g_assert_cmpint(ccd_trace_count_arrivals(phase, view.charts[CCD_CHART_H].span, 0), ==, 0);
    ccd_view_step_line(&view, model, 20);
    g_assert_cmpint(ccd_trace_count_arrivals(phase, view.charts[CCD_CHART_H].span, 0), >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lanes/selecting-an-event-shows-its-words",
                    test_selecting_an_event_shows_its_words);
    g_test_add_func("/lanes/another-line-leaves-the-zoom-on-a-word",
                    test_another_line_leaves_the_zoom_on_a_word);
    return g_test_run();
}
