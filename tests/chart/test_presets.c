/* Every chart that a part names, and every example. */
#include "fixtures.h"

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
    g_test_add_func("/presets/headlines", test_headlines);
    return g_test_run();
}
