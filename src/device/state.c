#include "device/state.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Small enough that the sum of two marks fits. */
#define MAX_MARK 1000000000

gint32 ccd_state_setting(const CcdState *state, const char *name)
{
    return state->values[ccd_device_index(state->device, CCD_LIST_SETTINGS, name)];
}

gint32 ccd_state_parameter(const CcdState *state, const char *name)
{
    return ccd_state_mark(state, name).value;
}

CcdMark ccd_state_mark(const CcdState *state, const char *parameter)
{
    const CcdIndex index = ccd_device_index(state->device, CCD_LIST_PARAMETERS, parameter);

    return ccd_state_mark_of(state, (CcdNumber){.parameter = index});
}

CcdMark ccd_state_mark_of(const CcdState *state, CcdNumber number)
{
    const gint64 value = ccd_state_amount(state, number).value;

    return (CcdMark){(gint32)CLAMP(value, -MAX_MARK, MAX_MARK),
                     ccd_number_parameter(number, state->parameters)};
}

CcdMark ccd_mark_plus(CcdMark mark, gint32 offset)
{
    return (CcdMark){mark.value + offset, mark.parameter};
}

CcdOrigin ccd_point_origin(CcdFieldPoint point, CcdCause cause)
{
    CcdOrigin origin = ccd_origin_of(cause);

    origin.parameters[CCD_ORIGIN_CLOCK] = point.clock.parameter;
    origin.parameters[CCD_ORIGIN_LINE] = point.line.parameter;
    return origin;
}

static gboolean refuse_order(const CcdState *state, CcdNumber first, CcdNumber second,
                             gint64 excess, const char *rule, GError **error)
{
    g_autoptr(GString) inputs = g_string_new(NULL);

    ccd_number_list_inputs(first, state->parameters, state->values, inputs);
    ccd_number_list_inputs(second, state->parameters, state->values, inputs);
    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s (%sout by %lld)"), rule, inputs->str,
                    (long long)excess);
}

gboolean ccd_state_require_order(const CcdState *state, CcdMark first, CcdMark second,
                                 const char *rule, GError **error)
{
    return first.value <= second.value ||
           refuse_order(state, (CcdNumber){.parameter = first.parameter},
                        (CcdNumber){.parameter = second.parameter},
                        (gint64)first.value - second.value, rule, error);
}

CcdAmount ccd_state_amount(const CcdState *state, CcdNumber number)
{
    double value = 0;
    gboolean failed = FALSE;

    if (number.expression != NULL)
        failed = !ccd_expression_evaluate(number.expression, state->parameters, state->values,
                                          &value, NULL);
    else
        value = ccd_parameters_number(state->parameters, number);
    return (CcdAmount){llround(value), number, failed};
}

CcdAmount ccd_amount_plus(CcdAmount amount, gint64 offset)
{
    amount.value += offset;
    return amount;
}

gboolean ccd_state_require_amounts(const CcdState *state, CcdAmount first, CcdAmount second,
                                   const char *rule, GError **error)
{
    double unused;

    if (first.failed || second.failed)
        return ccd_expression_evaluate((first.failed ? first : second).number.expression,
                                       state->parameters, state->values, &unused, error);
    return first.value <= second.value || refuse_order(state, first.number, second.number,
                                                       first.value - second.value, _(rule), error);
}
