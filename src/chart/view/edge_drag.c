#include "chart/view/edge_drag.h"

#include "chart/view/times.h"

#include <math.h>

/* In a line narrower than this, a drag moves by lines if it can. */
#define MIN_LINE_PX 120

static gboolean is_open(const CcdModel *model, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(model->setup->parameters, parameter) >= CCD_BASIS_USER;
}

CcdIndex ccd_edge_parameter(const CcdModel *model, const CcdTarget *edge)
{
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        if (is_open(model, edge->edge.origin.parameters[role]))
            return edge->edge.origin.parameters[role];
    }
    return CCD_NONE;
}

/* 0 for a parameter that is no distance. */
static double ticks_per_unit(const CcdModel *model, const CcdTarget *edge, CcdIndex parameter)
{
    const CcdDevice *device = model->setup->device;
    const CcdSignal *signal = &device->signals[edge->signal];
    const CcdClock *clock = &signal->clock;
    const CcdFieldShape *shape = ccd_place_of(model, edge->edge.time).shape;

    if (signal->pixel_rate &&
        (parameter == clock->rise.parameter || parameter == clock->fall.parameter))
        return (double)(clock->from_oscillator ? CCD_TICKS_PER_OSCILLATOR
                                               : shape->ticks_per_clock) /
               clock->cycle;
    if (device->parameters[parameter].unit == CCD_UNIT_CLOCKS)
        return (double)shape->ticks_per_clock;
    if (device->parameters[parameter].unit == CCD_UNIT_LINES)
        return (double)(shape->ticks_per_clock * shape->clocks_per_line);
    return 0;
}

gboolean ccd_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                             const CcdTarget *edge)
{
    static const CcdOriginRole orders[2][3] = {
        {CCD_ORIGIN_CLOCK, CCD_ORIGIN_START, CCD_ORIGIN_LINE},
        {CCD_ORIGIN_LINE, CCD_ORIGIN_CLOCK, CCD_ORIGIN_START},
    };
    const CcdAxis *axis = &scene->charts[edge->chart].axis;
    double line = (double)ccd_length_of(ccd_place_of(model, edge->edge.time).line);
    gboolean by_lines = line < MIN_LINE_PX * ccd_axis_ticks_per_pixel(axis, axis->pieces[0].left);

    for (gsize i = 0; edge->kind == CCD_TARGET_EDGE && i < G_N_ELEMENTS(orders[0]); i++) {
        CcdIndex index = edge->edge.origin.parameters[orders[by_lines][i]];

        if (!is_open(model, index) || ticks_per_unit(model, edge, index) == 0)
            continue;

        const CcdParameter *parameter = &model->setup->device->parameters[index];

        *drag = (CcdEdgeDrag){
            .parameter = index,
            .value = ccd_parameters_value(model->setup->parameters, index),
            .minimum = parameter->minimum,
            .maximum = parameter->maximum,
            .step = parameter->step,
            .time = edge->edge.time,
            .ticks_per_unit = ticks_per_unit(model, edge, index),
            .axis = *axis,
        };
        return TRUE;
    }
    return FALSE;
}

double ccd_edge_drag_value(const CcdEdgeDrag *drag, double x)
{
    double moved = (double)(ccd_axis_time(&drag->axis, x) - drag->time) / drag->ticks_per_unit;
    double value = drag->value + round(moved / drag->step) * drag->step;

    return CLAMP(value, drag->minimum, drag->maximum);
}
