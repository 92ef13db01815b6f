/* The exposure, frame rate and line length of one set of settings, measured on their waveform with
 * no events. */
#pragma once

#include "analysis/exposure.h"

typedef struct {
    gint64 ticks_per_second;
    CcdFieldShape shape; /* Of the field that starts a frame */
    double pixel_clock_hz;
    double field_rate_hz;

    gboolean reads_out;
    double frame_rate_hz; /* 0 without a readout */
    CcdTicks frame_ticks; /* One whole picture, slow shutter included; a field with no readout */

    /* With two fields, the A field's. 0 long behind a closed mechanical shutter. */
    CcdExposure exposure;
    CcdTicks exposure_ticks;
    double exposure_clocks;
    double exposure_s;
} CcdFigures;

/* The waveform that these settings give with no events. Fails as ccd_timeline_new() does. */
CcdTimeline *ccd_figures_timeline(const CcdParameters *parameters, const gint32 *values,
                                  GError **error);

/* `values` has one entry for each setting. Fails as ccd_timeline_new() does. */
gboolean ccd_figures_measure(const CcdParameters *parameters, const gint32 *values,
                             CcdFigures *figures, GError **error);
