/* A painted image as the bytes of a PNG file. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* `image` is RGB24. With `dots_per_metre` above 0, the file says how large to print it. */
GBytes *ccd_png_encode(cairo_surface_t *image, guint32 dots_per_metre, GError **error);
