/* Work that may take long. It runs on another thread; if it lasts, a dialog shows its progress and
 * offers Cancel. The program does not end before it has. */
#pragma once

#include <gtk/gtk.h>

#include "base/progress.h"

/* On the job's thread, so it must touch no widget and no document. */
typedef gboolean (*CcdJobFunc)(gpointer data, const CcdProgress *progress, GError **error);

/* Back on the main thread, exactly once. `error` is NULL on success. The window may have been
 * closed by then. */
typedef void (*CcdJobDoneFunc)(GtkWindow *window, gpointer data, const GError *error);

void ccd_job_run(GtkWindow *window, const char *heading, CcdJobFunc work, CcdJobDoneFunc done,
                 gpointer data);
