/* Keeps a draft of a window's unsaved work, and offers back those that a crash left behind. */
#pragma once

#include "app/shell/window.h"

void ccd_recovery_add(CcdWindow *window);

/* Offers each draft that was left behind, one after another. */
void ccd_recovery_offer(CcdWindow *window);
