/* The window's keys, and the window that lists them with the charts'. */
#pragma once

#include <gtk/gtk.h>

void ccd_shortcuts_install(GtkApplication *application);
void ccd_shortcuts_show(GtkWindow *parent);
