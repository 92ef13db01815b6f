/* Saving the document with its view, and asking before unsaved work is lost. */
#pragma once

#include "app/shell/window.h"

/* Once for each new window. */
void ccd_saving_add(CcdWindow *window);

/* Asks for a file if the document has none, and before overwriting what another program wrote. An
 * edited part goes to its own file first. A user's part with no settings to keep needs no other. */
void ccd_saving_save(CcdWindow *window);
void ccd_saving_save_as(CcdWindow *window);
void ccd_saving_save_part_as(CcdWindow *window);

/* Reads the document's files again, asking first if there are changes to lose. */
void ccd_saving_reload(CcdWindow *window);

typedef void (*CcdProceedFunc)(CcdWindow *window, const char *argument);

/* Calls `proceed` once the document is safe to lose: at once if it is not modified, and otherwise
 * when the user has saved it or chosen to discard it. Before that, it offers to keep the timing
 * values that were entered since it was opened. `argument` is copied, and may be NULL. */
void ccd_saving_guard(CcdWindow *window, CcdProceedFunc proceed, const char *argument);
