/* Works out from the anchors how fast the board runs, and how finely it was sampled. */
#pragma once

#include "compare/alignment/aligner.h"

/* Refines the aligner's line rate and resolution. `anchors` is of CcdAnchor. */
void ccd_crystal_fit_lines(CcdAligner *aligner, const GArray *anchors);

/* Splits the line rate into the crystal's error and the line's length, and sets the alignment's
 * members for them. Its anchors are there already. */
void ccd_crystal_measure(const CcdAligner *aligner, CcdAlignment *alignment);
