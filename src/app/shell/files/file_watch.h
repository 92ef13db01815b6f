/* Notices that another program has changed the document's file, and offers to reload it. It looks
 * when the window gains the focus and before a save, so an idle window does nothing. */
#pragma once

#include "app/shell/window.h"

void ccd_file_watch_add(CcdWindow *window);

/* What stands for the file's content: a line of ASCII, empty for a file that is missing or is a
 * stream. The caller frees it. */
char *ccd_file_stamp(const char *path);

/* The stamp of the document's file when it was last read or written. */
const char *ccd_file_watch_stamp(CcdWindow *window);
void ccd_file_watch_set_stamp(CcdWindow *window, const char *stamp);

/* Whether saving would destroy what another program wrote. */
gboolean ccd_file_watch_has_changed(CcdWindow *window);
