#include "render/edges.h"

#include "render/times.h"

#include <math.h>

/* Where a pixel-rate clock stops or starts, its outermost edge is placed by the pulse that gates
 * it, although the trace knows it only as one more turn of the clock. */
static CcdEdge with_gate(const CcdModel *model, CcdIndex signal, CcdEdge edge)
{
    const CcdSetup *setup = model->setup;
    CcdRasterPlace place = ccd_place_of(model, edge.time);
    double clock = (double)place.point.clock + ccd_phase_of(&place);

    for (CcdIndex i = 0; i < setup->device->pattern_count; i++) {
        const CcdPattern *pattern = &setup->device->patterns[i];

        for (int end = 0; end < 2 * pattern->pulse_count; end++) {
            const CcdPulse *pulse = &pattern->pulses[end / 2];
            CcdNumber gate = end % 2 == 0 ? pulse->from : pulse->to;

            if (pulse->signal == signal && gate.parameter != CCD_NONE &&
                fabs(ccd_parameters_number(setup->parameters, gate) - clock) <= 1) {
                edge.origin.parameters[CCD_ORIGIN_CLOCK] = gate.parameter;
                return edge;
            }
        }
    }
    return edge;
}

CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge)
{
    gboolean may_be_gated =
        model->setup->device->signals[signal].pixel_rate && edge->origin.item == CCD_NONE;
    CcdEdge placed = may_be_gated ? with_gate(model, signal, *edge) : *edge;

    return (CcdTarget){
        .kind = CCD_TARGET_EDGE,
        .chart = chart,
        .signal = signal,
        .edge = placed,
        .basis = ccd_parameters_origin_basis(model->setup->parameters, &placed.origin),
    };
}

gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge)
{
    return signal != CCD_NONE &&
           ccd_trace_next_edge(ccd_timeline_trace(model->timeline, signal), time - 1, edge) &&
           edge->time == time;
}
