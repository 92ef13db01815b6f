/* Several signals of a timeline, walked together from one moment of change to the next. */
#pragma once

#include "base/progress.h"
#include "engine/timeline.h"

/* What a table of changes is made from. All but the span may be left zero. */
typedef struct {
    CcdSpan span;
    const CcdIndex *signals; /* In order; NULL for all but the pixel-rate ones */
    CcdIndex signal_count;
    const char *title;
    gboolean force; /* Write even a file that is past the format's limit */
} CcdChangeOptions;

/* Of CcdIndex, each once. */
GArray *ccd_changes_list_signals(const CcdDevice *device, const CcdIndex *chosen, CcdIndex count);

typedef struct {
    CcdIndex signal;
    CcdLevel level;
    gboolean changed; /* Just now; all have at the start of the span */
    CcdEdgeIterator *edges;
    CcdTicks next_time;
    CcdLevel next_level;
} CcdChangeChannel;

typedef struct {
    CcdTicks time;
    gint64 edge_count; /* In the whole span, so no fewer than the moments to come */
    guint channel_count;
    CcdChangeChannel channels[];
} CcdChanges;

/* At the start of the span. Refuses an empty span and an empty list; `path` is for that message. */
CcdChanges *ccd_changes_new(const CcdTimeline *timeline, const CcdChangeOptions *options,
                            const char *path, GError **error);
void ccd_changes_free(CcdChanges *changes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdChanges, ccd_changes_free)

/* FALSE after the last change. */
gboolean ccd_changes_next(CcdChanges *changes);
