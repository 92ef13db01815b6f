/* Finds what a figure rests on, by nudging each parameter a notch and measuring again. */
#include "analysis/figures.h"

static void mark(gboolean *marks, CcdIndex parameter, gboolean value)
{
    if (parameter != CCD_NONE)
        marks[parameter] = value;
}

/* A parameter that places an edge within a pattern can only matter if that edge bounds the
 * exposure. The others, which sequencers read, all have to be tried. */
static gboolean *parameters_to_try(const CcdDevice *device, const CcdFigures *figures)
{
    gboolean *const tried = g_new(gboolean, (gsize)device->parameter_count);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdUnit unit = device->parameters[i].unit;
        tried[i] =
            unit != CCD_UNIT_DEGREES && unit != CCD_UNIT_NANOSECONDS && unit != CCD_UNIT_VOLTS;
    }
    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        const CcdPattern *const pattern = &device->patterns[i];
        mark(tried, pattern->pitch.parameter, FALSE);
        for (CcdIndex p = 0; p < pattern->pulse_count; p++) {
            mark(tried, pattern->pulses[p].from.parameter, FALSE);
            mark(tried, pattern->pulses[p].to.parameter, FALSE);
        }
    }
    mark(tried, ccd_device_find(device, CCD_LIST_PARAMETERS, "clocks_per_line", NULL), TRUE);
    for (int role = 0; figures->reads_out && role < CCD_ORIGIN_ROLE_COUNT; role++) {
        mark(tried, figures->exposure.start.origin.parameters[role], TRUE);
        mark(tried, figures->exposure.end.origin.parameters[role], TRUE);
    }
    return tried;
}

/* Upward if that is allowed, or else downward. FALSE for a parameter with no room either way. */
static gboolean measure_moved(CcdParameters *trial, CcdIndex index, const gint32 *values,
                              CcdFigures *moved)
{
    const CcdParameter *const parameter = &ccd_parameters_device(trial)->parameters[index];
    gboolean measured = FALSE;

    for (int direction = 1; direction >= -1 && !measured; direction -= 2) {
        measured = ccd_parameters_set(trial, index, parameter->value + direction * parameter->step,
                                      NULL, NULL) &&
                   ccd_figures_measure(trial, values, moved, NULL);
    }
    ccd_parameters_reset(trial, index);
    return measured;
}

void ccd_assumptions_find(const CcdParameters *parameters, const gint32 *values,
                          const CcdFigures *figures, CcdAssumptions *assumptions)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    g_autofree gboolean *tried = parameters_to_try(device, figures);
    g_autoptr(CcdParameters) trial = ccd_parameters_copy(parameters);

    assumptions->exposure = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    assumptions->frame_rate = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    assumptions->line = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        CcdFigures moved;
        if (!tried[i] || ccd_parameters_basis(parameters, i) != CCD_BASIS_ASSUMED ||
            !measure_moved(trial, i, values, &moved))
            continue;
        if (moved.exposure_s != figures->exposure_s)
            g_array_append_val(assumptions->exposure, i);
        if (moved.frame_rate_hz != figures->frame_rate_hz)
            g_array_append_val(assumptions->frame_rate, i);
        if (moved.shape.clocks_per_line != figures->shape.clocks_per_line ||
            moved.pixel_clock_hz != figures->pixel_clock_hz)
            g_array_append_val(assumptions->line, i);
    }
}

void ccd_assumptions_clear(CcdAssumptions *assumptions)
{
    g_clear_pointer(&assumptions->exposure, g_array_unref);
    g_clear_pointer(&assumptions->frame_rate, g_array_unref);
    g_clear_pointer(&assumptions->line, g_array_unref);
}
