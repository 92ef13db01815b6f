/* Measures the values of assumed parameters on a capture. docs/comparing.md has the rules. */
#pragma once

#include "compare/alignment/alignment.h"

typedef struct {
    CcdIndex parameter;
    double old_value;
    double new_value;   /* The same where the capture bears the assumption out */
    double uncertainty; /* What the capture's resolution leaves open, in the parameter's unit */
} CcdProposal;

typedef struct {
    CcdProposal *proposals; /* In the part's order */
    guint proposal_count;
    guint change_count;
    char *source; /* The capture's name */
    CcdDiagnostics *warnings;
} CcdCalibration;

/* Works on any thread. `start` is as for ccd_alignment_new_near(), whose errors it has. A value
 * that the user has already set is proposed only if the capture shows another. */
CcdCalibration *ccd_calibration_new(const CcdMatching *matching, const CcdSetup *setup,
                                    const CcdTicks *start, const CcdProgress *progress,
                                    GError **error);
void ccd_calibration_free(CcdCalibration *calibration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdCalibration, ccd_calibration_free)

/* A copy of the setup in which the accepted values are the user's. `accepted` has an entry for each
 * proposal, or is NULL for all. Fails if the edges fit together only with one that was left out. */
CcdSetup *ccd_calibration_apply(const CcdCalibration *calibration, const CcdSetup *setup,
                                const gboolean *accepted, GError **error);
