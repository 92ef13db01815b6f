/* The waveforms under test, from a timeline or a capture, and each signal as a probe sees it. */
#pragma once

#include "analysis/exposure.h"

/* One signal as it can be seen. For each of its levels, the levels of `trace` that stand for that
 * one alone; none where it cannot be told from another. */
typedef struct {
    const CcdTrace *trace; /* NULL when it cannot be seen at all */
    CcdLevelSet shows[CCD_MAX_LEVELS];
    const CcdSignal *signal; /* Of the part that makes the waveform */
} CcdProbedSignal;

/* It borrows all that it points to. */
typedef struct {
    const CcdDevice *device;
    const CcdTimeline *timeline;     /* NULL for recorded edges */
    const CcdProbedSignal *recorded; /* Otherwise NULL; one for each of the device's signals */
    gint64 ticks_per_second;
    CcdSpan span;
    CcdTicks resolution; /* By how much a time between edges may be out; 0 for a timeline */
} CcdWaveforms;

/* From time 0 until all has repeated, or to `end` if that is sooner. */
CcdWaveforms ccd_waveforms_of(const CcdTimeline *timeline, CcdTicks end);

/* What drives a signal of `part`, in that signal's levels. Another part's signals go by name, and
 * failing that by role. */
CcdProbedSignal ccd_waveforms_probe(const CcdWaveforms *waveforms, const CcdDevice *part,
                                    CcdIndex signal);

/* The levels of the probe's trace that stand for any of `levels`, of `level_count`; none if those
 * cannot be told from the rest. */
CcdLevelSet ccd_probed_levels(const CcdProbedSignal *probe, CcdLevelSet levels,
                              CcdLevel level_count);

/* The source for ccd_tap_of_waveforms(), which is a CcdWireTapper. */
typedef struct {
    const CcdWaveforms *waveforms;
    const CcdDevice *part;
} CcdWiredWaveforms;

CcdTap ccd_tap_of_waveforms(gconstpointer source, CcdSensorWire wire);

/* What the readouts and exposures of `part` are measured on, as far as the waveforms show them. */
CcdTaps ccd_waveforms_taps(const CcdWaveforms *waveforms, const CcdDevice *part);

/* Whether the edge's place is a guess. */
gboolean ccd_waveforms_assumes(const CcdWaveforms *waveforms, const CcdEdge *edge);
