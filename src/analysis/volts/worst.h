/* The worst case of one limit on volts, and the verdict on it. */
#pragma once

#include "analysis/checks/verdicts.h"
#include "analysis/checks/waveforms.h"
#include "device/electrical.h"

typedef enum {
    CCD_AMOUNT_VOLTS,
    CCD_AMOUNT_NANOSECONDS,
    CCD_AMOUNT_FRACTION,
} CcdAmount;

typedef struct {
    CcdBounds bounds;
    CcdAmount amount;
    const char *unjudged;      /* Why some case could not be measured; or NULL */
    gboolean drive_is_assumed; /* Its driver, bias or supply. Then a fault is at most a warning */

    gboolean found;
    double value;
    double room; /* To the nearer bound; negative beyond it */
    CcdTicks time;
    const CcdSignal *signal; /* May be NULL */
    const CcdSignal *other;  /* What it was measured against; may be NULL */
    gboolean assumed;
} CcdWorstCase;

/* How far `value` is within the bounds. */
double ccd_bounds_room(const CcdBounds *bounds, double value);

/* Whether a case with this much room would be the worst so far. */
gboolean ccd_worst_case_yields(const CcdWorstCase *worst, double room);

void ccd_worst_case_set(CcdWorstCase *worst, double value, double room, CcdTicks time,
                        const CcdSignal *signal);

/* Adds its margin, and a finding if it is broken. */
void ccd_worst_case_conclude(const CcdWorstCase *worst, CcdVerdicts *verdicts);
