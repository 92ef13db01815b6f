/* Light or dark: as the user chose, or else as the settings portal says, or else as the GTK theme
 * is. The choice is app.appearance, whose state is "desktop", "light" or "dark". */
#pragma once

#include <gtk/gtk.h>

void ccd_appearance_start(GtkApplication *application);
