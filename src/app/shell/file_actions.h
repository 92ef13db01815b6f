/* The commands that open, save and start documents; files dropped on the window; and the prompt on
 * closing. */
#pragma once

#include "app/shell/window.h"

void ccd_file_actions_add(CcdWindow *window);

/* Asks first about unsaved work. If the file cannot be used, says why and keeps the document. */
void ccd_file_actions_open(CcdWindow *window, GFile *file);
