/* Carries out an export, with progress and Cancel if it is long. Both take the order over. */
#pragma once

#include "app/shell/export/export_order.h"
#include "app/shell/window.h"

/* Asks for the file first. */
void ccd_exporting_save(CcdWindow *window, CcdExportOrder *order);

/* Puts the picture on the clipboard. */
void ccd_exporting_copy(CcdWindow *window, CcdExportOrder *order);
