/* The header bar's menus: recent files and examples, parts, and datasheet charts. */
#pragma once

#include <gtk/gtk.h>

#include "device/device.h"

/* Both are filled each time that they open, so that they show what is on disk now. */
void ccd_part_menus_set_up_recent(GtkMenuButton *button);
void ccd_part_menus_set_up_parts(GtkMenuButton *button);

void ccd_part_menus_show_part(GtkMenuButton *part_button, GtkMenuButton *charts_button,
                              const CcdDevice *device);

/* An item whose label is plain text, cut to one line. The action takes `target` as a string. */
void ccd_menu_append_text(GMenu *menu, const char *text, const char *action, const char *target);
