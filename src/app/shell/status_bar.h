/* Below the charts: the cursors' readout, remarks, the ghost's menu, and a summary that opens the
 * diagnostics. It belongs in a CcdWindow, whose view it follows. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

#define CCD_TYPE_STATUS_BAR (ccd_status_bar_get_type())
G_DECLARE_FINAL_TYPE(CcdStatusBar, ccd_status_bar, CCD, STATUS_BAR, GtkBox)

GtkWidget *ccd_status_bar_new(CcdDocument *document);
