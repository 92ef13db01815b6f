/* How a long job tells how far it is, and learns that it should stop. */
#pragma once

#include "base/error.h"

#include <gio/gio.h>

/* Any member may be NULL. `report` is called on the job's own thread, with 0 to 1. */
typedef struct {
    void (*report)(double fraction, gpointer data);
    gpointer data;
    GCancellable *cancellable;
} CcdProgress;

/* Reports, then fails with CCD_ERROR_CANCELLED if the job should stop. `progress` may be NULL. */
gboolean ccd_progress_update(const CcdProgress *progress, double fraction, GError **error);
