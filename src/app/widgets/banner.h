/* A strip of plain text above the charts, which the user can dismiss. */
#pragma once

#include <gtk/gtk.h>

#define CCD_TYPE_BANNER (ccd_banner_get_type())
G_DECLARE_FINAL_TYPE(CcdBanner, ccd_banner, CCD, BANNER, GtkBox)

/* Hides the banner when `text` is NULL or empty. */
void ccd_banner_show(CcdBanner *self, const char *text);

/* Puts a button beside the text, for whatever the banner shows from now on. */
void ccd_banner_offer(CcdBanner *self, GtkWidget *button);
