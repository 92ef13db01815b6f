/* The files that were opened or saved last. None are kept where the desktop asks for that. */
#pragma once

#include <glib.h>

void ccd_recent_add(const char *path);
void ccd_recent_clear(void);

/* The URIs of those that are still there, the latest first. The caller frees them. */
GStrv ccd_recent_list(void);
