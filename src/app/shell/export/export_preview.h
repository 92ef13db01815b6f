/* What an export will hold: the picture itself, or a sample of a data file's text. */
#pragma once

#include <gtk/gtk.h>

#include "app/shell/export/export_order.h"

#define CCD_TYPE_EXPORT_PREVIEW (ccd_export_preview_get_type())
G_DECLARE_FINAL_TYPE(CcdExportPreview, ccd_export_preview, CCD, EXPORT_PREVIEW, GtkBox)

/* Fails, and keeps what it shows, if the picture cannot be laid out. */
gboolean ccd_export_preview_show(CcdExportPreview *self, const CcdExportOrder *order,
                                 GError **error);
