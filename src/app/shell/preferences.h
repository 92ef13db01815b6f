/* The few things that are remembered from run to run, in a key file. Every change reads the file
 * afresh, so that instances do not undo each other's. */
#pragma once

#include <glib.h>

/* Empty when the file is missing or cannot be read. */
GKeyFile *ccd_preferences_load(void);

/* A failure is only logged: nothing here is the user's work. */
void ccd_preferences_store(GKeyFile *preferences);
