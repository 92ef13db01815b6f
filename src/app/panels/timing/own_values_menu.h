/* The button that keeps, forgets, imports and exports the user's own parameters. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

#define CCD_TYPE_OWN_VALUES_MENU (ccd_own_values_menu_get_type())
G_DECLARE_FINAL_TYPE(CcdOwnValuesMenu, ccd_own_values_menu, CCD, OWN_VALUES_MENU, GtkBox)

/* It says in `news` what it has done. */
GtkWidget *ccd_own_values_menu_new(CcdDocument *document, GtkLabel *news);
