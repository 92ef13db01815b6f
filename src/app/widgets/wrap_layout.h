/* Lays children out in a row that goes on to further lines, as words do. */
#pragma once

#include <gtk/gtk.h>

GtkLayoutManager *ccd_wrap_layout_new(void);
