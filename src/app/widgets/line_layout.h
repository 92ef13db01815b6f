/* Lays children out side by side, and gives the spare width to those that expand. Unlike GTK's box
 * layout it never asks for a width to suit a height, which a wrapping label can answer only by
 * trial: in a table of nested boxes, those trials take seconds. */
#pragma once

#include <gtk/gtk.h>

void ccd_line_layout_install(GtkWidget *widget, int spacing);
