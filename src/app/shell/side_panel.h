/* The side panel's pages, the rail of buttons that chooses one, and their commands. */
#pragma once

#include "app/shell/window.h"

void ccd_side_panel_add_commands(CcdWindow *window);

/* Its button has the icon "ccd-NAME-symbolic", from ui/shell/icons. */
void ccd_side_panel_add_page(CcdWindow *window, GtkWidget *page, const char *name,
                             const char *title);

/* Also brings the side panel back if it is hidden. */
void ccd_side_panel_show(CcdWindow *window, const char *name);
