/* Makes a pin's trace from the one or two channels that show it. Only the matching uses it. */
#pragma once

#include "capture/matching.h"

/* Sets the match's `trace` and `seen_as` from its channels, within the matching's span. */
void ccd_match_make_trace(CcdMatch *match, const CcdMatching *matching);
