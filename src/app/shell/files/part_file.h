/* The device file of the user's own part: writing it, and following it when another program does.
 */
#pragma once

#include "app/shell/window.h"

/* Once for each new window. A file that changes is read again at once, unless the part has unsaved
 * edits; then the user is asked. */
void ccd_part_file_add(CcdWindow *window);

/* Whether saving would destroy what another program wrote. */
gboolean ccd_part_file_has_changed(CcdWindow *window);

/* As an edit, so the settings stay and Undo brings the former text back. */
void ccd_part_file_reload(CcdWindow *window);

/* On failure it says why. */
gboolean ccd_part_file_write(CcdWindow *window, const char *path);
