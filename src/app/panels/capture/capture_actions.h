/* The window's commands for a capture. None of them replaces the document. */
#pragma once

#include "app/shell/window.h"
#include "capture/options.h"

void ccd_capture_actions_add(CcdWindow *window);

/* Reads a file as a job of the window's. Nothing changes if that is cancelled. It takes `options`,
 * which may be NULL. With a NULL `path` the file is read again, and the user's choices stay. */
void ccd_capture_actions_read(CcdWindow *window, const char *path, CcdCaptureOptions *options);
