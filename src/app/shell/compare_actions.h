/* The Compare menu: sets the document beside a pinned state, a file or a datasheet chart. */
#pragma once

#include "app/shell/window.h"

void ccd_compare_actions_add(CcdWindow *window);
void ccd_compare_menu_set_up(GtkMenuButton *button);
