/* The pictures in the window's scene. */
#include "chart/canvas.h"
#include "support/rig.h"

/* Of CcdItem, from back to front. They last as long as the scene. */
static GPtrArray *images_of(const CcdScene *scene)
{
    GPtrArray *const images = g_ptr_array_new();

    for (guint i = 0; i < scene->items->len; i++) {
        if (g_array_index(scene->items, CcdItem, i).kind == CCD_ITEM_IMAGE)
            g_ptr_array_add(images, &g_array_index(scene->items, CcdItem, i));
    }
    return images;
}

static CcdScene *canvas_of(const CcdModel *model, CcdThumbnails *thumbnails)
{
    const CcdCanvasOptions options = {1400, 900, .extras.thumbnails = thumbnails};
    const CcdView view = ccd_view_default(model);

    return ccd_canvas_layout(model, &view, &options);
}

/* The green of the thumbnail's left edge, at a share of its height; or -1 without a thumbnail. */
static int green_of(CcdThumbnails *thumbnails, const char *settings, double down)
{
    g_autoptr(CcdModel) model = rig_model("icx412aq", "'settings': {%s}", settings);
    g_autoptr(CcdScene) scene = canvas_of(model, thumbnails);
    g_autoptr(GPtrArray) images = images_of(scene);

    if (images->len == 0)
        return -1;

    const CcdItem *const image = images->pdata[0];
    const guint32 *const pixels = g_bytes_get_data(image->pixels, NULL);

    return (int)(pixels[(gsize)(down * image->rect.height) * (gsize)image->rect.width] >> 8 & 0xFF);
}

static void test_follows_edits(void)
{
    g_autoptr(CcdThumbnails) thumbnails = ccd_thumbnails_new();

    /* Two rows of 455 mV on a bar of 0.52 are 0.946 of saturation, which is 249 in sRGB. */
    g_assert_cmpint(ABS(green_of(thumbnails, "", 0.5) - 249), <=, 1);
    g_assert_cmpint(green_of(thumbnails, "'SUB_PULSES': 200", 0.5), <, 160);
    g_assert_cmpint(green_of(thumbnails, "'VSUB_CONT': 'on'", 0.5), ==, -1);

    ccd_thumbnails_set_lighting(thumbnails,
                                &(CcdLighting){.scene = CCD_TEST_SCENE_FLAT, .light = 99});
    g_assert_cmpint(green_of(thumbnails, "'MODE': 'af2'", 0.5), ==, 255);
    g_assert_cmpint(green_of(thumbnails, "'MODE': 'af2'", 0.1), <, 64);
}

static void test_row_of_a_sequence(void)
{
    g_autoptr(CcdThumbnails) thumbnails = ccd_thumbnails_new();
    g_autoptr(CcdModel) model =
        rig_model("icx412aq", "'events': [{'at': '3:9:0', 'set': {'MODE': 'af1'}}]");
    g_autoptr(CcdScene) scene = canvas_of(model, thumbnails);
    g_autoptr(CcdScene) again = canvas_of(model, thumbnails);
    g_autoptr(GPtrArray) images = images_of(scene);
    g_autoptr(GPtrArray) kept = images_of(again);

    g_assert_cmpuint(images->len, >, 3);
    for (guint i = 1; i < images->len; i++) {
        const CcdItem *const image = images->pdata[i];

        g_assert_true(image->pixels == ((CcdItem *)kept->pdata[i])->pixels);
        g_assert_cmpint(ccd_scene_hit(scene, image->rect.x + 5, image->rect.y + 5).kind, ==,
                        CCD_TARGET_EXPOSURE);
        for (guint other = 0; other < i; other++)
            g_assert_false(ccd_rect_overlaps(image->rect, ((CcdItem *)images->pdata[other])->rect));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/thumbnails/follows-edits", test_follows_edits);
    g_test_add_func("/thumbnails/row-of-a-sequence", test_row_of_a_sequence);
    return g_test_run();
}
