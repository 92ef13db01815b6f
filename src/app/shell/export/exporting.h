/* Carries out an export, with progress and Cancel if it is long. Each takes its order over. */
#pragma once

#include "app/shell/export/export_order.h"
#include "app/shell/window.h"

/* Asks for the file first. */
void ccd_exporting_save(CcdWindow *window, CcdExportOrder *order);

/* Puts the picture on the clipboard. */
void ccd_exporting_copy(CcdWindow *window, CcdExportOrder *order);

/* Says how the export to `path` ended. The window may have been closed meanwhile. */
void ccd_exporting_report(GtkWindow *window, const char *path, const GError *error);
