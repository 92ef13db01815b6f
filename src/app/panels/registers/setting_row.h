/* One setting: its label and name, a control that suits it, and what its value means. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

#define CCD_TYPE_SETTING_ROW (ccd_setting_row_get_type())
G_DECLARE_FINAL_TYPE(CcdSettingRow, ccd_setting_row, CCD, SETTING_ROW, GtkBox)

/* It serves until the document is replaced. */
GtkWidget *ccd_setting_row_new(CcdDocument *document, CcdIndex setting);
