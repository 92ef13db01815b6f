#include "export/waveforms/doubt.h"

#define MAX_EDGES_CHECKED 8192

CcdDoubt ccd_doubt_of_edges(const CcdTimeline *timeline, CcdIndex signal, CcdSpan span)
{
    const CcdTrace *trace = ccd_timeline_trace(timeline, signal);
    CcdEdge edge = {.time = span.start};
    for (int i = 0; i < MAX_EDGES_CHECKED; i++) {
        if (!ccd_trace_next_edge(trace, edge.time, &edge) || edge.time >= span.end)
            return CCD_DOUBT_NONE;
        if (ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin) ==
            CCD_BASIS_ASSUMED)
            return CCD_DOUBT_ASSUMED_EDGES;
    }
    return CCD_DOUBT_UNCHECKED_EDGES;
}

CcdDoubt ccd_doubt_of_volts(const CcdParameters *parameters, const CcdSignal *signal)
{
    for (CcdLevel level = 0; signal->level_count > 2 && level < signal->level_count; level++) {
        CcdIndex parameter = signal->volts[level].parameter;
        if (parameter != CCD_NONE &&
            ccd_parameters_basis(parameters, parameter) == CCD_BASIS_ASSUMED)
            return CCD_DOUBT_ASSUMED_VOLTS;
    }
    return CCD_DOUBT_NONE;
}
