/* Follows a capture line by line from the one edge that has been placed, and anchors each line to
 * the model's. A crystal's error therefore never adds up to a difference. */
#pragma once

#include "compare/alignment/aligner.h"

/* Returns at least one CcdAnchor, or NULL if cancelled. With `skip_strays`, a sync pulse that is
 * out of step with both its neighbours is not made an anchor, so that it shows as a difference. */
GArray *ccd_track_lines(const CcdAligner *aligner, CcdAnchor seed, gboolean skip_strays,
                        const CcdProgress *progress, GError **error);
