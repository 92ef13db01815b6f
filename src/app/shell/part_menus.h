/* The header bar's part chooser and its menu of examples. */
#pragma once

#include <gtk/gtk.h>

#include "engine/device.h"

void ccd_part_menus_fill(GtkMenuButton *part_button, GtkMenuButton *examples_button);
void ccd_part_menus_show_part(GtkMenuButton *part_button, const CcdDevice *device);
