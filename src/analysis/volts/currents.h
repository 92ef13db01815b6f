/* What the drivers draw from each rail. A pin's current counts for the rail of its logical level.
 */
#pragma once

#include "analysis/checks/waveforms.h"
#include "device/electrical.h"

typedef enum {
    CCD_LOAD_LINE,    /* A full line with no readout pulse and no sweep */
    CCD_LOAD_READOUT, /* A line with a readout pulse */
    CCD_LOAD_SWEEP,   /* One stage, in the middle of a sweep or a frame shift */
} CcdLoadKind;

/* "line", "readout-line" or "sweep", as JSON spells it; and the same for people. */
const char *ccd_load_kind_name(CcdLoadKind kind);
const char *ccd_load_kind_label(CcdLoadKind kind);

/* Both currents are sizes, whichever way they flow, and the largest of any such line or sweep. */
typedef struct {
    const char *network; /* Its label. The device owns both texts */
    const char *rail;
    double volts;
    CcdLoadKind during;
    double mean_amperes;
    double peak_amperes;
    gboolean assumed;
} CcdRailCurrent;

/* Of CcdRailCurrent, for the circuit of the parameters' part as the timeline drives it. Ground is
 * left out. */
GArray *ccd_rail_currents(const CcdWaveforms *waveforms, const CcdParameters *parameters);
