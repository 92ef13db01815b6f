/* A strip above the charts that asks something without stopping the user. */
#pragma once

#include "app/shell/window.h"

/* Hidden until it has something to say. The window owns it. */
GtkWidget *ccd_offer_bar_new(CcdWindow *window);

/* Calls `clicked(data)`. */
void ccd_offer_bar_add_button(GtkWidget *bar, const char *label, GCallback clicked, gpointer data);

/* Plain text. NULL hides the bar. */
void ccd_offer_bar_show(GtkWidget *bar, const char *text);
