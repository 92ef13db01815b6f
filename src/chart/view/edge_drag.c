#include "chart/view/edge_drag.h"

#include "chart/view/edges.h"
#include "chart/view/times.h"
#include "device/expression.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* In a line narrower than this, a drag moves by lines if it can. */
#define MIN_LINE_PX 120

/* A number that is dragged doubles in this distance, unless its steps would lie too far apart. */
#define DOUBLING_PX 60
#define MAX_STEP_PX 6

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

/* How many pitches lie before the edge; 0 where that is not known, as in a stage of a sweep. */
static double copies_before(const CcdModel *model, const CcdTarget *edge)
{
    const CcdParameters *parameters = model->setup->parameters;
    const CcdIndex *placers = edge->edge.origin.parameters;
    double pitch = ccd_parameters_value(parameters, placers[CCD_ORIGIN_PITCH]);

    if (placers[CCD_ORIGIN_CLOCK] == CCD_NONE || placers[CCD_ORIGIN_STAGE] != CCD_NONE ||
        placers[CCD_ORIGIN_START] != CCD_NONE || pitch <= 0 ||
        model->setup->device->signals[edge->signal].pixel_rate)
        return 0;
    return round((ccd_edge_number(model, edge, FALSE) -
                  ccd_parameters_value(parameters, placers[CCD_ORIGIN_CLOCK])) /
                 pitch);
}

/* An origin may also give the line length as its line, or the other end of a pulse that runs to the
 * end of its line as its start. Those bear on the edge's basis, but do not carry it along. */
static gboolean carries_edge(const CcdDevice *device, const CcdOrigin *origin, CcdOriginRole role)
{
    if (role == CCD_ORIGIN_START)
        return origin->cause == CCD_CAUSE_PATTERN && origin->item != CCD_NONE &&
               device->patterns[origin->item].is_stage;
    return (role == CCD_ORIGIN_LINE) ==
           (device->parameters[origin->parameters[role]].unit == CCD_UNIT_LINES);
}

/* Its `number_per_unit` is 0 for a parameter that is no distance. */
static CcdEdgeHandle handle_of(const CcdModel *model, const CcdTarget *edge, CcdOriginRole role)
{
    const CcdDevice *device = model->setup->device;
    const CcdIndex index = edge->edge.origin.parameters[role];
    const CcdSignal *signal = &device->signals[edge->signal];
    const CcdClock *clock = &signal->clock;
    const CcdRasterPlace place = ccd_place_of(model, edge->edge.time);
    const double clock_ticks = (double)place.shape->ticks_per_clock;
    CcdEdgeHandle handle = {.parameter = index,
                            .value = ccd_parameters_value(model->setup->parameters, index),
                            .unit = device->parameters[index].unit};

    if (!carries_edge(device, &edge->edge.origin, role))
        return handle;
    if (signal->pixel_rate && (index == clock->rise.parameter || index == clock->fall.parameter)) {
        handle.unit = CCD_UNIT_DEGREES;
        handle.number = ccd_edge_number(model, edge, TRUE);
        handle.ticks_per_unit =
            (clock->from_oscillator ? CCD_TICKS_PER_OSCILLATOR : clock_ticks) / clock->cycle;
        handle.number_per_unit = 360 * handle.ticks_per_unit / clock_ticks;
    } else if (handle.unit == CCD_UNIT_CLOCKS) {
        handle.number = ccd_edge_number(model, edge, FALSE);
        handle.number_per_unit = role == CCD_ORIGIN_PITCH ? copies_before(model, edge) : 1;
        handle.ticks_per_unit = handle.number_per_unit * clock_ticks;
    } else if (handle.unit == CCD_UNIT_LINES) {
        handle.number = (double)place.point.line;
        handle.number_per_unit = 1;
        handle.ticks_per_unit = clock_ticks * (double)place.shape->clocks_per_line;
    }
    return handle;
}

CcdEdgeHandles ccd_edge_handles(const CcdScene *scene, const CcdModel *model, const CcdTarget *edge)
{
    static const CcdOriginRole orders[2][4] = {
        {CCD_ORIGIN_CLOCK, CCD_ORIGIN_START, CCD_ORIGIN_PITCH, CCD_ORIGIN_LINE},
        {CCD_ORIGIN_LINE, CCD_ORIGIN_CLOCK, CCD_ORIGIN_START, CCD_ORIGIN_PITCH},
    };
    const CcdAxis *axis = &scene->charts[edge->chart].axis;
    double line = (double)ccd_length_of(ccd_place_of(model, edge->edge.time).line);
    gboolean by_lines = line < MIN_LINE_PX * ccd_axis_ticks_per_pixel(axis, axis->pieces[0].left);
    CcdEdgeHandles found = {0};

    for (gsize i = 0; edge->kind == CCD_TARGET_EDGE && i < G_N_ELEMENTS(orders[0]); i++) {
        if (!is_open(model, edge->edge.origin.parameters[orders[by_lines][i]]))
            continue;

        CcdEdgeHandle handle = handle_of(model, edge, orders[by_lines][i]);

        if (handle.number_per_unit > 0)
            found.handles[found.count++] = handle;
    }
    return found;
}

static double number_at(const CcdEdgeHandle *handle, double value)
{
    return handle->number + (value - handle->value) * handle->number_per_unit;
}

gboolean ccd_edge_handle_parse(const CcdEdgeHandle *handle, const CcdDevice *device,
                               const char *text, double *value, GError **error)
{
    const CcdParameter *parameter = &device->parameters[handle->parameter];
    const CcdParameter as_edge = {.unit = handle->unit, .value = handle->number};
    double number = 0;

    if (!ccd_parameter_parse(&as_edge, text, &number, error))
        return FALSE;
    *value = handle->value + (number - handle->number) / handle->number_per_unit;
    if (ccd_parameter_check(parameter, *value, NULL))
        return TRUE;

    const gboolean in_range = *value >= parameter->minimum && *value <= parameter->maximum;
    g_autofree char *low =
        ccd_format_number(number_at(handle, in_range ? floor(*value) : parameter->minimum), 9);
    g_autofree char *high =
        ccd_format_number(number_at(handle, in_range ? ceil(*value) : parameter->maximum), 9);

    g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                in_range ? _("the nearest that the edge can take are %s and %s")
                         : _("the edge can go from %s to %s"),
                low, high);
    return FALSE;
}

/* For an axis on which a tick is a pixel. */
static CcdEdgeHandle handle_of_number(const CcdModel *model, CcdIndex index)
{
    const CcdParameter *parameter = &model->setup->device->parameters[index];
    const double value = ccd_parameters_value(model->setup->parameters, index);
    const double doubling = MAX(fabs(value), DOUBLING_PX * parameter->step / MAX_STEP_PX);

    return (CcdEdgeHandle){index, value, parameter->unit, value, 1, DOUBLING_PX / doubling};
}

static CcdEdgeDrag drag_by(CcdEdgeHandle handle, const CcdScene *scene, const CcdModel *model,
                           const CcdTarget *edge)
{
    const CcdParameter *parameter = &model->setup->device->parameters[handle.parameter];

    return (CcdEdgeDrag){
        .handle = handle,
        .minimum = parameter->minimum,
        .maximum = parameter->maximum,
        .step = parameter->step,
        .time = edge->edge.time,
        .axis = scene->charts[edge->chart].axis,
    };
}

gboolean ccd_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                             const CcdTarget *edge)
{
    CcdEdgeHandles found = ccd_edge_handles(scene, model, edge);

    if (edge->kind == CCD_TARGET_PARAMETER)
        found.handles[found.count++] = handle_of_number(model, (CcdIndex)edge->index);
    if (found.count == 0)
        return FALSE;

    *drag = drag_by(found.handles[0], scene, model, edge);
    if (edge->kind == CCD_TARGET_PARAMETER)
        ccd_axis_init(&drag->axis, (CcdSpan){0, 1}, 0, 1);
    return TRUE;
}

static double clock_ticks_at(const CcdModel *model, const CcdTarget *edge)
{
    return (double)ccd_place_of(model, edge->edge.time).shape->ticks_per_clock;
}

static double clock_ns_at(const CcdModel *model, const CcdTarget *edge)
{
    return 1e9 * clock_ticks_at(model, edge) /
           (double)ccd_timeline_ticks_per_second(model->timeline);
}

/* How many clocks later `clock` comes with the parameter at its most than at its least. */
static double reach_of(const CcdModel *model, const CcdTarget *edge, const CcdExpression *clock,
                       CcdIndex index)
{
    const CcdParameter *parameter = &model->setup->device->parameters[index];
    const gint32 *values = ccd_timeline_values_at(model->timeline, edge->edge.time);
    g_autoptr(CcdParameters) trial = ccd_parameters_copy(model->setup->parameters);

    ccd_parameters_set(trial, index, parameter->minimum, NULL, NULL);

    const double earliest = ccd_term_value(clock->root, trial, values);

    ccd_parameters_set(trial, index, parameter->maximum, NULL, NULL);
    return ccd_term_value(clock->root, trial, values) - earliest;
}

/* `term` is a part of `clock`. A sum of times is searched from its end, where the edge's own is. */
static gboolean find_time(CcdEdgeHandle *handle, const CcdModel *model, const CcdTarget *edge,
                          const CcdExpression *clock, const CcdTerm *term)
{
    if (term == NULL)
        return FALSE;
    if (term->operation != CCD_OP_PARAMETER)
        return find_time(handle, model, edge, clock, term->right) ||
               find_time(handle, model, edge, clock, term->left);

    const CcdParameter *parameter = &model->setup->device->parameters[term->index];

    if (parameter->unit != CCD_UNIT_NANOSECONDS || !is_open(model, term->index))
        return FALSE;

    const double clock_ns = clock_ns_at(model, edge);
    /* How often the time is added. Rounding to whole clocks blurs the quotient a little. */
    const double times = round(reach_of(model, edge, clock, term->index) * clock_ns /
                               (parameter->maximum - parameter->minimum));

    *handle = (CcdEdgeHandle){
        .parameter = term->index,
        .value = ccd_parameters_value(model->setup->parameters, term->index),
        .unit = CCD_UNIT_CLOCKS,
        .number = ccd_edge_number(model, edge, FALSE),
        .number_per_unit = times / clock_ns,
        .ticks_per_unit = times / clock_ns * clock_ticks_at(model, edge),
    };
    return times > 0;
}

gboolean ccd_edge_drag_begin_by_time(CcdEdgeDrag *drag, const CcdScene *scene,
                                     const CcdModel *model, const CcdTarget *edge, CcdNumber clock)
{
    CcdEdgeHandle handle;

    if (clock.expression == NULL ||
        !find_time(&handle, model, edge, clock.expression, clock.expression->root))
        return FALSE;
    *drag = drag_by(handle, scene, model, edge);
    /* A step of less than a clock would often leave the edge where it is. */
    drag->step *= ceil(clock_ns_at(model, edge) / drag->step);
    return TRUE;
}

double ccd_edge_drag_value(const CcdEdgeDrag *drag, double x)
{
    double moved =
        (double)(ccd_axis_time(&drag->axis, x) - drag->time) / drag->handle.ticks_per_unit;
    double value = drag->handle.value + round(moved / drag->step) * drag->step;

    return CLAMP(value, drag->minimum, drag->maximum);
}
