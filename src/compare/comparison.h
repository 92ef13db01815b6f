/* Compares a capture, or another setup, with the model. docs/captures.md has the rules.
 *
 * A comparison can be made on any thread, and is immutable. Its times are in the model's ticks. */
#pragma once

#include "compare/alignment.h"
#include "compare/difference.h"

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
} CcdComparedSignal;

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
    guint assumed_count; /* Of those listed */
    gboolean cut;        /* There are more */
    CcdDiagnostics
        *warnings; /* Whole sentences: an ambiguous place, a channel that seems inverted */
} CcdComparison;

/* A NULL `tolerance` takes the alignment's. `with_traces` gives each signal its `trace`, which
 * takes as much memory again as the capture. Fails when cancelled, and when no signal could be
 * compared. */
CcdComparison *ccd_comparison_of_capture(const CcdAlignment *alignment, const CcdTicks *tolerance,
                                         gboolean with_traces, const CcdProgress *progress,
                                         GError **error);

/* Clock for clock, from time 0 to `*end`, or with NULL until both only repeat themselves.
 * Fails for different parts. */
CcdComparison *ccd_comparison_of_timelines(CcdTimeline *timeline, CcdTimeline *other,
                                           const CcdTicks *end, CcdTicks tolerance,
                                           const CcdProgress *progress, GError **error);

void ccd_comparison_free(CcdComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdComparison, ccd_comparison_free)

/* Where to list a time or a difference. A captured edge is given the clock that it is nearest to.
 */
CcdRasterPoint ccd_comparison_point(const CcdComparison *comparison, CcdTicks time,
                                    gboolean captured);
CcdRasterPoint ccd_comparison_place(const CcdComparison *comparison,
                                    const CcdDifference *difference);

/* For people: "No differences", "3 differences: 1 at a known edge, 2 at assumed edges". */
char *ccd_comparison_verdict(const CcdComparison *comparison);
const char *ccd_method_label(CcdMethod method);

/* "0:131:200, by the field sync" and "+80 ppm, give or take 0.3". */
char *ccd_alignment_describe_start(const CcdAlignment *alignment);
char *ccd_alignment_describe_crystal(const CcdAlignment *alignment);

/* Adds what a user should know of it, in whole sentences. */
void ccd_alignment_warn(const CcdAlignment *alignment, CcdDiagnostics *warnings);
