/* The waveform under test, from a timeline or a capture. A lead is one of its signals, as a probe
 * sees it. */
#pragma once

#include "analysis/exposure.h"

/* One signal as it can be seen. For each of its levels, the levels of `trace` that stand for that
 * one alone; none where it cannot be told from another. */
typedef struct {
    const CcdTrace *trace; /* NULL when it cannot be seen at all */
    CcdLevelSet shows[CCD_MAX_LEVELS];
    const CcdSignal *signal; /* Of the part that makes the waveform */
} CcdLead;

/* It borrows all that it points to. */
typedef struct {
    const CcdDevice *device;
    const CcdTimeline *timeline; /* NULL for recorded edges */
    const CcdLead *recorded;     /* Otherwise NULL; one for each of the device's signals */
    gint64 ticks_per_second;
    CcdSpan span;
    CcdTicks resolution; /* By how much a time between edges may be out; 0 for a timeline */
} CcdSubject;

/* From time 0 until all has repeated, or to `end` if that is sooner. */
CcdSubject ccd_subject_of(const CcdTimeline *timeline, CcdTicks end);

/* What drives a signal of `part`, in that signal's levels. Another part's signals go by name, and
 * failing that by role. */
CcdLead ccd_subject_lead(const CcdSubject *subject, const CcdDevice *part, CcdIndex signal);

/* The levels of the lead's trace that stand for any of `levels`, of `level_count`; none if those
 * cannot be told from the rest. */
CcdLevelSet ccd_lead_levels(const CcdLead *lead, CcdLevelSet levels, CcdLevel level_count);

/* The source for ccd_tap_of_subject(), which is a CcdWireTapper. */
typedef struct {
    const CcdSubject *subject;
    const CcdDevice *part;
} CcdWiredSubject;

CcdTap ccd_tap_of_subject(gconstpointer source, CcdSensorWire wire);

/* What the readouts and exposures of `part` are measured on, as far as the subject shows it. */
CcdTaps ccd_subject_taps(const CcdSubject *subject, const CcdDevice *part);

/* Whether the edge's place is a guess. */
gboolean ccd_subject_assumes(const CcdSubject *subject, const CcdEdge *edge);
