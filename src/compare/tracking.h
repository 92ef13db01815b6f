/* Follows a capture line by line, outward from the one place that is known. */
#pragma once

#include "compare/aligner.h"

/* Of CcdAnchor, and never empty; NULL if cancelled. With `wary`, a sync pulse that is out of step
 * with both its neighbours is no anchor, so that it shows as the difference that it is. */
GArray *ccd_track_lines(const CcdAligner *aligner, CcdAnchor seed, gboolean wary,
                        const CcdProgress *progress, GError **error);
