/* A network with its drivers, solved exactly.
 *
 * With C the capacitance matrix and R the resistance matrix, the gates follow R C u' = s - u. That
 * splits into one mode for each pin, and between edges each mode only decays. So the answer at any
 * moment is a sum of a few exponentials, and no time is stepped through. */
#pragma once

#include "analysis/volts/steps.h"

typedef struct {
    const CcdNetwork *network;
    CcdClocks clocks;
    double driver_ohms;
    gboolean driver_is_assumed;
    CcdTicks ramp;
    CcdTicks settling; /* An edge longer ago than this has no effect left */

    double time_constants[CCD_MAX_NETWORK_PINS];               /* In ticks */
    double shapes[CCD_MAX_NETWORK_PINS][CCD_MAX_NETWORK_PINS]; /* By mode and pin; in √F */
} CcdCircuit;

/* `parameters` are those of the network's part, which need not be the one that makes the waveforms.
 * Fails as ccd_clocks_connect() does. */
gboolean ccd_circuit_init(CcdCircuit *circuit, const CcdWaveforms *waveforms,
                          const CcdParameters *parameters, const CcdNetwork *network);

/* Whether one of the network's numbers is a guess. */
gboolean ccd_network_assumes(const CcdNetwork *network, const CcdParameters *parameters,
                             CcdNumber number);

/* Sets an error that says so for a part with no circuit. */
gboolean ccd_circuit_require(const CcdDevice *device, GError **error);

/* What a circuit does in a span. It borrows the circuit. */
typedef struct {
    const CcdCircuit *circuit;
    GArray *steps;      /* Of CcdStep. They start early enough for the span's start to be right */
    double *amplitudes; /* For each step, of each mode, had the drivers no ramps */
    gboolean is_cut_short; /* There were too many steps */
} CcdResponse;

/* With `each_pattern_once`, times are the steps' `at`; otherwise that is the timeline's time. */
CcdResponse ccd_response_of(const CcdCircuit *circuit, CcdSpan span, gboolean each_pattern_once);
void ccd_response_clear(CcdResponse *response);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdResponse, ccd_response_clear)

static inline const CcdStep *ccd_response_step(const CcdResponse *response, guint step)
{
    return &g_array_index(response->steps, CcdStep, step);
}

/* The last step at or before `at`, or the first. */
guint ccd_response_find(const CcdResponse *response, CcdTicks at);

/* A hash of all that decides the volts from that step until the next, whenever it comes. What has
 * been worked out for one step holds for every other of the same pattern. */
guint64 ccd_response_pattern(const CcdResponse *response, guint step);

/* Adds one more thing that a result depends on. The multiplier is 2⁶⁴ over the golden ratio. */
static inline guint64 ccd_pattern_add(guint64 pattern, gint64 value)
{
    const guint64 mixed = (pattern ^ (guint64)value) * 0x9E3779B97F4A7C15U + 1;

    return mixed ^ mixed >> 32;
}

typedef struct {
    double source_volts[CCD_MAX_NETWORK_PINS];
    double pin_volts[CCD_MAX_NETWORK_PINS];
    double gate_volts[CCD_MAX_NETWORK_PINS];
    double amperes[CCD_MAX_NETWORK_PINS];  /* Into the pin */
    double coulombs[CCD_MAX_NETWORK_PINS]; /* The charge that has gone into it */

    gboolean is_settled; /* Nothing moves until the corner */

    /* For ccd_sample_next(). */
    CcdTicks at;
    CcdTicks corner; /* When a ramp next starts or ends */
    double bend;     /* No current's second derivative is larger until then; in A / tick² */
} CcdSample;

void ccd_response_sample(const CcdResponse *response, CcdTicks at, CcdSample *sample);

/* The same, as if no edge came after that step. */
void ccd_response_sample_up_to(const CcdResponse *response, guint step, CcdTicks at,
                               CcdSample *sample);

/* How late the next sample may be, for a straight line to stay this close to each current. */
CcdTicks ccd_sample_next(const CcdSample *sample, double tolerance_amperes);
