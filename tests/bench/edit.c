/* Times what the window does for one edit: a new model, with its checks and its sensor model, and a
 * redrawn canvas with the former waveform as a ghost. Prints the median, in milliseconds. With
 * a last argument, every other two edits have no thumbnail, and it prints the lower quartile of
 * each kind: other work on the machine moves a median by more than they differ. SETTINGS is a JSON
 * object, or a settings file. Usage: edit PART SETTINGS NAME VALUE OTHER_VALUE ZOOM [compare] */
#include "chart/canvas.h"
#include "files/settings_file.h"
#include "scene/paint.h"
#include "support/rig.h"

#include <stdio.h>
#include <time.h>

#define WIDTH_PX 1600
#define HEIGHT_PX 900
#define EDITS 41

static gint64 processor_us(void)
{
    return (gint64)clock() * G_USEC_PER_SEC / CLOCKS_PER_SEC;
}

static gint compare_times(gconstpointer a, gconstpointer b)
{
    return (int)(*(const gint64 *)a - *(const gint64 *)b);
}

static void print_quantile(GArray *times_us, guint divisor)
{
    g_array_sort(times_us, compare_times);

    const gint64 time_us = g_array_index(times_us, gint64, times_us->len / divisor);
    printf("%.3f\n", (double)time_us / 1000);
}

static void redraw(const CcdModel *model, const CcdModel *former, const CcdView *view,
                   CcdThumbnails *thumbnails, cairo_t *cr)
{
    const CcdCanvasOptions options = {WIDTH_PX, HEIGHT_PX,
                                      .extras = {.reference = former, .thumbnails = thumbnails}};
    const CcdPalette palette = ccd_palette_of(CCD_THEME_LIGHT);
    g_autoptr(CcdScene) scene = ccd_canvas_layout(model, view, &options);

    ccd_scene_paint(scene, &palette, cr);
    cairo_surface_flush(cairo_get_target(cr));
}

int main(int argc, char **argv)
{
    g_assert_true(argc == 7 || argc == 8);

    g_autoptr(CcdSetup) first = argv[2][0] == '{'
                                    ? rig_setup(argv[1], "'settings': %s", argv[2])
                                    : ccd_settings_file_read(argv[2], NULL, NULL, NULL);
    g_autoptr(CcdModel) model = ccd_model_new(first, NULL, NULL);
    g_autoptr(GArray) times_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_autoptr(GArray) plain_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_autoptr(CcdThumbnails) thumbnails = ccd_thumbnails_new();
    const gboolean compares = argc == 8;
    const CcdIndex setting = ccd_device_index(model->setup->device, CCD_LIST_SETTINGS, argv[3]);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH_PX, HEIGHT_PX);
    cairo_t *cr = cairo_create(image);
    CcdView view = ccd_view_default(model);

    ccd_view_zoom_centred(&view, model, CCD_CHART_V, g_ascii_strtod(argv[6], NULL));
    for (int i = 0; i < (compares ? 4 * EDITS : EDITS); i++) {
        const gboolean is_plain = compares && i / 2 % 2 == 1;
        const gint64 start_us = processor_us();
        g_autoptr(CcdModel) former = model;
        g_autoptr(CcdSetup) setup = ccd_setup_copy(former->setup);

        g_assert_true(
            ccd_setup_set(setup, setting, g_ascii_strtoll(argv[4 + i % 2], NULL, 10), NULL));
        model = ccd_model_new(setup, NULL, NULL);
        ccd_view_carry(&view, former, model);
        redraw(model, former, &view, is_plain ? NULL : thumbnails, cr);

        const gint64 taken_us = processor_us() - start_us;
        g_array_append_val(is_plain ? plain_us : times_us, taken_us);
    }
    print_quantile(times_us, compares ? 4 : 2);
    if (compares)
        print_quantile(plain_us, 4);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return 0;
}
