/* The side panels. They use the window, which knows none of them. */
#pragma once

#include "app/shell/window.h"

/* Gives a new window a page for each panel, and their commands. */
void ccd_panels_add_all(CcdWindow *window);
