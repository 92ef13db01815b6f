/* win.shortcuts and win.about. */
#pragma once

#include "app/shell/window.h"

void ccd_help_actions_add(CcdWindow *window);
