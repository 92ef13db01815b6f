#include "device/expression.h"

#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define NANOSECONDS_PER_SECOND 1e9

/* A result this near a multiple of a half, for its size, is that multiple: 5 µs at 2 MHz has to be
 * 10 clocks however it is rounded. */
#define ROUNDING_NOISE 4e-15

/* Up to here a double holds every whole number, and its halves. */
#define MAX_EXACT 4e15

typedef struct {
    const CcdParameters *parameters;
    const gint32 *values;
    double units_per_second;
    const char *fault; /* The first, untranslated */
} Evaluation;

static gint32 setting_value(const CcdParameters *parameters, const gint32 *values, CcdIndex index)
{
    return values != NULL ? values[index]
                          : ccd_parameters_device(parameters)->settings[index].reset_value;
}

static double operate(CcdOperation operation, double a, double b)
{
    switch (operation) {
    case CCD_OP_ROUND:
        return round(a);
    case CCD_OP_FLOOR:
        return floor(a);
    case CCD_OP_CEIL:
        return ceil(a);
    case CCD_OP_ADD:
        return a + b;
    case CCD_OP_SUBTRACT:
        return a - b;
    case CCD_OP_MULTIPLY:
        return a * b;
    case CCD_OP_DIVIDE:
        return a / b;
    case CCD_OP_MOD:
        return a - b * floor(a / b);
    case CCD_OP_MIN:
        return MIN(a, b);
    case CCD_OP_MAX:
        return MAX(a, b);
    case CCD_OP_LESS:
        return a < b;
    case CCD_OP_AT_MOST:
        return a <= b;
    case CCD_OP_EQUAL:
        return a == b;
    default:
        return a != b;
    }
}

static double fail(Evaluation *evaluation, const char *fault)
{
    if (evaluation->fault == NULL)
        evaluation->fault = fault;
    return 0;
}

static double settle(Evaluation *evaluation, double value)
{
    const double nearest = round(2 * value) / 2;

    if (!(fabs(value) <= MAX_EXACT))
        return fail(evaluation, N_("it overflows"));
    return fabs(value - nearest) <= ROUNDING_NOISE * fabs(value) ? nearest : value;
}

static double evaluate(Evaluation *evaluation, const CcdTerm *term)
{
    if (term->operation == CCD_OP_CONSTANT)
        return term->value;
    if (term->operation == CCD_OP_SECONDS)
        return settle(evaluation, term->value * evaluation->units_per_second);
    if (term->operation == CCD_OP_PARAMETER)
        return ccd_parameters_value(evaluation->parameters, term->index);
    if (term->operation == CCD_OP_SETTING)
        return setting_value(evaluation->parameters, evaluation->values, term->index);

    const double left = evaluate(evaluation, term->left);
    const double right = term->right != NULL ? evaluate(evaluation, term->right) : 0;
    if (right == 0 && (term->operation == CCD_OP_DIVIDE || term->operation == CCD_OP_MOD))
        return fail(evaluation, N_("it divides by zero"));
    return settle(evaluation, operate(term->operation, left, right));
}

static double pixel_clock_hz(const CcdParameters *parameters)
{
    return (double)ccd_parameters_oscillator_hz(parameters) /
           ccd_parameters_device(parameters)->pixel_divide;
}

double ccd_term_value(const CcdTerm *term, const CcdParameters *parameters, const gint32 *values)
{
    Evaluation evaluation = {parameters, values, parameters ? pixel_clock_hz(parameters) : 0, NULL};
    const double value = evaluate(&evaluation, term);

    return evaluation.fault == NULL ? value : NAN;
}

gboolean ccd_expression_evaluate(const CcdExpression *expression, const CcdParameters *parameters,
                                 const gint32 *values, double *result, GError **error)
{
    Evaluation evaluation = {
        parameters, values,
        expression->in_nanoseconds ? NANOSECONDS_PER_SECOND : pixel_clock_hz(parameters), NULL};

    *result = evaluate(&evaluation, expression->root);
    if (fabs(*result) > expression->limit)
        fail(&evaluation, N_("it overflows"));
    if (evaluation.fault == NULL)
        return TRUE;

    g_autoptr(GString) inputs = g_string_new(NULL);
    *result = 0;
    ccd_number_list_inputs((CcdNumber){CCD_NONE, 0, expression}, parameters, values, inputs);
    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("“%s” cannot be worked out: %s%s"),
                    expression->text, inputs->str, _(evaluation.fault));
}

static CcdIndex least_certain(const CcdTerm *term, const CcdParameters *parameters)
{
    if (term == NULL)
        return CCD_NONE;
    if (term->operation == CCD_OP_PARAMETER)
        return term->index;
    return ccd_parameters_less_certain(parameters, least_certain(term->left, parameters),
                                       least_certain(term->right, parameters));
}

gboolean ccd_numbers_equal(CcdNumber a, CcdNumber b)
{
    return a.parameter == b.parameter && a.offset == b.offset && a.expression == b.expression;
}

CcdIndex ccd_number_parameter(CcdNumber number, const CcdParameters *parameters)
{
    if (number.expression != NULL)
        return least_certain(number.expression->root, parameters);
    return number.parameter;
}

static void list_inputs(const CcdTerm *term, const CcdParameters *parameters, const gint32 *values,
                        GString *text)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    g_autofree char *input = NULL;

    if (term == NULL)
        return;
    if (term->operation == CCD_OP_PARAMETER) {
        input = g_strdup_printf(" %s = %.12g, ", device->parameters[term->index].name,
                                ccd_parameters_value(parameters, term->index));
    } else if (term->operation == CCD_OP_SETTING) {
        const CcdSetting *const setting = &device->settings[term->index];
        g_autofree char *value =
            ccd_setting_to_text(setting, setting_value(parameters, values, term->index));
        input = g_strdup_printf(" %s = %s, ", setting->name, value);
    }
    if (input != NULL && !g_str_has_prefix(text->str, input + 1) && !strstr(text->str, input))
        g_string_append(text, input + 1);
    list_inputs(term->left, parameters, values, text);
    list_inputs(term->right, parameters, values, text);
}

void ccd_number_list_inputs(CcdNumber number, const CcdParameters *parameters, const gint32 *values,
                            GString *text)
{
    const CcdTerm alone = {.operation = CCD_OP_PARAMETER, .index = number.parameter};

    if (number.expression != NULL || number.parameter != CCD_NONE)
        list_inputs(number.expression != NULL ? number.expression->root : &alone, parameters,
                    values, text);
}
