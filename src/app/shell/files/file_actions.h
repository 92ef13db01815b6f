/* The commands that open, save and start documents; files dropped on the window; and the prompt on
 * closing. */
#pragma once

#include "app/shell/window.h"

void ccd_file_actions_add(CcdWindow *window);

/* Of GFile. A window takes one document, after asking about unsaved work, and one capture; further
 * files get further windows. Gives the last of them. */
CcdWindow *ccd_file_actions_open(CcdWindow *window, const GSList *files);
