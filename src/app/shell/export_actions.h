/* win.export, whose parameter is the name of a format. */
#pragma once

#include "app/shell/window.h"

void ccd_export_actions_add(CcdWindow *window);

/* A new menu with an item for each format. */
GMenuModel *ccd_export_menu_new(void);
