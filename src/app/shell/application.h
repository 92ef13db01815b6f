/* The program as a whole: its options, its styles, its keys and its windows. */
#pragma once

#include "app/shell/window.h"

/* A new window, on show, with the first example in it. */
CcdWindow *ccd_application_open_window(GtkApplication *application);

/* Returns the exit status. */
int ccd_application_run(int argc, char **argv, CcdWindowFunc panel_adder);
