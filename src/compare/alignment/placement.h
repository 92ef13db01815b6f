/* Places a capture on the model's timeline. It takes one captured edge, tries it against each of
 * the model's edges that it could be, and keeps the place where the capture's profile fits best. */
#pragma once

#include "compare/alignment/aligner.h"

typedef struct {
    CcdAnchor seed;
    CcdAlignedOn landmark;
    guint rivals; /* As in CcdAlignment */
    CcdTicks rival_start;
} CcdPlacement;

/* `start` is NULL, or about where the capture starts. Fails only when cancelled. */
gboolean ccd_placement_find(const CcdAligner *aligner, const CcdTicks *start,
                            CcdPlacement *placement, const CcdProgress *progress, GError **error);
