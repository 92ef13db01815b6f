/* Compares one signal with the model's, and lists the differences. Only this folder uses it. */
#pragma once

#include "compare/alignment.h"
#include "compare/difference.h"

typedef struct {
    const CcdTimeline *timeline;
    CcdIndex signal;
    const CcdTrace *other;
    const CcdLevel *seen_as;       /* As in CcdMatch */
    const CcdAlignment *alignment; /* NULL when `other` is another model's, in the same ticks */
    CcdSpan span;                  /* In the model's time */
    CcdTicks tolerance;
    const CcdProgress *progress;
    double fraction; /* What to report to it */
} CcdPairing;

/* Each appends to `found`, in about the order of time, and stops once it holds more than
 * CCD_LONGEST_LIST. They fail only when cancelled. */
gboolean ccd_pairing_compare_edges(const CcdPairing *pairing, GArray *found, GError **error);

/* For a pixel-rate signal of a capture. */
gboolean ccd_pairing_compare_counts(const CcdPairing *pairing, GArray *found, GError **error);

/* Appends a difference unless the counts of pulses in the line are equal, and says if it did. */
gboolean ccd_pairing_note_count(const CcdPairing *pairing, CcdSpan line, gint64 expected,
                                gint64 counted, GArray *found);
