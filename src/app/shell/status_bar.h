/* Below the charts: what marks an assumed edge, and a summary that opens the diagnostics. */
#pragma once

#include <gtk/gtk.h>

#include "app/document/document.h"

#define CCD_TYPE_STATUS_BAR (ccd_status_bar_get_type())
G_DECLARE_FINAL_TYPE(CcdStatusBar, ccd_status_bar, CCD, STATUS_BAR, GtkBox)

GtkWidget *ccd_status_bar_new(CcdDocument *document);
