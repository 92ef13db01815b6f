/* Compares one signal with the model's, and lists the differences. Only this folder uses it. */
#pragma once

#include "compare/alignment/alignment.h"
#include "compare/differences/difference.h"

/* How much later than the model's some edges came. */
typedef struct {
    gint64 count;
    double sum;
    CcdTicks min;
    CcdTicks max;
} CcdLateness;

static inline void ccd_lateness_add(CcdLateness *lateness, CcdTicks late)
{
    lateness->min = lateness->count > 0 ? MIN(lateness->min, late) : late;
    lateness->max = lateness->count > 0 ? MAX(lateness->max, late) : late;
    lateness->sum += (double)late;
    lateness->count++;
}

typedef struct {
    const CcdTimeline *timeline;
    CcdIndex signal;
    const CcdTrace *other;
    const CcdLevel *seen_as;       /* As in CcdMatch */
    const CcdAlignment *alignment; /* NULL when `other` is another model's, in the same ticks */
    CcdSpan span;                  /* In the model's time */
    CcdTicks tolerance;
    CcdTicks early; /* How much earlier and later than that an edge may be, for stated delays */
    CcdTicks late;
    const CcdProgress *progress;
    double fraction; /* What to report to it */
} CcdPairing;

/* Each appends to `found`, in about the order of time, and stops once it holds more than
 * CCD_LONGEST_LIST. They fail only when cancelled. `agreeing` gains each edge that is no
 * difference. */
gboolean ccd_pairing_compare_edges(const CcdPairing *pairing, GArray *found, CcdLateness *agreeing,
                                   GError **error);

/* For a pixel-rate signal of a capture. */
gboolean ccd_pairing_compare_counts(const CcdPairing *pairing, GArray *found, GError **error);

/* Appends a difference unless the counts of pulses in the line are equal, and says if it did. */
gboolean ccd_pairing_note_count(const CcdPairing *pairing, CcdSpan line, gint64 expected,
                                gint64 counted, GArray *found);
