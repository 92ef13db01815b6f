/* What is drawn on and among the waveforms: ghosts, events, sweeps, slopes and added rows. */
#include "fixtures.h"
#include "support/rig.h"

#include "chart/explain.h"
#include "chart/view/times.h"
#include "export/pictures/page.h"
#include "scene/draw.h"

#include <math.h>

#define DRAFT "MODE=0 SMD=1 SHD=200"

static CcdScene *ghosted(const CcdModel *model, const char *former_settings, gboolean folded)
{
    g_autoptr(CcdModel) former = fixture_model(former_settings);
    CcdView view = ccd_view_default(model);

    view.charts[CCD_CHART_V].folded = folded;
    return ccd_canvas_layout(
        model, &view,
        &(CcdCanvasOptions){.width = 1600, .height = 1000, .extras.reference = former});
}

static guint count_ghosts(const CcdScene *scene)
{
    guint count = 0;

    FOR_EACH_ITEM(item, scene)
    {
        count += item->kind == CCD_ITEM_GROUP && g_str_equal(item->text, "ghost") &&
                 item[1].kind != CCD_ITEM_GROUP_END;
    }
    return count;
}

static void test_no_ghost_without_a_difference(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);

    for (int folded = 0; folded < 2; folded++) {
        g_autoptr(CcdScene) scene = ghosted(model, DRAFT, folded);

        g_assert_cmpuint(count_ghosts(scene), ==, 0);
    }
}

/* SHD 150 ends the shutter pulses on line 152, and 200 on line 202. Whole lines are tinted. */
static void test_ghost_lies_where_it_differs(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    g_autoptr(CcdScene) scene = ghosted(model, "MODE=0 SMD=1 SHD=150", FALSE);
    const CcdAxis *axis = &scene->charts[CCD_CHART_V].axis;
    gboolean in_ghost = FALSE;
    double left = G_MAXDOUBLE;
    double right = 0;

    g_assert_cmpuint(count_ghosts(scene), ==, 1);
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_GROUP || item->kind == CCD_ITEM_GROUP_END) {
            in_ghost = g_strcmp0(item->text, "ghost") == 0;
        } else if (in_ghost) {
            g_assert_cmpfloat_with_epsilon(item->rect.y,
                                           fixture_find_text(scene, "SUB")->rect.y + 6, 14);
            left = MIN(left, item->rect.x);
            right = MAX(right, item->rect.x + item->rect.width);
        }
    }
    g_assert_cmpfloat_with_epsilon(left, ccd_axis_x(axis, fixture_time(model, 0, 153, 0)), 4);
    g_assert_cmpfloat_with_epsilon(right, ccd_axis_x(axis, fixture_time(model, 0, 203, 0)), 4);
    fixture_assert_says(scene, "−44.7% from ≈ 14.2 ms");
}

static const CcdItem *find_event_mark(const CcdScene *scene, guint event, CcdTicks time)
{
    double x = ccd_axis_x(&scene->charts[CCD_CHART_V].axis, time);

    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_REGION && item->target.kind == CCD_TARGET_EVENT &&
            item->target.index == event && x >= item->rect.x - 2 &&
            x <= item->rect.x + item->rect.width)
            return item;
    }
    return NULL;
}

/* The datasheet: a shutter word is latched at the readout line, so it sets the exposure that the
 * readout after that one collects. */
static void test_events(void)
{
    g_autoptr(CcdModel) model = rig_model(
        "cxd2492r", "'settings': {'SMD': 1, 'SHD': 200}, 'events': [{'at': '0:90:0', 'set': "
                    "{'SHD': 50}}, {'at': '0:100:0', 'set': {'SHD': 100}, 'label': 'Longer'}]");
    CcdView view = ccd_view_default(model);

    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){0}, (CcdRasterPoint){.field = 3});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);
    const CcdItem *sent = find_event_mark(scene, 1, fixture_time(model, 0, 100, 0));

    g_assert_nonnull(sent);
    g_assert_nonnull(find_event_mark(scene, 1, fixture_time(model, 1, 1, 0)));
    g_assert_null(find_event_mark(scene, 1, fixture_time(model, 1, 100, 0)));
    g_assert_null(find_event_mark(scene, 0, fixture_time(model, 1, 1, 0)));
    fixture_assert_says(scene, "Longer");
    fixture_assert_says(scene, "overwritten: SHD=50");
    fixture_assert_holds(ccd_explain_target(model, &view, &sent->target),
                         "Sent at 0:100:0.\nTakes effect at 1:1:");
    fixture_assert_holds(ccd_explain_target(model, &view, &sent->target), "read out in field 2.");
}

/* A low-speed exposure opens with the readout after the next VD, and that readout is not its own.
 */
static void test_first_picture_of_a_trigger(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2437tq", "'settings': {'SMD1': 1, 'SHUTTER': 3}, 'events': [{'at': "
                               "'0:300:0', 'set': {'TRIG': 'L'}, 'width': '200us'}]");
    CcdExposure picture;

    g_assert_true(ccd_event_first_picture(model, 0, &picture));
    g_assert_true(ccd_is_within(picture.start.time, rig_fields(model->timeline, 1, 2)));
    g_assert_true(ccd_is_within(picture.end.time, rig_fields(model->timeline, 4, 5)));
}

/* The load pulse follows the last bit. */
static void test_no_empty_word_lanes(void)
{
    g_autoptr(CcdModel) model =
        rig_model("lr38620", "'events': [{'at': '1:200:1000', 'set': {'SDV': 5}}]");

    for (gint64 clock = 900; clock <= 1000; clock += 100) {
        CcdView view = ccd_view_default(model);

        fixture_show(&view, model, CCD_CHART_H, (CcdRasterPoint){1, 200, clock - 6},
                     (CcdRasterPoint){1, 200, clock + 12});

        g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);

        g_assert_cmpint(fixture_find_text(scene, "Bit") != NULL, ==, clock == 900);
    }
}

static CcdSpan first_sweep(const CcdModel *model)
{
    CcdView view = ccd_view_default(model);

    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){.line = -50},
                 (CcdRasterPoint){.line = 400});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1000);
    const CcdAxis *axis = &scene->charts[CCD_CHART_V].axis;

    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_BOX && item->opacity == CCD_SWEEP_OPACITY)
            return (CcdSpan){ccd_axis_time(axis, item->rect.x),
                             ccd_axis_time(axis, item->rect.x + item->rect.width)};
    }
    return (CcdSpan){0};
}

/* The datasheet: frame mode sweeps from line 0 into line 26. Draft mode has no sweep. */
static void test_sweep_shows_in_a_band(void)
{
    g_autoptr(CcdModel) frame = fixture_model("MODE=3");
    g_autoptr(CcdModel) draft = fixture_model(DRAFT);
    CcdSpan sweep = first_sweep(frame);

    g_assert_cmpint(ABS(sweep.start), <, fixture_time(frame, 0, 1, 0));
    g_assert_cmpint(ccd_place_of(frame, sweep.end).point.line, ==, 26);
    g_assert_cmpint(ccd_length_of(first_sweep(draft)), ==, 0);
}

static void test_cut_train_and_released_clock(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);

    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){.line = 103},
                 (CcdRasterPoint){1, 200, 0});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1000);

    fixture_assert_says(scene, "100 of 201 pulses");
    fixture_assert_says(scene, "198 of 201 pulses");
    fixture_assert_says(scene, "≈172");
    g_assert_null(fixture_find_text(scene, "≈172.5"));
}

/* The widest whole slope of the signal, in nanoseconds. */
static double slope_ns(const CcdModel *model, const char *name, gint64 clocks)
{
    CcdView view = ccd_view_default(model);
    double widest = 0;

    fixture_show(&view, model, CCD_CHART_H, (CcdRasterPoint){0, 8, 400},
                 (CcdRasterPoint){0, 8, 400 + clocks});

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1600);

    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_LINE && item->target.kind == CCD_TARGET_EDGE &&
            item->target.signal == fixture_signal(model, name))
            widest = MAX(widest, fabs(item->rect.width));
    }
    return widest / scene->charts[CCD_CHART_H].plot.width * (double)clocks * 1e9 /
           model->figures.pixel_clock_hz;
}

static void test_slopes(void)
{
    g_autoptr(CcdModel) stated = rig_model("cxd2437tq", "'settings': {}");
    g_autoptr(CcdModel) unstated = fixture_model("");
    const CcdSignal *xh1 = &stated->setup->device->signals[fixture_signal(stated, "XH1")];

    g_assert_cmpfloat(xh1->rise_ns, >, 1);
    g_assert_cmpfloat_with_epsilon(slope_ns(stated, "XH1", 3), MAX(xh1->rise_ns, xh1->fall_ns),
                                   0.2);
    g_assert_cmpfloat(slope_ns(stated, "XH1", 200), ==, 0);
    g_assert_cmpfloat(slope_ns(unstated, "H1", 3), ==, 0);
}

static void test_added_row_is_not_called_stated(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    CcdCapturedTrace row = {.name = "Probe",
                            .under = fixture_signal(model, "VD"),
                            .trace = rig_trace(model->timeline, "VD"),
                            .level_count = 2,
                            .map = {0, 0, 1, 1}};
    g_autoptr(CcdScene) scene = ccd_page_layout(
        model, &view,
        &(CcdPageOptions){.width = 1600, .scale = 1, .extras = {.rows = &row, .row_count = 1}},
        NULL);
    const CcdItem *name = fixture_find_text(scene, "Probe");
    double x = ccd_axis_x(&scene->charts[CCD_CHART_V].axis, 0);

    g_assert_true(ccd_font_face(name->font)->italic);
    g_assert_cmpint(ccd_scene_hit(scene, x, name->rect.y + 5).kind, ==, CCD_TARGET_CAPTURED);
    fixture_assert_says(scene, "rows named in italics are recorded");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/layers/no-ghost-without-a-difference", test_no_ghost_without_a_difference);
    g_test_add_func("/layers/ghost-lies-where-it-differs", test_ghost_lies_where_it_differs);
    g_test_add_func("/layers/events", test_events);
    g_test_add_func("/layers/first-picture-of-a-trigger", test_first_picture_of_a_trigger);
    g_test_add_func("/layers/no-empty-word-lanes", test_no_empty_word_lanes);
    g_test_add_func("/layers/sweep-shows-in-a-band", test_sweep_shows_in_a_band);
    g_test_add_func("/layers/cut-train-and-released-clock", test_cut_train_and_released_clock);
    g_test_add_func("/layers/slopes", test_slopes);
    g_test_add_func("/layers/added-row-is-not-called-stated", test_added_row_is_not_called_stated);
    return g_test_run();
}
