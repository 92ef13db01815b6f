/* The circuits that an export of volts needs. */
#pragma once

#include "analysis/volts/circuit.h"
#include "export/export.h"

typedef struct {
    int circuit;
    int pin;
} CcdExportedPin;

/* The circuits point into it, so it must stay where it is. */
typedef struct {
    CcdWaveforms waveforms;
    CcdCircuit circuits[CCD_MAX_NETWORKS];
    int circuit_count;
    CcdExportedPin pins[CCD_MAX_NETWORKS * CCD_MAX_NETWORK_PINS]; /* In the request's order */
    int pin_count;
} CcdExportedCircuits;

/* With no signals named, it takes every pin. Named signals that are in no network are left out,
 * with a warning. Fails if that leaves none. */
gboolean ccd_exported_circuits_init(CcdExportedCircuits *exported, const CcdExportRequest *request,
                                    GError **error);

gint64 ccd_exported_circuits_count_edges(const CcdExportedCircuits *exported, CcdSpan span);

/* The error for a response that is cut short. Returns FALSE. */
gboolean ccd_exported_circuits_refuse(const CcdExportRequest *request, GError **error);
