/* A new window takes the size of the one that was closed last. */
#pragma once

#include "app/shell/window.h"

void ccd_window_size_add(CcdWindow *window);
