#include "base/progress.h"

#include <glib/gi18n-lib.h>

gboolean ccd_progress_update(const CcdProgress *progress, double fraction, GError **error)
{
    if (progress == NULL)
        return TRUE;
    if (progress->report != NULL)
        progress->report(CLAMP(fraction, 0.0, 1.0), progress->data);
    if (!g_cancellable_is_cancelled(progress->cancellable))
        return TRUE;
    return ccd_fail(error, CCD_ERROR_CANCELLED, _("Cancelled"));
}

static void report_part(double fraction, gpointer data)
{
    const CcdProgressPart *const part = data;

    ccd_progress_update(part->whole, part->start + (part->end - part->start) * fraction, NULL);
}

const CcdProgress *ccd_progress_of_part(CcdProgressPart *part)
{
    part->own = (CcdProgress){report_part, part, part->whole ? part->whole->cancellable : NULL};
    return &part->own;
}
