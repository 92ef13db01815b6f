/* Moving about the window from the keyboard: win.switch-focus between the panel and the charts,
 * win.show-panel with a tab's number from 1, and win.step-panel with 1 or -1. */
#pragma once

#include "app/shell/window.h"

void ccd_focus_actions_add(CcdWindow *window);
