/* The window's commands for a capture. None of them replaces the document. */
#pragma once

#include "app/shell/window.h"

void ccd_capture_actions_add(CcdWindow *window);

/* Whether its name makes a file a capture, even in a format that would have to be converted. */
gboolean ccd_capture_actions_accept(GFile *file);

void ccd_capture_actions_open(CcdWindow *window, const char *path);
