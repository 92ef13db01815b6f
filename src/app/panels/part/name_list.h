/* The signals or the settings of the user's own part, to add, rename and remove. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_NAME_LIST (ccd_name_list_get_type())
G_DECLARE_FINAL_TYPE(CcdNameList, ccd_name_list, CCD, NAME_LIST, GtkBox)

/* `list` is CCD_LIST_SIGNALS or CCD_LIST_SETTINGS. */
GtkWidget *ccd_name_list_new(CcdViewState *view, CcdDeviceList list);
