/* Lays tabs out in as few rows as hold them, in columns that line up and fill the width. */
#pragma once

#include <gtk/gtk.h>

GtkLayoutManager *ccd_tab_layout_new(void);
