/* Finds where on the model's timeline a capture lies. docs/comparing.md has the rules.
 *
 * An alignment is immutable and counted by reference, so threads may share it. It holds references
 * to its matching and its timeline. */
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

/* These convert a time by counting on from the last anchor before it. A later time never gives an
 * earlier result. */
CcdTicks ccd_alignment_to_model(const CcdAlignment *alignment, CcdTicks capture_time);
CcdTicks ccd_alignment_to_capture(const CcdAlignment *alignment, CcdTicks model_time);

/* Does the same for many times in rising order, without searching the anchors for each. Set the
 * first two members, and leave the rest zero. */
typedef struct {
    const CcdAlignment *alignment;
    gboolean from_model;
    guint anchor;
    CcdSpan range; /* The times that count from that anchor */
    double rate;
    CcdTicks limit;   /* No result in the range is later */
    CcdTicks surplus; /* Results from here on lie in a surplus */
} CcdTimeConverter;

/* `*in_surplus` tells whether the time is in the end of a line or field that the other side does
 * not have. It may be NULL. */
CcdTicks ccd_time_convert(CcdTimeConverter *converter, CcdTicks time, gboolean *in_surplus);

/* How much later than the one before predicted an anchor came, in the model's ticks. */
CcdTicks ccd_alignment_slip(const CcdAlignment *alignment, guint anchor);

/* A recorded trace of the capture's as a new one in the model's time. NULL if cancelled. */
CcdTrace *ccd_alignment_map_trace(const CcdAlignment *alignment, const CcdTrace *trace,
                                  const CcdProgress *progress, GError **error);
