/* A difference is one place where a signal departs from the model. Times are in the model's ticks.
 */
#pragma once

#include "engine/timeline.h"

typedef enum {
    CCD_DIFFERENCE_MOVED,   /* The edge comes `amount` ticks late */
    CCD_DIFFERENCE_MISSING, /* The model's edge does not come */
    CCD_DIFFERENCE_EXTRA,   /* An edge comes where the model has none */
    CCD_DIFFERENCE_LEVEL,   /* The signal starts at level `after`, not `before` */
    CCD_DIFFERENCE_COUNT,   /* The line has `amount` more pulses than the `expected` */
    CCD_DIFFERENCE_LINE,    /* The line starts `amount` ticks late, and all that follows with it */
    CCD_DIFFERENCE_FIELD,   /* The same for a field */
    CCD_DIFFERENCE_RATE,    /* All runs `amount` parts in a million fast, far beyond any crystal */
} CcdDifferenceKind;

typedef struct {
    CcdDifferenceKind kind;
    CcdIndex signal;
    CcdTicks time; /* Of the model's edge, if it has one; for a count, the start of the line */
    CcdSpan span;  /* What to mark; never empty */
    gint64 amount;
    gint64 expected;
    CcdLevel before;
    CcdLevel after;
    /* Whether an assumed number places the model's edge, or those around an extra one. Then the
     * model is as likely to be wrong as the board. */
    gboolean assumed;
    CcdIndex parameter; /* The first such number, or CCD_NONE */
    CcdOrigin origin;   /* Of the model's edge; only for one that is moved or missing */
    guint cause;        /* Its place among the comparison's causes */
} CcdDifference;

/* Sets `assumed` and `parameter` if the edge rests on an assumption. */
void ccd_difference_blame(CcdDifference *difference, const CcdTimeline *timeline,
                          const CcdOrigin *origin);

/* The same for the model's edges on either side of `time`. */
void ccd_difference_blame_around(CcdDifference *difference, const CcdTimeline *timeline,
                                 CcdTicks time);

/* "moved", "missing" and so on, for scripts. */
const char *ccd_difference_kind_name(CcdDifferenceKind kind);

/* "12 clocks", "0.7 clocks" or "2 lines + 5 clocks". */
char *ccd_format_ticks_as_clocks(const CcdFieldShape *shape, CcdTicks ticks);

/* For people: "Rise is 2 clocks (111 ns) late". */
char *ccd_difference_describe(const CcdDifference *difference, const CcdTimeline *timeline);
