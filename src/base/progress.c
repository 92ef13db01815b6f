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
    g_set_error_literal(error, CCD_ERROR, CCD_ERROR_CANCELLED, _("Cancelled"));
    return FALSE;
}
