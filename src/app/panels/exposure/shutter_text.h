/* The figures of a shutter setting in words, with ≈ before those that rest on an assumption. */
#pragma once

#include "analysis/solver/shutter.h"

/* The caller frees these. */
char *ccd_shutter_text_exposure(double exposure_s, CcdAssumedFigures assumed);
char *ccd_shutter_text_frame_rate(double frame_rate_hz, CcdAssumedFigures assumed);
