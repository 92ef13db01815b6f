/* The figures of a shutter setting in words, with ≈ before those that rest on an assumption. */
#pragma once

#include "analysis/solver/shutter.h"

typedef struct {
    gboolean exposure;
    gboolean frame_rate;
} CcdDoubts;

CcdDoubts ccd_shutter_doubts(const CcdShutter *shutter, const CcdShutterPoint *point);

/* The caller frees these. */
char *ccd_shutter_text_exposure(double exposure_s, CcdDoubts doubts);
char *ccd_shutter_text_frame_rate(double frame_rate_hz, CcdDoubts doubts);
