#include "fixtures.h"

#include "chart/fold.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"

#define DRAFT "MODE=0 SMD=1 SHD=200"

/* From the datasheet: a draft field is 262 lines of 2288 clocks, and 1144 clocks. */
static const gint64 unit_clocks[] = {
    [CCD_FOLD_FIELDS] = 262 * 2288 + 1144, [CCD_FOLD_LINES] = 2288, [CCD_FOLD_CLOCKS] = 1};

typedef struct {
    const char *settings;
    CcdChart chart;
    CcdFoldUnit unit;
    const char *unit_name;
} Case;

/* By sampling: within the fold, each row is as it is one period earlier. */
static void assert_hides_only_repeats(const CcdModel *model, const CcdChartView *shown,
                                      CcdSpan hidden, CcdTicks period)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);

    for (CcdIndex row = 0; row < shown->row_count; row++) {
        const CcdTrace *trace = ccd_timeline_trace(model->timeline, shown->rows[row]);

        for (int i = 0; i < 100; i++) {
            CcdEdge edge = {.time = hidden.start + (CcdTicks)(g_rand_double(rand) *
                                                              (double)ccd_length_of(hidden))};

            if (ccd_trace_next_edge(trace, edge.time, &edge) && edge.time < hidden.end) {
                g_assert_cmpint(ccd_trace_level_at(trace, edge.time - period), ==, edge.after);
                g_assert_cmpint(ccd_trace_level_at(trace, edge.time - period - 1), ==, edge.before);
            }
        }
    }
}

static void test_counts(gconstpointer data)
{
    const Case *each = data;
    g_autoptr(CcdModel) model = fixture_model(each->settings);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);
    CcdFolds folds =
        ccd_folds_find(model, &view.charts[each->chart], scene->charts[each->chart].plot.width);
    CcdTicks unit = unit_clocks[each->unit] * fixture_time(model, 0, 0, 1);
    CcdTicks hidden = 0;

    for (guint i = 0; i < folds.count; i++) {
        const CcdFold *fold = &folds.folds[i];
        g_autofree char *label =
            g_strdup_printf("%ld %s", (long)(ccd_length_of(fold->span) / unit), each->unit_name);

        /* Beside a fold of fields, the fields that are left have folds of lines. */
        if (each->unit == CCD_FOLD_FIELDS && fold->unit == CCD_FOLD_LINES)
            continue;
        g_assert_cmpint(fold->unit, ==, each->unit);
        g_assert_cmpint(fold->count * unit, ==, ccd_length_of(fold->span));
        fixture_assert_says(scene, label);
        assert_hides_only_repeats(model, &view.charts[each->chart], fold->span, unit);
        hidden += ccd_length_of(fold->span);
    }
    g_assert_cmpint(hidden, >, ccd_length_of(view.charts[each->chart].span) / 2);
}

static void test_round_trip(gconstpointer data)
{
    const Case *each = data;
    g_autoptr(CcdModel) model = fixture_model(each->settings);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);
    const CcdChartFrame *frame = &scene->charts[each->chart];
    CcdTicks former = G_MININT64;

    g_assert_cmpuint(frame->axis.piece_count, >, 1);
    g_assert_true(ccd_same_span(ccd_axis_span(&frame->axis), view.charts[each->chart].span));
    for (int column = 0; column <= frame->plot.width; column++) {
        CcdTicks time = ccd_axis_time(&frame->axis, frame->plot.x + column);

        g_assert_cmpint(time, >, former);
        g_assert_cmpfloat_with_epsilon(ccd_axis_x(&frame->axis, time), frame->plot.x + column,
                                       0.01);
        former = time;
    }
}

/* Each number stands over the line or the clock that it names, on both sides of every fold. */
static void test_ruler_is_true(gconstpointer data)
{
    const Case *each = data;
    g_autoptr(CcdModel) model = fixture_model(each->settings);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);
    const CcdChartFrame *frame = &scene->charts[each->chart];
    guint past_a_fold = 0;
    char unit = 0; /* The first letter of the ruler's own, which follows the zoom */

    FOR_EACH_ITEM(item, scene)
    {
        gint64 number = 0;
        double x = item->rect.x + item->rect.width / 2;

        if (item->baseline == frame->plot.y - 7 && x < frame->plot.x - 10)
            unit = item->text[0];
        if (item->kind != CCD_ITEM_TEXT || item->baseline != frame->plot.y - 7 ||
            x < frame->plot.x + 20 ||
            !g_ascii_string_to_signed(item->text, 10, 0, G_MAXINT, &number, NULL))
            continue;

        CcdRasterPoint point = ccd_place_of(model, ccd_axis_time(&frame->axis, x + 0.5)).point;

        if (unit == 'f')
            point = (CcdRasterPoint){.field = number};
        else if (unit == 'l')
            point = (CcdRasterPoint){
                point.field, number,
                ccd_field_shape_line_clocks(&model->figures.shape, (gint32)number) / 2};
        else
            point.clock = number;
        g_assert_cmpfloat_with_epsilon(ccd_axis_x(&frame->axis, ccd_time_of(model, point)), x, 1);
        past_a_fold += x > frame->axis.pieces[1].right;
    }
    g_assert_cmpuint(past_a_fold, >, 0);
}

static CcdMarker click_on_vd(const CcdScene *scene, const CcdModel *model, const CcdView *view,
                             gint64 field)
{
    double x = ccd_axis_x(&scene->charts[CCD_CHART_V].axis, fixture_time(model, field, 0, 0));

    return ccd_canvas_snap(scene, model, view, CCD_CHART_V, x - 3,
                           fixture_find_text(scene, "VD")->rect.y + 4);
}

static void test_cursors_are_true(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);

    view.cursors[CCD_CURSOR_A] = click_on_vd(scene, model, &view, 0);
    view.cursors[CCD_CURSOR_B] = click_on_vd(scene, model, &view, 1);
    view.signal = fixture_signal(model, "SUB");
    fixture_assert_holds(ccd_cursor_readout_text(&view, model),
                         "33.3667 ms · 262 lines + 1144 clocks · 29.97 Hz · 201 SUB pulses");

    g_autoptr(CcdScene) marked = fixture_canvas(model, &view, 1200, 900);
    CcdRect flag = fixture_find_text(marked, "B")->rect;

    g_assert_cmpfloat_with_epsilon(
        flag.x + flag.width / 2,
        ccd_axis_x(&marked->charts[CCD_CHART_V].axis, fixture_time(model, 1, 0, 0)), 1);
}

static void test_zoom_holds_the_pointer(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    CcdTicks anchor = fixture_time(model, 1, 1, 900);
    double start_x = 0;

    for (int step = 0; step < 12; step++) {
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);
        double x = ccd_axis_x(&scene->charts[CCD_CHART_V].axis, anchor);

        start_x = step == 0 ? x : start_x;
        g_assert_cmpfloat_with_epsilon(x, start_x, 8);
        ccd_canvas_zoom(scene, model, &view, CCD_CHART_V, 2, x);
    }
    g_assert_cmpint(ccd_length_of(view.charts[CCD_CHART_V].span), <, fixture_time(model, 0, 1, 0));
}

/* Folds keep lines legible, but must not keep the wheel from leaving them. */
static void test_zoom_gets_in_and_out(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) first = fixture_canvas(model, &view, 1200, 900);

    ccd_canvas_zoom_step(first, model, &view, CCD_CHART_V, 2);
    g_assert_cmpint(ccd_length_of(view.charts[CCD_CHART_V].span), <, fixture_time(model, 0, 30, 0));
    for (int step = 0; step < 8; step++) {
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);
        const CcdTicks before = ccd_length_of(view.charts[CCD_CHART_V].span);

        ccd_canvas_zoom(scene, model, &view, CCD_CHART_V, 0.5, 600);
        g_test_message("%g lines", (double)ccd_length_of(view.charts[CCD_CHART_V].span) /
                                       (double)fixture_time(model, 0, 1, 0));
        g_assert_cmpint(ccd_length_of(view.charts[CCD_CHART_V].span), >=, before);
    }
    g_assert_cmpint(ccd_length_of(view.charts[CCD_CHART_V].span), >, fixture_time(model, 3, 0, 0));
}

static gboolean is_in_sight(const CcdAxis *axis, CcdTicks time)
{
    for (guint i = 0; i < axis->piece_count; i += 2) {
        if (ccd_is_within(time, axis->pieces[i].span))
            return TRUE;
    }
    return FALSE;
}

/* From the datasheet: frame mode's sweep ends in line 26, and its A field is read out in line 28.
 */
static void test_places_stay_in_sight(void)
{
    static const struct {
        const char *settings;
        CcdRasterPoint places[3];
    } cases[] = {
        {DRAFT, {{0, 1, 900}, {0, 202, 100}, {0, 262, 500}}},
        {DRAFT " SVD=1023", {{0, 1, 900}, {0, 202, 100}, {1024, 1, 900}}},
        {"MODE=3", {{0, 0, 500}, {0, 26, 0}, {0, 28, 900}}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model = fixture_model(cases[i].settings);
        const CcdView view = ccd_view_default(model);
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 880, 620);
        const CcdAxis *axis = &scene->charts[CCD_CHART_V].axis;

        g_assert_cmpfloat(ccd_axis_x(axis, fixture_time(model, 0, 1, 0)) - ccd_axis_x(axis, 0), >,
                          11);
        for (gsize j = 0; j < G_N_ELEMENTS(cases[i].places); j++)
            g_assert_true(is_in_sight(axis, ccd_time_of(model, cases[i].places[j])));
    }
}

/* The last shutter pulse is in line SHD + 2. */
static void test_folds_hold_still_in_a_drag(void)
{
    g_autoptr(CcdModel) before = fixture_model(DRAFT);
    const CcdView view = ccd_view_default(before);
    g_autoptr(CcdScene) first = fixture_canvas(before, &view, 1200, 900);
    const CcdAxis *was = &first->charts[CCD_CHART_V].axis;

    for (int lines = 0; lines < 260; lines += lines < 20 || lines > 235 ? 1 : 20) {
        g_autofree char *settings = g_strdup_printf("SMD=1 SHD=%d", lines);
        g_autoptr(CcdModel) model = fixture_model(settings);
        g_autoptr(CcdScene) scene = ccd_canvas_layout(
            model, &view,
            &(CcdCanvasOptions){.width = 1200, .height = 900, .extras.before_drag = before});
        const CcdAxis *axis = &scene->charts[CCD_CHART_V].axis;

        g_test_message("%s", settings);
        g_assert_cmpuint(axis->piece_count, ==, was->piece_count);
        for (guint i = 0; i < axis->piece_count; i++)
            g_assert_cmpfloat(axis->pieces[i].right, ==, was->pieces[i].right);
        /* A fold hides at least a line, so at its very side only one of the two can show. */
        g_assert_true(is_in_sight(axis, fixture_time(model, 0, lines + 2, 100)) ||
                      is_in_sight(axis, fixture_time(model, 0, lines + 3, 100)));
    }
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {DRAFT " SVD=1023", CCD_CHART_V, CCD_FOLD_FIELDS, "fields"},
        {DRAFT, CCD_CHART_V, CCD_FOLD_LINES, "lines"},
        {DRAFT, CCD_CHART_H, CCD_FOLD_CLOCKS, "clocks"},
    };
    static const struct {
        const char *name;
        GTestDataFunc run;
    } tests[] = {{"counts", test_counts},
                 {"round-trip", test_round_trip},
                 {"ruler-is-true", test_ruler_is_true}};

    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases) * G_N_ELEMENTS(tests); i++) {
        const Case *each = &cases[i % G_N_ELEMENTS(cases)];
        g_autofree char *path =
            g_strconcat("/fold/", tests[i / G_N_ELEMENTS(cases)].name, "/", each->unit_name, NULL);

        g_test_add_data_func(path, each, tests[i / G_N_ELEMENTS(cases)].run);
    }
    g_test_add_func("/fold/zoom-gets-in-and-out", test_zoom_gets_in_and_out);
    g_test_add_func("/fold/places-stay-in-sight", test_places_stay_in_sight);
    g_test_add_func("/fold/hold-still-in-a-drag", test_folds_hold_still_in_a_drag);
    g_test_add_func("/fold/cursors-are-true", test_cursors_are_true);
    g_test_add_func("/fold/zoom-holds-the-pointer", test_zoom_holds_the_pointer);
    return g_test_run();
}
