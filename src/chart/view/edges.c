#include "chart/view/edges.h"

#include "chart/view/times.h"

#include <math.h>

/* Where a pixel-rate clock stops or starts, its outermost edge is placed by the pulse that gates
 * it, although the trace knows it only as one more turn of the clock. Gives that pulse's end. */
static gboolean find_gate(const CcdModel *model, CcdIndex signal, const CcdEdge *edge,
                          CcdNumber *gate)
{
    const CcdSetup *setup = model->setup;

    if (!setup->device->signals[signal].pixel_rate || edge->origin.item != CCD_NONE)
        return FALSE;

    CcdRasterPlace place = ccd_place_of(model, edge->time);
    double clock = (double)place.point.clock + ccd_phase_of(&place);

    for (CcdIndex i = 0; i < setup->device->pattern_count; i++) {
        const CcdPattern *pattern = &setup->device->patterns[i];

        for (int end = 0; end < 2 * pattern->pulse_count; end++) {
            const CcdPulse *pulse = &pattern->pulses[end / 2];

            *gate = end % 2 == 0 ? pulse->from : pulse->to;
            if (pulse->signal == signal && !(end % 2 == 1 && pulse->to_end) &&
                fabs(ccd_parameters_number(setup->parameters, *gate) - clock) <= 1)
                return TRUE;
        }
    }
    return FALSE;
}

CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge)
{
    CcdTarget target = {.kind = CCD_TARGET_EDGE, .chart = chart, .signal = signal, .edge = *edge};
    CcdNumber gate;

    if (find_gate(model, signal, edge, &gate) && gate.parameter != CCD_NONE)
        target.edge.origin.parameters[CCD_ORIGIN_CLOCK] = gate.parameter;
    target.basis = ccd_parameters_origin_basis(model->setup->parameters, &target.edge.origin);
    return target;
}

double ccd_edge_number(const CcdModel *model, const CcdTarget *edge, gboolean as_phase)
{
    CcdRasterPlace place = ccd_place_of(model, edge->edge.time);
    CcdNumber gate;

    if (as_phase)
        return round(3600 * ccd_phase_of(&place)) / 10;
    if (find_gate(model, edge->signal, &edge->edge, &gate))
        return ccd_parameters_number(model->setup->parameters, gate);
    return (double)place.point.clock + round(100 * ccd_phase_of(&place)) / 100;
}

CcdBasisMark ccd_edge_number_mark(const CcdModel *model, const CcdTarget *edge)
{
    const CcdParameters *parameters = model->setup->parameters;
    CcdOrigin origin = edge->edge.origin;
    CcdBasisMark users = *ccd_basis_mark(CCD_BASIS_USER);
    CcdIndex own = origin.parameters[CCD_ORIGIN_CLOCK];

    origin.parameters[CCD_ORIGIN_LINE] = CCD_NONE;

    CcdBasis basis = ccd_parameters_origin_basis(parameters, &origin);

    if (basis != CCD_BASIS_ASSUMED || own == CCD_NONE || !ccd_parameters_is_set(parameters, own))
        return *ccd_basis_mark(basis);
    users.prefix = ccd_basis_mark(basis)->prefix;
    return users;
}

gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge)
{
    return signal != CCD_NONE &&
           ccd_trace_next_edge(ccd_timeline_trace(model->timeline, signal), time - 1, edge) &&
           edge->time == time;
}
