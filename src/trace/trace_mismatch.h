/* Where two of a timeline's traces first part. The cost follows how many different things happen in
 * the span, not its length, because what repeats in both is compared once. Not for recordings. */
#pragma once

#include "trace/trace.h"

/* What the second trace is expected to be: the first, so much later, and perhaps upside down. */
typedef struct {
    CcdTicks delay;
    gboolean inverted; /* For traces of two levels */
} CcdTraceRelation;

/* The first time in the span at which `second` is not as expected; span.end if there is none. */
CcdTicks ccd_trace_first_mismatch(const CcdTrace *first, const CcdTrace *second,
                                  CcdTraceRelation relation, CcdSpan span);
