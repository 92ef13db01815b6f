/* How the charts share the canvas, and the controls and marks around them. */
#include "fixtures.h"

#include "chart/view/measure.h"
#include "files/catalog.h"

#define WIDTH_PX 848 /* The canvas in a window of 1280×720 */
#define HEIGHT_PX 638
#define NOTICE_PX 50 /* What a notice of three lines takes from that */

static CcdScene *layout(const CcdModel *model, CcdPageCharts shown, double v_share)
{
    CcdView view = ccd_view_default(model);

    return ccd_canvas_layout(
        model, &view, &(CcdCanvasOptions){WIDTH_PX, HEIGHT_PX, .shown = shown, .v_share = v_share});
}

static void test_divider(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    g_autoptr(CcdScene) scene = layout(model, CCD_PAGE_BOTH, 0);
    CcdTarget divider = ccd_scene_hit(scene, 20, scene->charts[CCD_CHART_H].area.y);

    g_assert_cmpint(divider.kind, ==, CCD_TARGET_CONTROL);
    g_assert_cmpint(divider.control, ==, CCD_CONTROL_DIVIDER);
    for (int y = -100; y < HEIGHT_PX + 100; y += 50) {
        g_autoptr(CcdScene) moved = layout(model, CCD_PAGE_BOTH, ccd_canvas_share_at(scene, y));

        if (y >= 250 && y <= 450)
            g_assert_cmpfloat(moved->charts[CCD_CHART_H].area.y, ==, y);
        for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
            g_assert_cmpfloat(moved->charts[chart].plot.height, >, 40);
        fixture_assert_labels_are_clear(moved);
    }
}

static void test_one_chart_fills_the_canvas(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    g_autoptr(CcdScene) v = layout(model, CCD_PAGE_V, 0.3);
    g_autoptr(CcdScene) h = layout(model, CCD_PAGE_H, 0.3);

    g_assert_null(fixture_find_text(v, "H rate"));
    g_assert_null(fixture_find_text(h, "V rate"));
    g_assert_cmpfloat(v->charts[CCD_CHART_V].area.height, >, 0.8 * HEIGHT_PX);
    g_assert_cmpfloat(h->charts[CCD_CHART_H].area.height, ==, v->charts[CCD_CHART_V].area.height);
}

static void test_h_rate_rows_fit_a_small_window(void)
{
    static const char *const parts[] = {"cxd2437tq", "cxd2457r", "cxd2492r", "icx412aq", "lr38620"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        const CcdDevice *device = ccd_catalog_open(parts[i], NULL);
        g_autoptr(CcdSetup) setup = ccd_setup_new(device);
        g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
        CcdView view = ccd_view_default(model);
        g_autoptr(CcdScene) scene =
            fixture_canvas(model, &view, WIDTH_PX, HEIGHT_PX - (*device->notice ? NOTICE_PX : 0));

        g_test_message("%s", parts[i]);
        g_assert_cmpfloat(scene->charts[CCD_CHART_H].row_overflow_px, ==, 0);
        ccd_device_unref(device);
    }
}

/* HD is low for 115 clocks of 18 MHz. */
static void test_time_between_the_cursors(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_default(model);
    const CcdTicks from = fixture_time(model, 1, 1, 0);
    const CcdTicks to = fixture_time(model, 1, 1, 115);
    guint between = 0;

    view.cursors[CCD_CURSOR_A] = ccd_marker_at(model, CCD_NONE, to);
    view.cursors[CCD_CURSOR_B] = ccd_marker_at(model, CCD_NONE, from);

    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, WIDTH_PX, HEIGHT_PX);
    const CcdChartFrame *h = &scene->charts[CCD_CHART_H];

    FOR_EACH_ITEM(item, scene)
    {
        between += item->kind == CCD_ITEM_TEXT && g_str_equal(item->text, "6.38889 µs") &&
                   item->rect.y > h->area.y && item->rect.x > ccd_axis_x(&h->axis, from) &&
                   ccd_rect_right(item->rect) < ccd_axis_x(&h->axis, to);
    }
    g_assert_cmpuint(between, ==, 1);
    fixture_assert_labels_are_clear(scene);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/canvas-frame/divider", test_divider);
    g_test_add_func("/canvas-frame/one-chart", test_one_chart_fills_the_canvas);
    g_test_add_func("/canvas-frame/small-window", test_h_rate_rows_fit_a_small_window);
    g_test_add_func("/canvas-frame/time-between-cursors", test_time_between_the_cursors);
    return g_test_run();
}
