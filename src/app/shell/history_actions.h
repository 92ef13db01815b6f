/* win.undo and win.redo. */
#pragma once

#include "app/shell/window.h"

void ccd_history_actions_add(CcdWindow *window);
