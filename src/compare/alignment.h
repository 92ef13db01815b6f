/* Where on the model's timeline a capture lies. docs/captures.md says how that is found.
 *
 * An alignment is immutable and counted, so threads may share it. It keeps what it was made from.
 */
#pragma once

#include "capture/matching.h"
#include "engine/timeline.h"

/* One moment in both times: as a rule, the start of a line. */
typedef struct {
    CcdTicks capture;
    CcdTicks model;
    CcdIndex signal; /* The one that showed it */
} CcdAnchor;

typedef enum {
    CCD_ALIGNED_ON_NOTHING, /* No line-rate edge could be placed, so the capture is only laid there
                             */
    CCD_ALIGNED_ON_FIELD_SYNC,
    CCD_ALIGNED_ON_READOUT,
    CCD_ALIGNED_ON_PATTERN, /* The way that its lines differ from each other */
} CcdAlignedOn;

typedef struct {
    CcdMatching *matching;
    CcdTimeline *timeline;
    CcdAnchor *anchors; /* At least one; both times rise */
    guint anchor_count;
    CcdSpan span; /* The capture's, in the model's time */

    CcdAlignedOn landmark;
    guint rivals;         /* Other places that fit as well; the result is ambiguous unless 0 */
    CcdTicks rival_start; /* Where the first of them would put the capture's start */
    CcdIndex line_sync;   /* With CCD_NONE, lines are anchored where most of their edges agree */

    double rate;          /* The model's ticks for each of the capture's */
    gboolean has_crystal; /* FALSE when the capture is too short to show it */
    double crystal_ppm;   /* Positive for a board that runs faster than oscillator_hz */
    double crystal_uncertainty_ppm;
    gint32 extra_clocks; /* How much longer than the model's the captured lines are */

    CcdTicks resolution; /* The sample period, as the edges show it; in the model's ticks */
    CcdTicks tolerance;  /* What follows from that; likewise */
} CcdAlignment;

/* The capture starts within half a field of `*start`, or anywhere if that is NULL. Works on any
 * thread; `progress` may be NULL. Fails when no channel shows one of the model's signals, for a
 * capture longer than the longest timeline, and when cancelled. */
CcdAlignment *ccd_alignment_new_near(const CcdMatching *matching, CcdTimeline *timeline,
                                     const CcdTicks *start, const CcdProgress *progress,
                                     GError **error);
CcdAlignment *ccd_alignment_ref(const CcdAlignment *alignment);
void ccd_alignment_unref(CcdAlignment *alignment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdAlignment, ccd_alignment_unref)

gboolean ccd_alignment_is_ambiguous(const CcdAlignment *alignment);

/* Each counts from the last anchor, and never goes back. */
CcdTicks ccd_alignment_to_model(const CcdAlignment *alignment, CcdTicks capture_time);
CcdTicks ccd_alignment_to_capture(const CcdAlignment *alignment, CcdTicks model_time);

/* Whether a time is in the end of a line or field that the other side does not have. */
gboolean ccd_alignment_is_surplus(const CcdAlignment *alignment, CcdTicks time, gboolean in_model);

/* How much later than the one before predicted an anchor came, in the model's ticks. */
CcdTicks ccd_alignment_slip(const CcdAlignment *alignment, guint anchor);

/* A recorded trace of the capture's as a new one in the model's time. NULL if cancelled. */
CcdTrace *ccd_alignment_map_trace(const CcdAlignment *alignment, const CcdTrace *trace,
                                  const CcdProgress *progress, GError **error);
