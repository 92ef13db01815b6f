/* Measures a board's figures on a capture's own edges, with no alignment. The model only says which
 * signal does what, so the board's timing and settings need not be known. */
#pragma once

#include "analysis/model.h"
#include "capture/matching.h"

/* Each number is NAN where the capture does not show it. */
typedef struct {
    double pixel_clock_hz; /* The model's, unless `has_pixel_clock` */
    gboolean has_pixel_clock;
    double line_s; /* These are of the usual line, field and frame: the median ones */
    double field_s;
    double lines_per_field;
    double frame_s;
    double exposure_s; /* The first whole one; with two fields, the A field's */
    /* A signal that could have started an exposure later is not in the capture. */
    gboolean exposure_assumed;
    GArray *exposures; /* Of CcdExposure, in the capture's ticks: the whole ones */
    gboolean exposures_cut;
} CcdCaptureFigures;

/* Fails when the capture shows no figure at all. `warnings` is told what is missing for the rest.
 */
CcdCaptureFigures *ccd_capture_figures_new(const CcdMatching *matching, const CcdModel *model,
                                           CcdDiagnostics *warnings, GError **error);
void ccd_capture_figures_free(CcdCaptureFigures *figures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdCaptureFigures, ccd_capture_figures_free)
