/* Every chart that a part names, and every example. */
#include "fixtures.h"

#include "chart/explain.h"
#include "chart/view/view_file.h"
#include "files/catalog.h"
#include "files/examples.h"
#include "files/settings_file.h"

/* A fold whose count is missing would hide an unknown length of time. */
static void assert_folds_are_counted(const CcdScene *scene)
{
    int uncounted = 0;

    FOR_EACH_ITEM(item, scene)
    {
        if (item->target.kind == CCD_TARGET_FOLD)
            uncounted += item->kind == CCD_ITEM_TEXT ? -1 : 1;
    }
    g_assert_cmpint(uncounted, ==, 0);
}

/* What `report` says of it, in text and in JSON, or for an edge what its parameters say. */
static gboolean is_reported_assumed(const CcdModel *model, const CcdView *view,
                                    const CcdTarget *target)
{
    const GArray *const lists[] = {model->assumptions.exposure, model->assumptions.frame_rate,
                                   model->assumptions.line};
    CcdExposure exposure;

    if (target->kind == CCD_TARGET_EDGE)
        return ccd_parameters_origin_basis(model->setup->parameters, &target->edge.origin) ==
               CCD_BASIS_ASSUMED;
    if (target->kind == CCD_TARGET_EXPOSURE) {
        g_assert_true(ccd_exposure_next(model->timeline, target->span.end - 1, &exposure));
        return ccd_exposure_is_assumed(model, &exposure);
    }
    if (target->kind == CCD_TARGET_FIGURE &&
        !ccd_figure_is_of_selection(model, view, target->figure, &exposure))
        return lists[target->figure]->len > 0;
    return target->basis == CCD_BASIS_ASSUMED;
}

/* Returns how many of the tooltips were of something assumed. */
static guint assert_tooltips_agree(const CcdScene *scene, const CcdModel *model,
                                   const CcdView *view)
{
    guint count = 0;

    FOR_EACH_ITEM(item, scene)
    {
        const CcdTarget *target = &item->target;
        if (target->kind != CCD_TARGET_EDGE && target->kind != CCD_TARGET_EXPOSURE &&
            target->kind != CCD_TARGET_MEASUREMENT &&
            (target->kind != CCD_TARGET_FIGURE || target->figure == CCD_FIGURE_PICTURE))
            continue;

        const gboolean assumed = is_reported_assumed(model, view, target);
        g_autofree char *tooltip = ccd_explain_target(model, view, target);

        /* An edge's time, in brackets, also rests on the raster. A figure's working follows it. */
        if (target->kind != CCD_TARGET_MEASUREMENT)
            tooltip[strcspn(tooltip, "(\n")] = '\0';
        if ((strstr(tooltip, "≈") != NULL) != assumed)
            g_error("“%s” should%s be marked as assumed", tooltip, assumed ? "" : " not");
        g_assert_cmpint(target->basis == CCD_BASIS_ASSUMED, ==, assumed);
        if (item->kind == CCD_ITEM_TEXT && target->kind == CCD_TARGET_EXPOSURE)
            g_assert_cmpint(g_str_has_prefix(item->text, "≈"), ==, assumed);
        if (item->kind == CCD_ITEM_LINE && target->kind == CCD_TARGET_EDGE &&
            item->stroke == CCD_STROKE_DASHED)
            g_assert_true(assumed);
        count += (guint)assumed;
    }
    return count;
}

/* No datasheet gives the A field's delay, and in frame mode it bounds the exposure. */
static void test_tooltips_name_an_assumption(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=3");
    const CcdDevice *device = model->setup->device;
    const CcdIndex delay = ccd_device_index(device, CCD_LIST_PARAMETERS, "frame_a_delay_lines");
    const CcdView view = ccd_view_default(model);
    const CcdTarget figure = {.kind = CCD_TARGET_FIGURE, .figure = CCD_FIGURE_EXPOSURE};
    g_autoptr(CcdScene) canvas = fixture_canvas(model, &view, 900, 600);

    fixture_assert_holds(ccd_explain_target(model, &view, &figure), "Exposure time: ≈");
    fixture_assert_holds(ccd_explain_target(model, &view, &figure),
                         device->parameters[delay].label);
    g_assert_cmpuint(assert_tooltips_agree(canvas, model, &view), >, 2);
}

/* Takes the setup. */
static void check_pictures(CcdSetup *taken)
{
    g_autoptr(CcdSetup) setup = taken;
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    CcdView view = ccd_view_read(model, setup->view, warnings);

    g_test_message("%s", setup->title);
    g_assert_cmpuint(ccd_diagnostics_count(warnings, CCD_SEVERITY_WARNING), ==, 0);
    for (int folded = 0; folded < 2; folded++) {
        view.charts[CCD_CHART_V].folded = view.charts[CCD_CHART_H].folded = folded;

        g_autoptr(CcdScene) narrow = fixture_page(model, &view, 800);
        g_autoptr(CcdScene) wide = fixture_page(model, &view, 1600);
        g_autoptr(CcdScene) canvas = fixture_canvas(model, &view, 900, 600);

        fixture_assert_labels_are_clear(narrow);
        fixture_assert_labels_are_clear(wide);
        fixture_assert_labels_are_clear(canvas);
        assert_tooltips_agree(canvas, model, &view);
        assert_folds_are_counted(narrow);
        assert_folds_are_counted(wide);
    }
}

static void test_presets(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();

    g_assert_cmpuint(devices->len, >=, 5);
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = devices->pdata[i];

        g_assert_cmpint(device->chart_count, >, 0);
        for (CcdIndex chart = 0; chart < device->chart_count; chart++)
            check_pictures(ccd_settings_file_parse(device->charts[chart].document, "chart", NULL,
                                                   device, NULL, NULL));
    }
}

static CcdModel *open_chart(const char *part, const char *id, CcdView *view)
{
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(part, NULL);
    const char *document = device->charts[ccd_device_index(device, CCD_LIST_CHARTS, id)].document;
    g_autoptr(CcdSetup) setup =
        ccd_settings_file_parse(document, "chart", NULL, device, NULL, NULL);
    CcdModel *model = ccd_model_new(setup, NULL, NULL);

    *view = ccd_view_read(model, setup->view, NULL);
    return model;
}

/* Each signal that a chart's notes name has a row, and an edge in sight. */
static void test_notes_have_their_signals(void)
{
    static const char *const cases[][2] = {
        {"chart-1", "VD SUB ID"},
        {"chart-2", "VD SUB ID"},
        {"chart-3", "VD SUB ID"},
        {"chart-4", "VD SUB ID"},
        {"chart-5", "HD SUB ID WEN"},
        {"chart-6", "HD SUB ID WEN"},
        {"chart-7", "HD SUB"},
        {"chart-8", "HD SUB ID WEN"},
        {"chart-8-af2", "HD SUB ID WEN"},
        {"chart-9", "HD"},
        {"chart-10", "HD"},
        {"chart-11", "HD ADCLK"},
        {"chart-12", "MECH_SHUTTER"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        CcdView view;
        g_autoptr(CcdModel) model = open_chart("cxd2492r", cases[i][0], &view);
        g_auto(GStrv) names = g_strsplit(cases[i][1], " ", -1);

        for (char **name = names; *name != NULL; name++) {
            const CcdIndex signal = fixture_signal(model, *name);
            /* HD is the reference of the horizontal charts, so it must be in the H-rate one. */
            const CcdChart first = g_str_equal(*name, "HD") ? CCD_CHART_H : CCD_CHART_V;
            gint64 edges = 0;

            for (const CcdChartView *shown = &view.charts[first];
                 shown < view.charts + CCD_CHART_COUNT; shown++) {
                for (CcdIndex row = 0; row < shown->row_count; row++) {
                    if (shown->rows[row] == signal)
                        edges += ccd_trace_count_edges(ccd_timeline_trace(model->timeline, signal),
                                                       shown->span);
                }
            }
            g_assert_cmpint(edges, >, 0);
        }
    }
}

/* The last arrow gives the stated clocks, and ends within a transfer of its signal's edge. */
static void test_notes_have_their_arrows(void)
{
    static const struct {
        const char *part;
        const char *chart;
        const char *signal;
        int line;
        int clocks;
    } cases[] = {{"cxd2492r", "chart-7", "V4", 26, 768},
                 {"cxd2492r", "chart-8", "V4", 6, 2056},
                 {"cxd2492r", "chart-8-af2", "V4", 10, 884},
                 {"cxd2437tq", "chart-5", "XSG", 2, 510}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        CcdView view;
        g_autoptr(CcdModel) model = open_chart(cases[i].part, cases[i].chart, &view);
        const CcdMeasurement *arrow = &view.measurements[view.measurement_count - 1];
        const CcdTicks clock = model->figures.shape.ticks_per_clock;
        const CcdTrace *trace =
            ccd_timeline_trace(model->timeline, fixture_signal(model, cases[i].signal));

        g_assert_cmpint(arrow->to.time - arrow->from.time, ==, cases[i].clocks * clock);
        g_assert_cmpint(
            ccd_raster_locate(ccd_timeline_raster(model->timeline), arrow->to.time).point.line, ==,
            cases[i].line);
        g_assert_cmpint(arrow->to.time, <, view.charts[CCD_CHART_H].span.end);
        g_assert_cmpint(
            ccd_trace_count_edges(trace, (CcdSpan){arrow->to.time - 8 * clock, arrow->to.time + 1}),
            ==, 1);
    }
}

/* From its readout pulse to the next line, V1A rests: no band may say that it moves there. */
static void test_no_burst_after_the_readout(void)
{
    CcdView view;
    g_autoptr(CcdModel) model = open_chart("cxd2492r", "chart-1", &view);

    view.shown = CCD_PAGE_V;
    ccd_view_set_rows(&view, CCD_CHART_V, (CcdIndex[]){fixture_signal(model, "V1A")}, 1);
    fixture_show(&view, model, CCD_CHART_V, (CcdRasterPoint){0, 27, 0},
                 (CcdRasterPoint){0, 127, 0});
    view.charts[CCD_CHART_V].folded = FALSE;

    g_autoptr(CcdScene) scene = fixture_page(model, &view, 1100);
    const double row_middle = fixture_find_text(scene, "V1A")->rect.y + 5;

    FOR_EACH_ITEM(item, scene)
    {
        g_assert_false(item->kind == CCD_ITEM_BOX && item->ink == CCD_INK_VERTICAL &&
                       item->rect.y < row_middle && item->rect.y + item->rect.height > row_middle);
    }
}

/* "The mode is switched at the point where XSG is normally generated." */
static void test_chart_a_3_switches_mode(void)
{
    CcdView view;
    g_autoptr(CcdModel) model = open_chart("cxd2457r", "a-3", &view);
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, 0);

    g_assert_cmpint(outcome->sent, >, view.charts[CCD_CHART_V].span.start);
    g_assert_cmpint(outcome->effective, ==, fixture_time(model, 1, 7, 0));
}

static void test_examples(void)
{
    g_autoptr(GPtrArray) examples = ccd_examples_list();

    g_assert_cmpuint(examples->len, >, 0);
    for (guint i = 0; i < examples->len; i++)
        check_pictures(ccd_examples_open(((const CcdExample *)examples->pdata[i])->name, NULL));
}

/* What an example's title promises is what its headline says. */
static void test_headlines(void)
{
    static const char *const cases[][2] = {
        {"cxd2437tq-bulb", "≈ 30 s"},
        {"cxd2437tq-power-on", "8.007 ms"},
        {"cxd2457r-ten-minute-exposure", "≈ 600 s"},
        {"cxd2492r-ten-minutes", "600 s"},
        {"lr38620-ten-minutes", "≈ 600 s"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdSetup) setup = ccd_examples_open(cases[i][0], NULL);
        g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
        CcdView view = ccd_view_read(model, setup->view, NULL);
        g_autoptr(CcdModel) pointed = ccd_model_new_at(model, view.exposure.start, NULL);
        g_auto(CcdFigureCaption) caption = ccd_caption_in_view(pointed, &view, CCD_FIGURE_EXPOSURE);

        g_assert_cmpstr(caption.value, ==, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/presets/charts", test_presets);
    g_test_add_func("/presets/examples", test_examples);
    g_test_add_func("/presets/tooltips", test_tooltips_name_an_assumption);
    g_test_add_func("/presets/headlines", test_headlines);
    g_test_add_func("/presets/signals-of-notes", test_notes_have_their_signals);
    g_test_add_func("/presets/arrows-of-notes", test_notes_have_their_arrows);
    g_test_add_func("/presets/a-3", test_chart_a_3_switches_mode);
    g_test_add_func("/presets/no-false-burst", test_no_burst_after_the_readout);
    return g_test_run();
}
