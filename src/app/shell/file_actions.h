/* win.open, win.save, win.save-as, win.new-part (a part's ID) and win.open-example (its name); and
 * the prompt on closing. */
#pragma once

#include "app/shell/window.h"

void ccd_file_actions_add(CcdWindow *window);

/* Asks first about unsaved work. If the file cannot be used, says why and keeps the document. */
void ccd_file_actions_open(CcdWindow *window, GFile *file);
