/* The window's commands for a capture. None of them replaces the document. */
#pragma once

#include "app/shell/window.h"

void ccd_capture_actions_add(CcdWindow *window);
