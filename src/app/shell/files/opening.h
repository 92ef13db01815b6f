/* Puts another document in a window. Each is a CcdProceedFunc: it does not ask about unsaved work.
 * On failure it says why and keeps the document. All but a settings file start from the user's own
 * values for the part. */
#pragma once

#include "app/shell/window.h"

/* A settings file, or a device file. */
void ccd_opening_file(CcdWindow *window, const char *path);

/* By its ID or its path, at its reset values. */
void ccd_opening_part(CcdWindow *window, const char *name);

void ccd_opening_example(CcdWindow *window, const char *name);

/* A datasheet chart of the present part. */
void ccd_opening_chart(CcdWindow *window, const char *id);

/* Only reads it, under its title. */
CcdSetup *ccd_opening_read_chart(const CcdDevice *device, const char *id, GError **error);

/* The model of a settings file. A large one shows its progress, and can be cancelled. */
CcdModel *ccd_opening_read_model(CcdWindow *window, const char *path, CcdDiagnostics *warnings,
                                 GError **error);
