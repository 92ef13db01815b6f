/* Groups differences by what explains them, so that an edge that is wrong in a thousand lines is
 * told once. Only this folder uses it. */
#pragma once

#include "compare/comparison.h"
#include "compare/differences/pairing.h"

/* Gives the comparison its causes, and each of `differences` its place among them. Those are of
 * CcdDifference, in order of time. `setup` is the one that its timeline was made from. */
void ccd_causes_find(CcdComparison *comparison, const CcdSetup *setup, GArray *differences);

/* What the differences of a group have in common. */
typedef enum {
    CCD_SHARED_INVERSION,
    CCD_SHARED_SILENCE,   /* The captured signal has no edge at all */
    CCD_SHARED_DELAY,     /* All its edges are equally late, and not by whole clocks */
    CCD_SHARED_PARAMETER, /* Nearly all the edges that one parameter places have moved */
    CCD_SHARED_KIND,      /* No more than their kind */
} CcdShared;

typedef struct {
    CcdShared shared;
    CcdDifference first;
    CcdRootCause cause; /* Its texts are not there yet */
    CcdLateness amounts;
    gboolean mixed_edges; /* They do not all go the same way to the same level */
    gboolean always;      /* No edge that the parameter places agrees */
    gint64 lines;         /* How many have such a difference */
    gint64 last_line;
} CcdDifferenceGroup;

/* Puts the group's cause and cure into words. Unless `setup` is NULL, a new value for its parameter
 * is tried on it, which costs a timeline, and is named if it works. */
void ccd_group_describe(CcdDifferenceGroup *group, const CcdComparison *comparison,
                        const CcdSetup *setup);

/* Whether a signal's lateness is a whole number of clocks, as a counter's fault would make it, once
 * its stated delay is allowed for. `*whole` is the nearest such lateness. */
gboolean ccd_round_to_clocks(const CcdComparison *comparison, const CcdDifference *where,
                             CcdTicks late, CcdTicks *whole);

/* polarity.c. Marks the signals that seem inverted, and adds one warning with the --map option that
 * would turn all of them round, if there are any. */
void ccd_polarity_check(CcdComparison *comparison);
