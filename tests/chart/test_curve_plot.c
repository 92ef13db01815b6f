#include <math.h>

#include "chart/curve_plot.h"
#include "fixtures.h"

#define WIDTH 338

typedef struct {
    CcdModel *model;
    CcdShutter *shutter;
    GPtrArray *curves;
} Curves;

static Curves curves_for(const char *assignments)
{
    Curves all = {.model = fixture_model(assignments)};

    all.shutter = ccd_shutter_new(all.model->setup->parameters, all.model->values, NULL);
    all.curves = ccd_curve_list(all.shutter);
    g_assert_cmpuint(all.curves->len, ==, 2);
    return all;
}

static void curves_clear(Curves *all)
{
    g_ptr_array_unref(all->curves);
    ccd_shutter_free(all->shutter);
    ccd_model_unref(all->model);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Curves, curves_clear)

/* Of CcdItem. */
static GArray *items_in(const CcdScene *scene, const char *group, CcdItemKind kind)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(CcdItem));
    gboolean inside = FALSE;

    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_GROUP || item->kind == CCD_ITEM_GROUP_END)
            inside = item->kind == CCD_ITEM_GROUP && g_str_equal(item->text, group);
        else if (inside && item->kind == kind)
            g_array_append_vals(found, item, 1);
    }
    return found;
}

static const CcdCurvePoint *click(const CcdCurvePlot *plot, CcdRect rect)
{
    return ccd_curve_plot_point_at(plot, rect.x + rect.width / 2, rect.y + rect.height / 2);
}

/* Light on 60 Hz mains flickers every 8.33 ms, and a draft line lasts 127 µs. */
static void test_marks(void)
{
    g_auto(Curves) all = curves_for("SMD=1");
    const CcdCurvePlot plot = {.curve = all.curves->pdata[0], .width = WIDTH};
    g_autoptr(CcdScene) scene = ccd_curve_plot_layout(&plot);
    g_autoptr(GArray) squares = items_in(scene, "60-hz", CCD_ITEM_BOX);
    g_autoptr(GArray) triangles = items_in(scene, "50-hz", CCD_ITEM_BOX);

    g_assert_cmpuint(squares->len, >=, 6);
    g_assert_cmpuint(triangles->len, >, 0);
    for (guint i = 0; i < squares->len; i++) {
        const CcdRect rect = g_array_index(squares, CcdItem, i).rect;
        g_assert_cmpfloat(rect.width, ==, rect.height);
        g_assert_cmpfloat(fabs(remainder(click(&plot, rect)->exposure_s, 1.0 / 120)), <, 64e-6);
    }
    for (guint i = 0; i < triangles->len; i++) {
        const CcdRect rect = g_array_index(triangles, CcdItem, i).rect;
        g_assert_cmpfloat(rect.width, !=, rect.height);
        g_assert_cmpfloat(fabs(remainder(click(&plot, rect)->exposure_s, 1.0 / 100)), <, 64e-6);
    }
}

static void test_a_click_on_the_ring_gives_its_value(void)
{
    g_auto(Curves) all = curves_for("SMD=1");
    const CcdCurve *slow = all.curves->pdata[1];

    for (gint32 fields = 0; fields < 20; fields++) {
        const CcdCurvePlot plot = {.curve = slow,
                                   .present = &g_array_index(slow->points, CcdCurvePoint, fields),
                                   .width = WIDTH};
        g_autoptr(CcdScene) scene = ccd_curve_plot_layout(&plot);
        g_autoptr(GArray) ring = items_in(scene, "present", CCD_ITEM_BOX);
        g_assert_cmpint(click(&plot, g_array_index(ring, CcdItem, 0).rect)->value, ==, fields);
    }
}

static void check_layout(const CcdCurvePlot *plot)
{
    g_autoptr(CcdScene) scene = ccd_curve_plot_layout(plot);
    gboolean dashed = FALSE;

    FOR_EACH_ITEM(item, scene)
    {
        dashed = dashed || item->stroke == CCD_STROKE_HEAVY_DASHED;
        g_assert_true(item->rect.x >= 0 && item->rect.x + item->rect.width <= scene->width);
        g_assert_true(item->rect.y >= 0 && item->rect.y + item->rect.height <= scene->height);
        for (const CcdItem *other = (const CcdItem *)scene->items->data; other < item; other++)
            if (item->kind == CCD_ITEM_TEXT && other->kind == CCD_ITEM_TEXT)
                g_assert_false(ccd_rect_overlaps(item->rect, other->rect));
    }
    g_assert_cmpint(dashed, ==, plot->exposure_assumed);
    g_assert_cmpint(fixture_find_text(scene, "≈ assumed") != NULL, ==, plot->exposure_assumed);
}

static void test_layout(void)
{
    const char *const modes[] = {"SMD=1", "SMD=1 MODE=3 SVD=1023", "SMD=1 MODE=1 SHD=100"};

    for (gsize mode = 0; mode < G_N_ELEMENTS(modes); mode++) {
        g_auto(Curves) all = curves_for(modes[mode]);
        for (guint i = 0; i < all.curves->len; i++) {
            check_layout(&(CcdCurvePlot){
                .curve = all.curves->pdata[i], .exposure_assumed = TRUE, .width = WIDTH});
            check_layout(
                &(CcdCurvePlot){.curve = all.curves->pdata[i], .width = CCD_CURVE_PLOT_MIN_WIDTH});
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/curve-plot/marks", test_marks);
    g_test_add_func("/curve-plot/ring", test_a_click_on_the_ring_gives_its_value);
    g_test_add_func("/curve-plot/layout", test_layout);
    return g_test_run();
}
