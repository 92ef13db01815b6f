/* The pictures in the window's scene. */
#include "chart/canvas.h"
#include "chart/sensor/large_picture.h"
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

static void test_kept_pictures_are_those_made_afresh(void)
{
    g_autoptr(CcdThumbnails) used = ccd_thumbnails_new();

    for (int pulses = 0; pulses <= 200; pulses += 100) {
        g_autoptr(CcdThumbnails) unused = ccd_thumbnails_new();
        g_autoptr(CcdModel) model =
            rig_model("icx412aq", "'events': [{'at': '3:9:0', 'set': {'SUB_PULSES': %d}}]", pulses);
        g_autoptr(CcdScene) scene = canvas_of(model, used);
        g_autoptr(CcdScene) afresh = canvas_of(model, unused);
        g_autoptr(GPtrArray) images = images_of(scene);
        g_autoptr(GPtrArray) wanted = images_of(afresh);

        g_assert_cmpuint(images->len, >, 3);
        g_assert_cmpuint(images->len, ==, wanted->len);
        for (guint i = 0; i < images->len; i++)
            g_assert_true(g_bytes_equal(((CcdItem *)images->pdata[i])->pixels,
                                        ((CcdItem *)wanted->pdata[i])->pixels));
    }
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

static gboolean update(CcdLargePicture *large, const char *members, double light, gint32 width_px)
{
    g_autoptr(CcdModel) model = rig_model("icx412aq", "%s", members);
    const CcdLighting lighting = {.light = light, .celsius = CCD_ROOM_CELSIUS};

    return ccd_large_picture_update(large, model, 0, &lighting,
                                    (CcdPictureFraming){.width_px = width_px});
}

static void test_large_picture_is_made_only_when_it_differs(void)
{
    static const struct {
        const char *members;
        double light;
        gint32 width_px;
        gboolean differs;
        gboolean needs_measuring;
    } steps[] = {
        {"'settings': {'SUB_PULSES': 200}", 1, 40, TRUE, TRUE},
        /* The exposure starts as SUB falls, wherever it rose. */
        {"'settings': {'SUB_PULSES': 200}, 'parameters': {'sub_rise_clock': 300}", 1, 40, FALSE,
         FALSE},
        {"'settings': {'SUB_PULSES': 200}, 'parameters': {'sub_fall_clock': 369}", 1, 40, TRUE,
         TRUE},
        {"'settings': {'MODE': 'af1'}", 1, 40, TRUE, TRUE},
        {"'settings': {'MODE': 'af1'}", 2, 40, TRUE, TRUE},
        {"'settings': {'MODE': 'af1'}", 2, 60, TRUE, FALSE},
        {"'settings': {'VSUB_CONT': 'on'}", 2, 60, TRUE, FALSE},
    };
    CcdLargePicture large = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_test_message("%s", steps[i].members);
        g_assert_cmpint(update(&large, steps[i].members, steps[i].light, steps[i].width_px), ==,
                        steps[i].differs);
        g_assert_cmpint(large.is_stale, ==, steps[i].needs_measuring);
        ccd_large_picture_take_raw(&large, NULL, NULL);
    }
    g_assert_null(large.pixels);
    ccd_large_picture_clear(&large);
}

static void test_large_picture_is_coarse_only_in_a_drag(void)
{
    CcdLargePicture dragged = {0};
    CcdLargePicture still = {0};

    update(&still, "'settings': {}", 0.5, 41);
    update(&dragged, "'settings': {}", 1, 41);
    update(&dragged, "'settings': {}", 0.5, 41);
    g_assert_cmpuint(g_bytes_get_size(dragged.pixels), ==, g_bytes_get_size(still.pixels));
    g_assert_false(g_bytes_equal(dragged.pixels, still.pixels));
    ccd_large_picture_take_raw(&dragged, NULL, NULL);
    g_assert_true(g_bytes_equal(dragged.pixels, still.pixels));
    ccd_large_picture_clear(&dragged);
    ccd_large_picture_clear(&still);
}

static void test_magnified_outside_the_region(void)
{
    g_autoptr(CcdModel) model = rig_model("kaf1603", "'settings': {'ROI_WIDTH': 64}");
    const CcdLighting lighting = CCD_STANDARD_LIGHTING;
    CcdLargePicture large = {0};
    gsize size;

    ccd_large_picture_update(&large, model, 0, &lighting,
                             (CcdPictureFraming){200, TRUE, {1000, 500}});

    /* No column was read there, so all of it has one colour. */
    const guint32 *const pixels = g_bytes_get_data(large.pixels, &size);
    g_assert_cmpmem(pixels, size - sizeof *pixels, pixels + 1, size - sizeof *pixels);
    ccd_large_picture_clear(&large);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/thumbnails/follows-edits", test_follows_edits);
    g_test_add_func("/thumbnails/row-of-a-sequence", test_row_of_a_sequence);
    g_test_add_func("/thumbnails/large-picture", test_large_picture_is_made_only_when_it_differs);
    g_test_add_func("/thumbnails/coarse-in-a-drag", test_large_picture_is_coarse_only_in_a_drag);
    g_test_add_func("/thumbnails/kept", test_kept_pictures_are_those_made_afresh);
    g_test_add_func("/thumbnails/outside-the-region", test_magnified_outside_the_region);
    return g_test_run();
}
