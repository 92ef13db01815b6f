/* A profile counts a capture's pulses in a few hundred windows of whole lines, which are cut where
 * the lines change. The counts stay the same when edges move within their lines, so a profile can
 * be compared with a model whose assumed edges are all wrong. */
#pragma once

#include "compare/alignment/aligner.h"

/* What is counted: a two-level signal's edges, or a three-level one's arrivals at either end. */
typedef struct {
    const CcdMatch *match;
    gboolean all_edges;
    CcdLevel level; /* Of the arrivals; the active one for a two-level signal */
    double weight;
} CcdTally;

/* What the capture shows of one tally in one window. */
typedef struct {
    gint64 count;
    CcdLevel level; /* As the window starts */
} CcdTallied;

typedef struct {
    GArray *tallies;  /* Of CcdTally */
    GArray *bounds;   /* Of CcdTicks, in the capture's time: one more than there are windows */
    CcdTallied *seen; /* For each window, one for each tally */
    /* What it adds to a misfit, in each window, that the running totals differ. It tells a pulse
     * that is a few lines out of place from one in the wrong field. 0 at first. */
    double total_weight;
} CcdProfile;

CcdProfile *ccd_profile_new(const CcdAligner *aligner);
void ccd_profile_free(CcdProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdProfile, ccd_profile_free)

gint64 ccd_tally_count(const CcdTally *tally, const CcdTrace *trace, CcdSpan span);

/* 0 for a perfect fit, and about 1 for each pulse out of place. `bounds` are the profile's in the
 * model's time, less `shift`. It may stop at any result above `enough`. */
double ccd_profile_misfit(const CcdProfile *profile, const CcdTimeline *timeline,
                          const CcdTicks *bounds, CcdTicks shift, double enough);
