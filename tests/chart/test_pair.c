/* Two setups on one axis of time. */
#include "fixtures.h"
#include "support/rig.h"

#include "chart/pair/differences.h"
#include "chart/pair/pair.h"
#include "chart/view/times.h"
#include "files/catalog.h"

#define DRAFT "MODE=0 SMD=1 SHD=200"
#define WIDTH_PX 860

static CcdExtras extras_with(const CcdModel *other)
{
    return (CcdExtras){.other = other, .names = {"Above", "Below"}};
}

static double seconds_of(const CcdModel *model, CcdTicks ticks)
{
    return (double)ticks / (double)model->figures.ticks_per_second;
}

static void assert_times_line_up(const CcdModel *model, const CcdView *view, const CcdModel *other,
                                 CcdChart chart)
{
    const CcdExtras extras = extras_with(other);
    const CcdChartPlan plan = {.model = model, .view = view, .extras = &extras, .chart = chart};
    g_autoptr(CcdScene) scene = ccd_scene_new(WIDTH_PX, 300);
    CcdAxis axes[CCD_PAIR_SIZE];
    CcdPair pair;

    ccd_pair_init(&pair, &plan, WIDTH_PX);
    for (int i = 0; i < CCD_PAIR_SIZE; i++) {
        ccd_pair_draw_chart(scene, &pair.plans[i], (CcdRect){0, 0, WIDTH_PX, 300});
        axes[i] = scene->charts[chart].axis;
    }
    g_assert_cmpuint(axes[0].piece_count, ==, axes[1].piece_count);
    for (guint k = 0; k < axes[0].piece_count; k++) {
        double seconds[CCD_PAIR_SIZE];

        for (int i = 0; i < CCD_PAIR_SIZE; i++)
            seconds[i] =
                seconds_of(pair.plans[i].model,
                           axes[i].pieces[k].span.end -
                               (chart == CCD_CHART_H ? pair.plans[i].view->line.start : 0));
        g_assert_cmpfloat_with_epsilon(seconds[0], seconds[1], 1e-10);
        g_assert_cmpfloat_with_epsilon(axes[0].pieces[k].right, axes[1].pieces[k].right, 1.01);
    }
}

static void test_any_two_parts_line_up(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(CcdModel) draft = fixture_model(DRAFT);

    for (guint i = 0; i < 2 * devices->len; i++) {
        g_autoptr(CcdSetup) setup = ccd_setup_new(devices->pdata[i / 2]);
        g_autoptr(CcdModel) part = ccd_model_new(setup, NULL, NULL);
        const CcdModel *model = i % 2 == 0 ? draft : part;
        const CcdModel *other = i % 2 == 0 ? part : draft;
        CcdView view = ccd_view_default(model);

        ccd_pair_make_room(&view, model, other);
        for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
            assert_times_line_up(model, &view, other, chart);
            ccd_view_zoom_centred(&view, model, chart, 3);
            ccd_view_pan(&view, model, chart, -0.4);
            assert_times_line_up(model, &view, other, chart);
        }
    }
}

/* A frame is two fields of 1/8.563 s, which is more than a draft view could otherwise reach. */
static void test_fit_holds_the_longer_frame(void)
{
    g_autoptr(CcdModel) draft = fixture_model(DRAFT);
    g_autoptr(CcdModel) frame = fixture_model("MODE=3");
    const CcdView usual = ccd_view_default(draft);
    CcdView view = usual;

    ccd_pair_make_room(&view, draft, frame);
    ccd_view_zoom_centred(&view, draft, CCD_CHART_V, 8);
    ccd_view_fit(&view, draft, CCD_CHART_V);
    g_assert_cmpfloat(seconds_of(draft, view.charts[CCD_CHART_V].span.end), >, 2 / 8.563);
    ccd_pair_make_room(&view, draft, NULL);
    g_assert_true(ccd_same_span(view.charts[CCD_CHART_V].span, usual.charts[CCD_CHART_V].span));
}

static char *differences_of(const CcdModel *model, const CcdModel *other)
{
    g_autoptr(GPtrArray) list = ccd_differences_list(model, other);
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < list->len; i++) {
        g_autofree char *column = g_strjoinv("|", list->pdata[i]);

        g_string_append_printf(text, "%s\n", column);
    }
    return g_string_free(text, FALSE);
}

static void test_only_differences_are_listed(void)
{
    g_autoptr(CcdModel) draft = fixture_model(DRAFT);
    g_autoptr(CcdModel) phase = fixture_model(DRAFT " LDAD=3 STB=2");
    g_autoptr(CcdModel) pal = fixture_model(DRAFT " PTSG=1 sub_rise_clock=73");
    g_autoptr(CcdModel) sequence =
        rig_model("cxd2492r", "'events': [{'at': '1:9:0', 'set': {'MODE': 3}}]");
    g_autoptr(CcdModel) sharp = rig_model("lr38620", "'settings': {}");
    g_autofree char *none = differences_of(draft, draft);
    g_autofree char *two = differences_of(draft, phase);

    g_assert_cmpstr(none, ==, "");
    g_assert_cmpstr(two, ==, "ADC clock phase|90°|270°\nPower|Normal (0)|Normal (2)\n");
    fixture_assert_holds(differences_of(draft, pal), "Frame rate|29.97 fps|25 fps\n");
    fixture_assert_holds(differences_of(draft, pal), "|73 clocks*\n");
    fixture_assert_holds(differences_of(draft, sequence), "Events|0|1\n");
    /* The sequence is there for its frame of 1550 rows, though it starts in draft mode. */
    fixture_assert_holds(differences_of(draft, sequence), "Picture|≈ 258 lines|≈ 1550 lines\n");
    fixture_assert_holds(differences_of(draft, sharp), "Part|CXD2492R|LR38620\n");
}

static void test_the_canvas_names_both(void)
{
    g_autoptr(CcdModel) draft = fixture_model(DRAFT);
    g_autoptr(CcdModel) other =
        fixture_model("MODE=4 PTSG=1 CDAT=9 LDAD=0 SVD=2 SPL=1 SNCSL=1 SSGSL=1 sub_rise_clock=73");
    CcdView view = ccd_view_default(draft);

    ccd_pair_make_room(&view, draft, other);
    for (CcdPageCharts shown = CCD_PAGE_V; shown <= CCD_PAGE_H; shown++) {
        g_autoptr(CcdScene) scene = ccd_canvas_layout(
            draft, &view,
            &(CcdCanvasOptions){WIDTH_PX, 640, .extras = extras_with(other), .shown = shown});
        CcdChart chart = CCD_CHART_COUNT;

        fixture_assert_says(scene, "Above");
        fixture_assert_says(scene, "Below");
        fixture_assert_labels_are_clear(scene);
        /* The pointer moves the one view from over the lower chart too, but picks nothing there. */
        for (int x = 200; x < WIDTH_PX - 100; x += 5) {
            g_assert_true(ccd_scene_chart_at(scene, x, 500, &chart));
            g_assert_cmpint(ccd_scene_hit(scene, x, 500).kind, ==, CCD_TARGET_PLOT);
        }
        g_assert_cmpint(chart, ==, shown == CCD_PAGE_V ? CCD_CHART_V : CCD_CHART_H);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pair/any-two-parts-line-up", test_any_two_parts_line_up);
    g_test_add_func("/pair/fit", test_fit_holds_the_longer_frame);
    g_test_add_func("/pair/differences", test_only_differences_are_listed);
    g_test_add_func("/pair/canvas", test_the_canvas_names_both);
    return g_test_run();
}
