/* Several clocks as one list of the moments at which any of them moves. */
#pragma once

#include "analysis/checks/waveforms.h"
#include "device/electrical.h"

/* Pins of one part, as the waveforms drive them. */
typedef struct {
    const CcdWaveforms *waveforms;
    int count;
    const CcdTrace *traces[CCD_MAX_NETWORK_PINS];
    const CcdSignal *signals[CCD_MAX_NETWORK_PINS]; /* The waveforms' own */
    double volts[CCD_MAX_NETWORK_PINS][CCD_MAX_LEVELS];
} CcdClocks;

/* The waveforms must be a timeline's, and outlive the clocks. FALSE when they do not give the volts
 * of each pin. */
gboolean ccd_clocks_connect(CcdClocks *clocks, const CcdWaveforms *waveforms, const CcdDevice *part,
                            const CcdPinList *pins);

gint64 ccd_clocks_count_edges(const CcdClocks *clocks, CcdSpan span);

/* Of CcdSpan: the waveforms' fields, without those in which these clocks only do the same again. */
GArray *ccd_clocks_fields(const CcdClocks *clocks);

typedef struct {
    CcdTicks time;
    CcdTicks at; /* The same, less the repeats that were left out before it */
    CcdLevel levels[CCD_MAX_NETWORK_PINS]; /* From then on */
} CcdStep;

/* No list is longer. Only clocks that never repeat together come near it. */
#define CCD_MAX_STEPS 200000

#define CCD_KEEP_REPEATS (-1)

/* Of CcdStep. The first only gives the levels at the span's start. Once a pattern has run for
 * `settling` ticks and two turns more, its further turns are left out. */
GArray *ccd_steps_list(const CcdClocks *clocks, CcdSpan span, CcdTicks settling);

/* The edge of a pin that moves at this step. */
CcdEdge ccd_step_edge(const CcdClocks *clocks, const CcdStep *step, int pin);
