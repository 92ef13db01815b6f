/* Work that may take long. It runs on another thread; if it lasts, a dialog shows its progress and
 * offers Cancel. The program does not end before it has. */
#pragma once

#include <gtk/gtk.h>

#include "base/progress.h"

/* Back on the main thread, exactly once. `error` is NULL on success. The window may have been
 * closed by then. */
typedef void (*CcdJobDoneFunc)(GtkWindow *window, gpointer data, const GError *error);

void ccd_job_run(GtkWindow *window, const char *heading, CcdWorkFunc work, CcdJobDoneFunc done,
                 gpointer data);

/* How long a window may stand still before it says why. */
#define CCD_JOB_PATIENCE_MS 300

/* The same for a caller that needs the result to go on. It returns when the work is over. For
 * `patience_ms` it only waits; then the dialog takes all input, and the window is drawn dimmed.
 * With 0, for work that is known to be short, the work is simply called. */
gboolean ccd_job_wait(gpointer window, const char *heading, guint patience_ms, CcdWorkFunc work,
                      gpointer data, GError **error);
