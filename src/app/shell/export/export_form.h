/* The export dialog's options. It shows those that the chosen format reads.
 *
 * Signal "changed", with no arguments: an option is different. */
#pragma once

#include <gtk/gtk.h>

#include "app/shell/export/export_order.h"

#define CCD_TYPE_EXPORT_FORM (ccd_export_form_get_type())
G_DECLARE_FINAL_TYPE(CcdExportForm, ccd_export_form, CCD, EXPORT_FORM, GtkGrid)

/* Takes the charts, folding and span from the view, and keeps the other options. `format` may be
 * NULL, to keep that too. */
void ccd_export_form_start(CcdExportForm *self, CcdViewState *view, const CcdExportFormat *format);

/* With no path yet. An error names the option. */
CcdExportOrder *ccd_export_form_read(CcdExportForm *self, GError **error);
