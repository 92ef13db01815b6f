/* Compares a capture, or another setup, with the model. docs/comparing.md has the rules.
 *
 * A comparison can be made on any thread, and is immutable. Its times are in the model's ticks. */
#pragma once

#include "compare/alignment/alignment.h"
#include "compare/differences/difference.h"

typedef enum {
    CCD_METHOD_EDGES,
    CCD_METHOD_COUNTS,   /* A pixel-rate signal: by its pulses in each line */
    CCD_METHOD_TOO_FAST, /* Not compared: its pulses are shorter than the capture's samples */
    CCD_METHOD_SERIAL,   /* Not compared: it carries words, which are for decoding */
} CcdMethod;

/* With `trace`, a time map of 1 to 1 and the comparison's `span`, it makes a CcdCapturedTrace. */
typedef struct {
    CcdIndex signal;
    const char *source; /* The channels that show it; NULL against another setup */
    CcdMethod method;
    const CcdTrace *trace;   /* In the model's time; for a capture, NULL unless asked for */
    guint difference_count;  /* Past CCD_LONGEST_LIST, it has stopped counting */
    CcdSpan *marks;          /* Where it differs, in order and apart */
    gboolean *marks_assumed; /* For each, whether all its differences are at assumed edges */
    gsize mark_count;
    gint64 edge_count;  /* Of the edges that agree */
    gboolean has_delay; /* The captured edges are all about equally late, by `delay` on average */
    CcdTicks delay;
    gboolean seems_inverted;
} CcdComparedSignal;

/* What explains some of the differences. */
typedef struct {
    char *message;      /* "V2 falls 12 clocks late in every line" */
    char *cure;         /* Whole sentences */
    guint64 signals;    /* By CCD_SIGNAL_BIT() */
    CcdIndex parameter; /* The one that places the edges, or CCD_NONE */
    guint count;        /* Of differences, those past the end of the list included */
    gboolean assumed;   /* All of them are at assumed edges */
    CcdTicks time;      /* These two are of its first difference */
    CcdIndex signal;
} CcdRootCause;

typedef struct {
    CcdTimeline *timeline;
    CcdAlignment *alignment; /* NULL against another setup */
    CcdTimeline *other;      /* NULL against a capture */
    CcdSpan span;
    CcdTicks tolerance;
    CcdComparedSignal *signals;
    guint signal_count;
    CcdDifference *differences; /* In order of time; the first CCD_LONGEST_LIST */
    guint difference_count;
    guint assumed_count;  /* Of those listed */
    gboolean cut;         /* There are more */
    CcdRootCause *causes; /* The commonest first. Each difference has exactly one */
    guint cause_count;
    CcdDiagnostics
        *warnings; /* Whole sentences: an ambiguous place, a channel that seems inverted */
} CcdComparison;

/* A NULL `tolerance` takes the alignment's. `with_traces` gives each signal its `trace`, which
 * takes as much memory again as the capture. `setup` is the one that the timeline was made from.
 * Fails when cancelled, and wherever a verdict would mean nothing: no signal could be compared,
 * only the sync could while channels are left over, or the capture is too short. */
CcdComparison *ccd_comparison_of_capture(const CcdAlignment *alignment, const CcdSetup *setup,
                                         const CcdTicks *tolerance, gboolean with_traces,
                                         const CcdProgress *progress, GError **error);

/* Clock for clock, from time 0 to `*end`, or with NULL until both only repeat themselves.
 * Fails for different parts. */
CcdComparison *ccd_comparison_of_timelines(const CcdSetup *setup, CcdTimeline *timeline,
                                           CcdTimeline *other, const CcdTicks *end,
                                           CcdTicks tolerance, const CcdProgress *progress,
                                           GError **error);

void ccd_comparison_free(CcdComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdComparison, ccd_comparison_free)

/* Where to list a time or a difference. A captured edge is given the clock that it is nearest to.
 */
CcdRasterPoint ccd_comparison_point(const CcdComparison *comparison, CcdTicks time,
                                    gboolean captured);
CcdRasterPoint ccd_comparison_place(const CcdComparison *comparison,
                                    const CcdDifference *difference);

/* Whether the signal has a steady delay that is more than the capture's sampling could give. */
gboolean ccd_comparison_shows_delay(const CcdComparison *comparison,
                                    const CcdComparedSignal *signal);

/* For people: "40 ns late". NULL unless the signal shows a delay. */
char *ccd_comparison_describe_delay(const CcdComparison *comparison,
                                    const CcdComparedSignal *signal);

/* What the verdict covers: "VD, HD, V2, V4 (4 of 14 signals) for 33.4 ms". */
char *ccd_comparison_describe_coverage(const CcdComparison *comparison);

/* For people: "No differences", "2 causes, 3 differences: 1 at known edges, 2 at assumed edges". */
char *ccd_comparison_verdict(const CcdComparison *comparison);
const char *ccd_method_label(CcdMethod method);

/* "0:131:200, by the field sync" and "+80 ppm, give or take 0.3". */
char *ccd_alignment_describe_start(const CcdAlignment *alignment);
char *ccd_alignment_describe_crystal(const CcdAlignment *alignment);

/* Adds what a user should know of it, in whole sentences. */
void ccd_alignment_warn(const CcdAlignment *alignment, CcdDiagnostics *warnings);
