#include "device/pattern.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Each copy is laid out on its own, so this bounds the time that a line takes to draw. */
#define MAX_COPIES 8192

static CcdTicks phase_ticks(const CcdParameters *parameters, const CcdClock *clock, CcdNumber phase,
                            CcdTicks unit, CcdOrigin *origin)
{
    *origin = ccd_origin_of(CCD_CAUSE_PATTERN);
    origin->parameters[CCD_ORIGIN_CLOCK] = phase.parameter;
    if (phase.expression != NULL)
        origin->parameters[CCD_ORIGIN_INPUT] = ccd_number_parameter(phase, parameters);
    return llround(ccd_parameters_number(parameters, phase) * (double)unit / clock->cycle);
}

CcdClockWave ccd_clock_wave_of(const CcdParameters *parameters, const CcdClock *clock,
                               CcdTicks ticks_per_clock)
{
    const CcdTicks unit = clock->from_oscillator ? CCD_TICKS_PER_OSCILLATOR : ticks_per_clock;
    CcdClockWave wave = {.period = unit * clock->period_numerator / clock->period_denominator};

    wave.rise = phase_ticks(parameters, clock, clock->rise, unit, &wave.rise_origin);
    wave.fall = phase_ticks(parameters, clock, clock->fall, unit, &wave.fall_origin);
    return wave;
}

static gboolean check_copies(const CcdState *state, const CcdPattern *pattern, CcdAmount earliest,
                             CcdAmount latest, CcdAmount room, GError **error)
{
    const CcdAmount copies = ccd_state_amount(state, pattern->copies);
    const CcdAmount pitch = ccd_state_amount(state, pattern->pitch);
    const gboolean blames_end = latest.number.parameter != CCD_NONE || latest.number.expression;
    CcdAmount width = blames_end ? latest : earliest;
    CcdAmount last_end = copies.number.expression != NULL ? copies : pitch;

    if (!ccd_state_require_amounts(state, CCD_AMOUNT(1), copies,
                                   N_("there must be at least one copy"), error) ||
        !ccd_state_require_amounts(state, copies, CCD_AMOUNT(MAX_COPIES),
                                   N_("there are too many copies"), error))
        return FALSE;
    width.value = latest.value - earliest.value;
    last_end.value = latest.value + (copies.value - 1) * pitch.value;
    return copies.value == 1 ||
           (ccd_state_require_amounts(state, width, pitch,
                                      N_("each copy of the pulses must end before the next begins"),
                                      error) &&
            (pattern->may_overrun ||
             ccd_state_require_amounts(
                 state, last_end, room,
                 N_("the last copy of the pulses must end within its line or stage"), error)));
}

static gboolean check_pulses(const CcdState *state, const CcdPattern *pattern, CcdAmount room,
                             GError **error)
{
    CcdAmount earliest = room;
    CcdAmount latest = CCD_AMOUNT(0);

    if (!ccd_state_require_amounts(state, CCD_AMOUNT(1), room,
                                   N_("its line or stage must be at least one clock long"), error))
        return FALSE;
    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        const CcdPulse *const pulse = &pattern->pulses[i];
        const CcdAmount from = ccd_state_amount(state, pulse->from);
        const CcdAmount to = pulse->to_end ? room : ccd_state_amount(state, pulse->to);
        const CcdAmount every = ccd_state_amount(state, pulse->every);
        const struct {
            CcdAmount first;
            CcdAmount second;
            const char *rule;
        } orders[] = {
            {CCD_AMOUNT(0), from, N_("a pulse cannot start before clock 0")},
            {ccd_amount_plus(from, 1), to, N_("a pulse must end after it starts")},
            {to, room, N_("a pulse must end within its line or stage")},
            {CCD_AMOUNT(1), every, N_("“every” must be at least 1")},
            {every, CCD_AMOUNT(MAX_COPIES), N_("“every” is too large")},
        };
        for (gsize k = 0; k < G_N_ELEMENTS(orders); k++) {
            if (!ccd_state_require_amounts(state, orders[k].first, orders[k].second, orders[k].rule,
                                           error))
                return FALSE;
        }
        earliest = from.value < earliest.value ? from : earliest;
        latest = to.value > latest.value ? to : latest;
    }
    return check_copies(state, pattern, earliest, latest, room, error);
}

gboolean ccd_pattern_check(const CcdState *state, const CcdPattern *pattern, CcdAmount line_clocks,
                           GError **error)
{
    if (check_pulses(state, pattern,
                     pattern->is_stage ? ccd_state_amount(state, pattern->length) : line_clocks,
                     error))
        return TRUE;
    g_prefix_error(error, "%s: ", pattern->label);
    return FALSE;
}

gboolean ccd_signal_check_clock(const CcdState *state, const CcdSignal *signal, GError **error)
{
    if (!signal->pixel_rate)
        return TRUE;

    /* No pixel clock is shorter than the oscillator's, so edges apart here are apart in all. */
    const CcdClockWave wave =
        ccd_clock_wave_of(state->parameters, &signal->clock, CCD_TICKS_PER_OSCILLATOR);

    if ((wave.fall - wave.rise) % wave.period != 0)
        return TRUE;

    const CcdIndex culprit = MAX(signal->clock.rise.parameter, signal->clock.fall.parameter);
    return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                    _("%s would rise and fall at the same phase; change %s"), signal->name,
                    culprit == CCD_NONE ? _("its clock") : state->device->parameters[culprit].name);
}

gboolean ccd_patterns_check(const CcdState *state, GError **error)
{
    const CcdDevice *const device = state->device;
    const CcdIndex line = ccd_device_find(device, CCD_LIST_PARAMETERS, "clocks_per_line", NULL);
    const CcdAmount line_clocks = line == CCD_NONE || device->table != NULL
                                      ? CCD_AMOUNT(CCD_MAX_COUNT)
                                      : ccd_state_amount(state, (CcdNumber){.parameter = line});
    double unused;

    for (const CcdExpression *each = device->expressions; each != NULL; each = each->next) {
        if (!ccd_expression_evaluate(each, state->parameters, NULL, &unused, error))
            return FALSE;
    }
    for (CcdIndex i = 0; i < device->pattern_count && !device->has_computed_timing; i++) {
        if (!ccd_pattern_check(state, &device->patterns[i], line_clocks, error))
            return FALSE;
    }
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (!ccd_signal_check_clock(state, &device->signals[i], error))
            return FALSE;
    }
    return TRUE;
}
