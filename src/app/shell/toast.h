/* A line over the charts that confirms a command and then goes. */
#pragma once

#include <gtk/gtk.h>

/* `toast` is a hidden label. */
void ccd_toast_show(GtkLabel *toast, const char *text);
