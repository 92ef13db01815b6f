/* The Activity row, and that pulses and their numbers can be read. */
#include "fixtures.h"
#include "support/rig.h"

#include "chart/explain.h"
#include "chart/view/times.h"

#define DRAFT "SMD=1 SHD=200"

/* What the charts get of a window of 1280 by 720. */
#define SMALL_WIDTH 840
#define SMALL_HEIGHT 628

static void assert_activity(const CcdModel *model, CcdRasterPoint point, const char *help)
{
    CcdView view = ccd_view_default(model);

    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){point.field, point.line - 12, 0},
                 (CcdRasterPoint){point.field, point.line + 12, 0});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);
    const CcdTarget bar = ccd_scene_hit(
        scene, ccd_axis_x(&scene->charts[CCD_CHART_V].axis, ccd_time_of(model, point)),
        fixture_find_text(scene, "Activity")->rect.y + 5);

    g_test_message("%ld:%ld", (long)point.field, (long)point.line);
    fixture_assert_holds(ccd_explain_target(model, &view, &bar), help);
}

/* The lines are those of the CXD2492R's datasheet. */
static void test_activity(void)
{
    static const struct {
        const char *settings;
        CcdRasterPoint point;
        const char *help;
    } cases[] = {
        {DRAFT, {0, 1, 950}, "Readout pulses move"},
        {DRAFT, {0, 201, 1000}, "Each pulse drains"},
        {DRAFT, {0, 202, 1000}, "the next readout takes"},
        {DRAFT " MECH_SHUTTER=0", {0, 230, 0}, "No light"},
        {"MODE=3", {0, 25, 0}, "clear the vertical register"},
        {"MODE=3", {0, 40, 0}, "the next readout takes"},
        {"MODE=4 CDAT=100", {0, 3, 0}, "clear the vertical register"},
        {"MODE=4 CDAT=100", {0, 12, 0}, "throw away the first rows"},
        {"SMD=3", {0, 100, 0}, "No readout pulse comes"},
        {"STB=1", {0, 100, 0}, "held still"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model = fixture_model(cases[i].settings);

        assert_activity(model, cases[i].point, cases[i].help);
    }
}

static void test_standby_has_its_ends(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2437tq", "'events': [{'at': '0:100:0', 'set': {'STDBY': 0}}, "
                               "{'at': '0:105:0', 'set': {'STDBY': 1}}]");

    assert_activity(model, (CcdRasterPoint){0, 99, 800}, "the next readout takes");
    assert_activity(model, (CcdRasterPoint){0, 100, 800}, "held still");
    assert_activity(model, (CcdRasterPoint){0, 104, 800}, "held still");
}

/* The fold hides two million readouts, which must make one bar and not be visited. */
static void test_activity_over_a_day(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);

    ccd_view_show(&view, model, CCD_CHART_V, (CcdSpan){0, fixture_time(model, 2000000, 0, 0)});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);
    const CcdChartFrame *frame = &scene->charts[CCD_CHART_V];
    const CcdTarget bar =
        ccd_scene_hit(scene, ccd_axis_x(&frame->axis, fixture_time(model, 1000000, 0, 0)),
                      fixture_find_text(scene, "Activity")->rect.y + 5);

    g_assert_cmpuint(frame->axis.piece_count, >, 1);
    fixture_assert_holds(ccd_explain_target(model, &view, &bar), "too close together");
}

/* The datasheet: draft mode reads with V1A alone, and frame mode with V1A and V1B together. */
static void test_equal_rows_share_one(void)
{
    for (int frame = 0; frame < 2; frame++) {
        g_autoptr(CcdModel) model = fixture_model(frame ? "MODE=3" : "MODE=0");
        const CcdView view = ccd_view_default(model);
        g_autoptr(CcdScene) scene = fixture_page(model, &view, 1000);

        g_assert_cmpint(fixture_find_text(scene, "V1A/B") != NULL, ==, frame);
        g_assert_cmpint(fixture_find_text(scene, "V1B") == NULL, ==, frame);
    }
}

static const CcdItem *find_edge(const CcdScene *scene, CcdChart chart, CcdItemKind kind,
                                CcdIndex signal, CcdTicks time)
{
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == kind && item->target.kind == CCD_TARGET_EDGE &&
            item->target.chart == chart && item->target.signal == signal &&
            item->target.edge.time == time)
            return item;
    }
    return NULL;
}

static void check_part(const CcdModel *model)
{
    const CcdDevice *device = model->setup->device;
    const CcdView view = ccd_view_default(model);
    const CcdChartView *shown = &view.charts[CCD_CHART_H];
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, SMALL_WIDTH, SMALL_HEIGHT);

    g_test_message("%s", device->id);
    g_assert_cmpfloat(scene->charts[CCD_CHART_H].row_overflow_px, ==, 0);
    for (CcdIndex row = 0; row < shown->row_count; row++) {
        const CcdIndex index = shown->rows[row];
        const CcdSignal *signal = &device->signals[index];
        const CcdTrace *trace = ccd_timeline_trace(model->timeline, index);
        CcdEdge rise;
        CcdEdge fall;

        for (CcdEdge edge = {.time = view.line.start - 1};
             !signal->pixel_rate && ccd_trace_next_edge(trace, edge.time, &edge) &&
             edge.time < shown->span.end;)
            g_assert_nonnull(find_edge(scene, CCD_CHART_H, CCD_ITEM_TEXT, index, edge.time));
        if (signal->role != CCD_ROLE_READOUT ||
            !ccd_trace_next_arrival(trace, 0, signal->active, &rise))
            continue;
        g_assert_true(ccd_trace_next_edge(trace, rise.time, &fall));

        const CcdItem *left = find_edge(scene, CCD_CHART_V, CCD_ITEM_LINE, index, rise.time);
        const CcdItem *right = find_edge(scene, CCD_CHART_V, CCD_ITEM_LINE, index, fall.time);

        g_assert_cmpfloat(right->rect.x - left->rect.x, >=, 3);
        g_assert_cmpfloat(left->rect.height, >=, 9);
        g_assert_cmpint(left->stroke, ==, CCD_STROKE_SOLID);
    }
}

/* In a small window, every edge of the line has its number, and readout pulses are open. */
static void test_first_view_of_each_part(void)
{
    static const char *const parts[] = {"cxd2437tq", "cxd2457r", "cxd2492r", "icx412aq", "lr38620"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdModel) model = rig_model(parts[i], "'settings': {}");

        check_part(model);
    }
}

/* A whole line in so little room leaves some numbers out. */
static void test_missing_number_leaves_a_mark(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    const CcdIndex signal = fixture_signal(model, "V2");
    CcdView view = ccd_view_default(model);
    gboolean is_elided = FALSE;
    guint missing = 0;

    fixture_show(&view, model, CCD_CHART_H, (CcdRasterPoint){0, 9, 0}, (CcdRasterPoint){0, 9, 900});
    view.charts[CCD_CHART_H].folded = FALSE;

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 600);

    for (CcdEdge edge = {.time = view.line.start};
         ccd_trace_next_edge(rig_trace(model->timeline, "V2"), edge.time, &edge) &&
         edge.time < view.line.end;) {
        const CcdItem *number = find_edge(scene, CCD_CHART_H, CCD_ITEM_TEXT, signal, edge.time);

        g_assert_true(is_elided || number != NULL ||
                      find_edge(scene, CCD_CHART_H, CCD_ITEM_BOX, signal, edge.time));
        is_elided = number != NULL ? g_str_equal(number->text, "…") : is_elided;
        missing += number == NULL;
    }
    g_assert_cmpuint(missing, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rows/activity", test_activity);
    g_test_add_func("/rows/activity-over-a-day", test_activity_over_a_day);
    g_test_add_func("/rows/standby-has-its-ends", test_standby_has_its_ends);
    g_test_add_func("/rows/equal-rows-share-one", test_equal_rows_share_one);
    g_test_add_func("/rows/first-view-of-each-part", test_first_view_of_each_part);
    g_test_add_func("/rows/missing-number-leaves-a-mark", test_missing_number_leaves_a_mark);
    return g_test_run();
}
