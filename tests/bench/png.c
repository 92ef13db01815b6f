/* Prints the least processor time, in seconds, in which our own writer encodes a PNG's pixels.
 * Usage: png FILE */
#include "scene/png_file.h"

#include <stdio.h>
#include <time.h>

#define RUNS 7

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 2);

    cairo_surface_t *image = cairo_image_surface_create_from_png(argv[1]);
    double least_s = G_MAXDOUBLE;

    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    for (int i = 0; i < RUNS; i++) {
        const clock_t start = clock();

        g_bytes_unref(ccd_png_encode(image, 0, NULL));
        least_s = MIN(least_s, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    printf("%.4f\n", least_s);
    cairo_surface_destroy(image);
    return 0;
}
