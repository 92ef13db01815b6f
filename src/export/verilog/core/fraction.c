/* Turns an expression into whole-number arithmetic. The model keeps fractions until it rounds, so
 * each term is a numerator over a denominator here. */
#include "base/error.h"
#include "export/verilog/core/value.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A constant counts as a fraction that is this near, for its size: a few steps of a double. */
#define NEARNESS 1e-15
#define MAX_DENOMINATOR 1e12

/* Settings for which the result is held against the model's, whose rounding noise could differ. */
#define TRIALS 256

typedef struct {
    const CcdValue *over;
    const CcdValue *under; /* Positive */
} Fraction;

typedef struct {
    CcdValues *values;
    const char *fault; /* The first, untranslated */
} Reading;

static Fraction whole(const Reading *reading, const CcdValue *value)
{
    return (Fraction){value, ccd_value_constant(reading->values, 1)};
}

static Fraction fail(Reading *reading, const char *fault)
{
    if (reading->fault == NULL)
        reading->fault = fault;
    return whole(reading, ccd_value_constant(reading->values, 1));
}

/* By continued fractions. */
static Fraction of_constant(Reading *reading, double number)
{
    long double over[] = {0, 1};
    long double under[] = {1, 0};

    for (long double rest = number; under[1] <= MAX_DENOMINATOR && isfinite(rest);) {
        const long double part = floorl(rest);
        const long double next[] = {part * over[1] + over[0], part * under[1] + under[0]};

        if (fabsl(next[0] / next[1] - number) <= NEARNESS * fabs(number) &&
            fabsl(next[0]) < CCD_VALUE_LIMIT && next[1] <= MAX_DENOMINATOR)
            return (Fraction){ccd_value_constant(reading->values, (gint64)next[0]),
                              ccd_value_constant(reading->values, (gint64)next[1])};
        over[0] = over[1];
        under[0] = under[1];
        over[1] = next[0];
        under[1] = next[1];
        rest = 1 / (rest - part);
    }
    return fail(reading, N_("one of its numbers is no simple fraction"));
}

static gint64 common_factor(const CcdValue *value, gint64 factor)
{
    for (gint64 other = ABS(value->number); other != 0;) {
        const gint64 rest = factor % other;
        factor = other;
        other = rest;
    }
    return value->kind == CCD_VALUE_SUM ? common_factor(value->b, factor) : factor;
}

static const CcdValue *divide_exactly(CcdValues *values, const CcdValue *value, gint64 factor)
{
    const CcdValue *result = ccd_value_constant(values, 0);

    for (; value->kind == CCD_VALUE_SUM; value = value->b) {
        CcdValue alone = {.kind = CCD_VALUE_SUM, .a = value->a, .b = ccd_value_constant(values, 0)};
        alone.number = value->number / factor;
        result = ccd_value_add(values, result, 1, &alone);
    }
    return ccd_value_plus(values, result, value->number / factor);
}

static Fraction reduce(Reading *reading, const CcdValue *over, const CcdValue *under)
{
    if (MAX(MAX(over->high, -over->low), under->high) >= CCD_VALUE_LIMIT)
        return fail(reading, N_("it needs more than 61 bits"));

    const gint64 factor = MAX(common_factor(over, common_factor(under, 0)), 1);
    return (Fraction){divide_exactly(reading->values, over, factor),
                      divide_exactly(reading->values, under, factor)};
}

static const CcdValue *round_to_whole(const Reading *reading, CcdOperation how, Fraction x)
{
    CcdValues *const values = reading->values;

    if (ccd_value_is(x.under, 1))
        return x.over;
    if (how == CCD_OP_CEIL) {
        x.over = ccd_value_plus(values, ccd_value_add(values, x.over, 1, x.under), -1);
    } else if (how == CCD_OP_ROUND) {
        const CcdValue *const negative =
            ccd_value_of(values, CCD_VALUE_AT_MOST, x.over, ccd_value_constant(values, -1));
        x.over = ccd_value_add(values, ccd_value_add(values, x.under, 2, x.over), -1, negative);
        x.under = ccd_value_add(values, x.under, 1, x.under);
    }
    return ccd_value_of(values, CCD_VALUE_QUOTIENT, x.over, x.under);
}

/* Settings that make it 0 are not taken, so the hardware need not divide by that. */
static const CcdValue *positive(Reading *reading, const CcdValue *divisor)
{
    CcdValues *const values = reading->values;
    const CcdValue *const one = ccd_value_constant(values, 1);

    if (divisor->low < 0)
        fail(reading, N_("it may divide by a negative number"));
    values->defined = ccd_value_of(values, CCD_VALUE_MIN, values->defined,
                                   ccd_value_of(values, CCD_VALUE_AT_MOST, one, divisor));
    return ccd_value_of(values, CCD_VALUE_MAX, divisor, one);
}

static Fraction combine(Reading *reading, CcdOperation operation, Fraction x, Fraction y)
{
    CcdValues *const values = reading->values;
    const gboolean alike = x.under == y.under;
    const CcdValue *const a = alike ? x.over : ccd_value_times(values, x.over, y.under);
    const CcdValue *const b = alike ? y.over : ccd_value_times(values, y.over, x.under);
    const CcdValue *const under = alike ? x.under : ccd_value_times(values, x.under, y.under);
    const CcdValue *const sign = ccd_value_constant(values, b->high < 0 ? -1 : 1);

    switch (operation) {
    case CCD_OP_ADD:
    case CCD_OP_SUBTRACT:
        return reduce(reading, ccd_value_add(values, a, operation == CCD_OP_ADD ? 1 : -1, b),
                      under);
    case CCD_OP_MULTIPLY:
        return reduce(reading, ccd_value_times(values, x.over, y.over),
                      ccd_value_times(values, x.under, y.under));
    case CCD_OP_DIVIDE:
        return reduce(reading, ccd_value_times(values, a, sign),
                      positive(reading, ccd_value_times(values, b, sign)));
    case CCD_OP_MOD:
        return reduce(reading, ccd_value_of(values, CCD_VALUE_REMAINDER, a, positive(reading, b)),
                      under);
    case CCD_OP_MIN:
        return reduce(reading, ccd_value_of(values, CCD_VALUE_MIN, a, b), under);
    case CCD_OP_MAX:
        return reduce(reading, ccd_value_of(values, CCD_VALUE_MAX, a, b), under);
    case CCD_OP_LESS:
        return whole(reading,
                     ccd_value_of(values, CCD_VALUE_AT_MOST, ccd_value_plus(values, a, 1), b));
    case CCD_OP_AT_MOST:
        return whole(reading, ccd_value_of(values, CCD_VALUE_AT_MOST, a, b));
    case CCD_OP_EQUAL:
        return whole(reading, ccd_value_of(values, CCD_VALUE_EQUAL, a, b));
    default:
        return whole(reading, ccd_value_add(values, ccd_value_constant(values, 1), -1,
                                            ccd_value_of(values, CCD_VALUE_EQUAL, a, b)));
    }
}

static Fraction of_term(Reading *reading, const CcdTerm *term)
{
    if (!term->uses_settings)
        return of_constant(reading, ccd_term_value(term, reading->values->state->parameters, NULL));
    if (term->operation == CCD_OP_SETTING)
        return whole(reading, ccd_value_setting(reading->values, term->index));

    const Fraction left = of_term(reading, term->left);
    if (term->right == NULL)
        return whole(reading, round_to_whole(reading, term->operation, left));
    return combine(reading, term->operation, left, of_term(reading, term->right));
}

/* Half of the trials take each setting from the ends of its range. */
static gboolean agrees_with_model(const CcdState *state, CcdNumber number, const CcdValue *value)
{
    const CcdDevice *const device = state->device;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree gint32 *settings = g_malloc0(ccd_device_values_size(device));
    const CcdState trial = {device, state->parameters, settings, NULL};

    for (int i = 0; i < TRIALS; i++) {
        for (CcdIndex k = 0; k < device->setting_count; k++) {
            const CcdSetting *const setting = &device->settings[k];
            const gint32 end = g_rand_boolean(random) ? setting->minimum : setting->maximum;
            settings[k] =
                i % 2 == 0 && g_rand_boolean(random)
                    ? end
                    : g_rand_int_range(random, setting->minimum - 1, setting->maximum) + 1;
        }

        const CcdAmount amount = ccd_state_amount(&trial, number);
        if (!amount.failed && amount.value != ccd_value_at(value, settings))
            return FALSE;
    }
    return TRUE;
}

const CcdValue *ccd_value_of_number(CcdValues *values, CcdNumber number)
{
    if (number.expression == NULL || !number.expression->root->uses_settings)
        return ccd_value_constant(values, ccd_state_amount(values->state, number).value);

    Reading reading = {values, NULL};
    const CcdValue *const value =
        round_to_whole(&reading, CCD_OP_ROUND, of_term(&reading, number.expression->root));

    if (reading.fault == NULL && agrees_with_model(values->state, number, value))
        return value;
    if (values->error == NULL)
        g_set_error(&values->error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("“%s” cannot become hardware: %s"), number.expression->text,
                    reading.fault != NULL ? _(reading.fault)
                                          : _("whole numbers would round it differently"));
    return ccd_value_constant(values, 0);
}
