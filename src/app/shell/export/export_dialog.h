/* The export dialog, and its commands: win.export, win.export-as (the name of a format),
 * win.export-simulated and win.copy-picture. */
#pragma once

#include "app/shell/window.h"

void ccd_export_actions_add(CcdWindow *window);

/* A new menu with an item for each format, and one for copying. */
GMenuModel *ccd_export_menu_new(void);
