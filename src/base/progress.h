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

/* Work that may run on another thread, and so touches no widget and no document. */
typedef gboolean (*CcdWorkFunc)(gpointer data, const CcdProgress *progress, GError **error);

/* The part of a job from `start` to `end`, as a job of its own. It lasts to the end of the block.
 */
typedef struct {
    const CcdProgress *whole;
    double start;
    double end;
    CcdProgress own;
} CcdProgressPart;

const CcdProgress *ccd_progress_of_part(CcdProgressPart *part);
#define CCD_PROGRESS_PART(progress, from, to)                                                      \
    ccd_progress_of_part(&(CcdProgressPart){.whole = (progress), .start = (from), .end = (to)})
