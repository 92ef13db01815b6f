/* New Part: a short form that makes a part of the user's own, and opens it for editing. */
#pragma once

#include "app/shell/window.h"

/* Adds "win.make-part" and "win.edit-part". */
void ccd_new_part_actions_add(CcdWindow *window);
