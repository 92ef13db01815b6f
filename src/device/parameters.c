#include "device/parameters.h"

#include "device/expression.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    double value;
    char *source; /* A GRefString for a value that the user set; otherwise NULL */
} Entry;

struct CcdParameters {
    const CcdDevice *device;
    CcdIndex oscillator;
    Entry entries[];
};

static gsize size_for(const CcdDevice *device)
{
    return sizeof(CcdParameters) + (gsize)device->parameter_count * sizeof(Entry);
}

CcdParameters *ccd_parameters_new(const CcdDevice *device)
{
    CcdParameters *const parameters = g_malloc0(size_for(device));

    parameters->device = ccd_device_ref(device);
    parameters->oscillator = ccd_device_index(device, CCD_LIST_PARAMETERS, "oscillator_hz");
    for (CcdIndex i = 0; i < device->parameter_count; i++)
        parameters->entries[i].value = device->parameters[i].value;
    return parameters;
}

CcdParameters *ccd_parameters_copy(const CcdParameters *parameters)
{
    CcdParameters *const copy = g_memdup2(parameters, size_for(parameters->device));

    ccd_device_ref(copy->device);
    for (CcdIndex i = 0; i < copy->device->parameter_count; i++) {
        if (copy->entries[i].source != NULL)
            g_ref_string_acquire(copy->entries[i].source);
    }
    return copy;
}

void ccd_parameters_free(CcdParameters *parameters)
{
    for (CcdIndex i = 0; i < parameters->device->parameter_count; i++)
        ccd_parameters_reset(parameters, i);
    ccd_device_unref(parameters->device);
    g_free(parameters);
}

const CcdDevice *ccd_parameters_device(const CcdParameters *parameters)
{
    return parameters->device;
}

gboolean ccd_parameters_equal(const CcdParameters *a, const CcdParameters *b)
{
    if (a->device != b->device)
        return FALSE;
    for (CcdIndex i = 0; i < a->device->parameter_count; i++) {
        if (a->entries[i].value != b->entries[i].value ||
            g_strcmp0(a->entries[i].source, b->entries[i].source) != 0)
            return FALSE;
    }
    return TRUE;
}

static char *with_unit(const CcdParameter *parameter, double value)
{
    const char *const unit = ccd_unit_label(parameter->unit);

    return g_strdup_printf("%.12g%s%s", value, unit[0] == '\0' ? "" : " ", unit);
}

gboolean ccd_parameter_check(const CcdParameter *parameter, double value, GError **error)
{
    if (!(value >= parameter->minimum && value <= parameter->maximum)) {
        g_autofree char *maximum = with_unit(parameter, parameter->maximum);
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s cannot be %.12g: it takes %.12g to %s"),
                        parameter->name, value, parameter->minimum, maximum);
    }
    if (parameter->step == floor(parameter->step) && value != floor(value))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s cannot be %.15g: it takes whole numbers"),
                        parameter->name, value);
    return TRUE;
}

gboolean ccd_parameters_set(CcdParameters *parameters, CcdIndex index, double value,
                            const char *source, GError **error)
{
    if (!ccd_parameter_check(&parameters->device->parameters[index], value, error))
        return FALSE;

    /* Copied first, since `source` may be the text that the reset lets go. */
    char *const kept = g_ref_string_new(source == NULL ? "" : source);
    ccd_parameters_reset(parameters, index);
    parameters->entries[index] = (Entry){value, kept};
    return TRUE;
}

void ccd_parameters_reset(CcdParameters *parameters, CcdIndex index)
{
    g_clear_pointer(&parameters->entries[index].source, g_ref_string_release);
    parameters->entries[index].value = parameters->device->parameters[index].value;
}

gboolean ccd_parameters_take(CcdParameters *parameters, const CcdParameters *from, GError **error)
{
    for (CcdIndex i = 0; i < from->device->parameter_count; i++) {
        if (!ccd_parameters_is_set(from, i))
            continue;

        const CcdIndex index = ccd_device_find(parameters->device, CCD_LIST_PARAMETERS,
                                               from->device->parameters[i].name, error);
        if (index == CCD_NONE || !ccd_parameters_set(parameters, index, from->entries[i].value,
                                                     from->entries[i].source, error))
            return FALSE;
    }
    return TRUE;
}

double ccd_parameters_value(const CcdParameters *parameters, CcdIndex index)
{
    return parameters->entries[index].value;
}

gboolean ccd_parameters_is_set(const CcdParameters *parameters, CcdIndex index)
{
    return parameters->entries[index].source != NULL;
}

CcdBasis ccd_parameters_basis(const CcdParameters *parameters, CcdIndex index)
{
    return ccd_parameters_is_set(parameters, index) ? CCD_BASIS_USER
                                                    : parameters->device->parameters[index].basis;
}

const char *ccd_parameters_source(const CcdParameters *parameters, CcdIndex index)
{
    return ccd_parameters_is_set(parameters, index) ? parameters->entries[index].source
                                                    : parameters->device->parameters[index].source;
}

double ccd_parameters_number(const CcdParameters *parameters, CcdNumber number)
{
    double result;

    if (number.expression != NULL) {
        ccd_expression_evaluate(number.expression, parameters, NULL, &result, NULL);
        return result;
    }
    return number.offset +
           (number.parameter == CCD_NONE ? 0 : parameters->entries[number.parameter].value);
}

gint32 ccd_parameters_whole(const CcdParameters *parameters, CcdNumber number)
{
    return (gint32)lround(ccd_parameters_number(parameters, number));
}

CcdBasis ccd_parameters_origin_basis(const CcdParameters *parameters, const CcdOrigin *origin)
{
    const CcdDevice *const device = parameters->device;
    const gboolean plain_clock = origin->parameters[CCD_ORIGIN_CLOCK] == CCD_NONE;
    CcdBasis basis = CCD_BASIS_STATED;

    if (origin->item != CCD_NONE && origin->cause == CCD_CAUSE_FORCED)
        basis = device->states[origin->item].basis;
    else if (origin->item != CCD_NONE && plain_clock)
        basis = device->patterns[origin->item].basis;
    else if (!device->built_in && origin->cause == CCD_CAUSE_PATTERN && plain_clock)
        basis = CCD_BASIS_USER;

    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        if (origin->parameters[role] != CCD_NONE)
            basis = MAX(basis, ccd_parameters_basis(parameters, origin->parameters[role]));
    }
    return basis;
}

CcdIndex ccd_parameters_less_certain(const CcdParameters *parameters, CcdIndex a, CcdIndex b)
{
    if (a == CCD_NONE || b == CCD_NONE)
        return (CcdIndex)MAX(a, b);
    if (ccd_parameters_basis(parameters, b) > ccd_parameters_basis(parameters, a))
        return b;
    return a;
}

gint64 ccd_parameters_oscillator_hz(const CcdParameters *parameters)
{
    return llround(parameters->entries[parameters->oscillator].value);
}

/* The first signal whose voltage or edge the parameter sets, or NULL. */
static const char *signal_using(const CcdDevice *device, CcdIndex parameter)
{
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *const signal = &device->signals[i];
        for (CcdLevel level = 0; signal->has_volts && level < signal->level_count; level++) {
            if (signal->volts[level].parameter == parameter)
                return signal->name;
        }
    }
    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        for (CcdIndex p = 0; p < device->patterns[i].pulse_count; p++) {
            const CcdPulse *const pulse = &device->patterns[i].pulses[p];
            if (pulse->from.parameter == parameter ||
                (!pulse->to_end && pulse->to.parameter == parameter))
                return device->signals[pulse->signal].name;
        }
    }
    return NULL;
}

void ccd_parameters_diagnose(const CcdParameters *parameters, CcdDiagnostics *diagnostics)
{
    for (CcdIndex i = 0; i < parameters->device->parameter_count; i++) {
        const CcdParameter *const parameter = &parameters->device->parameters[i];
        const CcdLimit *const limit = &parameter->limit;
        const double value = parameters->entries[i].value;
        const double room = MIN(value - limit->minimum, limit->maximum - value);
        if (limit->code == NULL || room >= 0)
            continue;

        g_autofree char *margin = with_unit(parameter, room);
        g_autofree char *given = with_unit(parameter, value);
        g_autofree char *maximum = with_unit(parameter, limit->maximum);
        const gboolean nominal = limit->minimum == limit->maximum;
        /* A slower clock only lengthens each pulse, so it breaks no stated minimum. */
        const gboolean slower =
            nominal && parameter->unit == CCD_UNIT_HERTZ && value < limit->minimum;
        const CcdDiagnostic finding = {
            .severity = slower && limit->severity == CCD_SEVERITY_WARNING ? CCD_SEVERITY_NOTE
                                                                          : limit->severity,
            .code = limit->code,
            .source = limit->source,
            .margin = margin,
            .assumed = ccd_parameters_basis(parameters, i) == CCD_BASIS_ASSUMED,
            .placed = TRUE,
            .signal = signal_using(parameters->device, i),
        };
        if (nominal)
            ccd_diagnostics_add(diagnostics, &finding,
                                _("%s is %s, but the datasheet describes the part at %s only, and "
                                  "states no range. Use that value, or test yours on the board."),
                                parameter->name, given, maximum);
        else
            ccd_diagnostics_add(diagnostics, &finding,
                                _("%s is %s, outside what the datasheet allows. Use %.12g to %s."),
                                parameter->name, given, limit->minimum, maximum);
    }
}
