/* A strip of plain text above the charts, which tells or asks something without stopping the user.
 */
#pragma once

#include <gtk/gtk.h>

/* Hidden until it has something to say. An offer has no button that dismisses it. */
GtkWidget *ccd_banner_new(gboolean is_offer);

/* Hides the banner when `text` is NULL or empty. */
void ccd_banner_show(GtkWidget *banner, const char *text);
void ccd_banner_hide(GtkWidget *banner);

/* Puts a button beside the text, for whatever the banner shows. It calls `clicked(data)`. */
void ccd_banner_add_button(GtkWidget *banner, const char *label, GCallback clicked, gpointer data);
