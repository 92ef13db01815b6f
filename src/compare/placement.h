/* Finds one edge of a capture on the model's timeline, by trying each edge that it could be. */
#pragma once

#include "compare/aligner.h"

typedef struct {
    CcdAnchor seed;
    CcdAlignedOn landmark;
    guint rivals; /* As in CcdAlignment */
    CcdTicks rival_start;
} CcdPlacement;

/* `start` is NULL, or about where the capture starts. Fails only when cancelled. */
gboolean ccd_placement_find(const CcdAligner *aligner, const CcdTicks *start,
                            CcdPlacement *placement, const CcdProgress *progress, GError **error);
