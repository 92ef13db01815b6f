/* Below the charts: the cursors' readout, remarks, the ghost's menu, and a summary that opens the
 * diagnostics. It belongs in a CcdWindow, whose view it follows. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_STATUS_BAR (ccd_status_bar_get_type())
G_DECLARE_FINAL_TYPE(CcdStatusBar, ccd_status_bar, CCD, STATUS_BAR, GtkBox)

GtkWidget *ccd_status_bar_new(CcdViewState *view);

/* The gravest kind alone, as in "✗ 2 errors" or "✓ No errors". The caller frees it. */
char *ccd_findings_tally(const CcdDiagnostics *diagnostics, gboolean counts_notes);
