#include "device/pattern.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_COPIES 256

/* Longer than any line, and short enough that sums with it fit. */
#define ENDLESS_LINE_CLOCKS (G_MAXINT32 / 4)

static CcdTicks phase_ticks(const CcdParameters *parameters, const CcdClock *clock, CcdNumber phase,
                            CcdTicks unit, CcdOrigin *origin)
{
    *origin = ccd_origin_of(CCD_CAUSE_PATTERN);
    origin->parameters[CCD_ORIGIN_CLOCK] = phase.parameter;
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

typedef struct {
    const CcdState *state;
    const CcdPattern *pattern;
    GError **error;
} Check;

static gboolean require(const Check *check, CcdMark first, CcdMark second, const char *rule)
{
    if (first.value <= second.value)
        return TRUE;
    ccd_state_require_order(check->state, first, second, _(rule), check->error);
    g_prefix_error(check->error, "%s: ", check->pattern->label);
    return FALSE;
}

static gboolean refuse_overlap(const Check *check, CcdMark earliest, CcdMark latest, CcdMark pitch)
{
    const CcdMark involved[] = {earliest, latest, pitch};

    ccd_state_refuse(check->state, involved, G_N_ELEMENTS(involved),
                     latest.value - earliest.value - pitch.value,
                     _("each copy of the pulses must end before the next begins"), check->error);
    g_prefix_error(check->error, "%s: ", check->pattern->label);
    return FALSE;
}

static gboolean check_copies(const Check *check, CcdMark earliest, CcdMark latest, CcdMark room)
{
    const CcdMark copies = ccd_state_mark_of(check->state, check->pattern->copies);
    const CcdMark pitch = ccd_state_mark_of(check->state, check->pattern->pitch);

    if (!require(check, CCD_MARK(1), copies, N_("there must be at least one copy")) ||
        !require(check, copies, CCD_MARK(MAX_COPIES), N_("there are too many copies")))
        return FALSE;
    if (copies.value == 1)
        return TRUE;

    const gint64 last_end = latest.value + (gint64)(copies.value - 1) * pitch.value;
    if (latest.value - earliest.value > pitch.value)
        return refuse_overlap(check, earliest, latest, pitch);
    return check->pattern->may_overrun ||
           require(check, (CcdMark){(gint32)MIN(last_end, G_MAXINT32), pitch.parameter}, room,
                   N_("the last copy of the pulses must end within its line or stage"));
}

gboolean ccd_pattern_check(const CcdState *state, const CcdPattern *pattern, CcdMark line_clocks,
                           GError **error)
{
    const Check check = {state, pattern, error};
    const CcdMark room =
        pattern->is_stage ? ccd_state_mark_of(state, pattern->length) : line_clocks;
    CcdMark earliest = room;
    CcdMark latest = CCD_MARK(0);

    if (!require(&check, CCD_MARK(1), room,
                 N_("its line or stage must be at least one clock long")))
        return FALSE;
    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        const CcdPulse *const pulse = &pattern->pulses[i];
        const CcdMark from = ccd_state_mark_of(state, pulse->from);
        const CcdMark to = pulse->to_end ? room : ccd_state_mark_of(state, pulse->to);
        if (!require(&check, CCD_MARK(0), from, N_("a pulse cannot start before clock 0")) ||
            !require(&check, ccd_mark_plus(from, 1), to, N_("a pulse must end after it starts")) ||
            !require(&check, to, room, N_("a pulse must end within its line or stage")))
            return FALSE;
        earliest = from.value < earliest.value ? from : earliest;
        latest = to.value > latest.value ? to : latest;
    }
    return check_copies(&check, earliest, latest, room);
}

static gboolean check_clock(const CcdState *state, const CcdSignal *signal, GError **error)
{
    /* No pixel clock is shorter than the oscillator's, so edges apart here are apart in all. */
    const CcdClockWave wave =
        ccd_clock_wave_of(state->parameters, &signal->clock, CCD_TICKS_PER_OSCILLATOR);

    if ((wave.fall - wave.rise) % wave.period != 0)
        return TRUE;

    const CcdIndex culprit = MAX(signal->clock.rise.parameter, signal->clock.fall.parameter);
    g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                _("%s would rise and fall at the same phase; change %s"), signal->name,
                culprit == CCD_NONE ? _("its clock") : state->device->parameters[culprit].name);
    return FALSE;
}

gboolean ccd_patterns_find_misfit(const CcdState *state, gconstpointer *culprit, GError **error)
{
    const CcdDevice *const device = state->device;
    const CcdIndex line = ccd_device_find(device, CCD_LIST_PARAMETERS, "clocks_per_line", NULL);
    const CcdMark line_clocks = line == CCD_NONE || device->table != NULL
                                    ? CCD_MARK(ENDLESS_LINE_CLOCKS)
                                    : ccd_state_mark_of(state, (CcdNumber){line, 0});

    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        *culprit = &device->patterns[i];
        if (!ccd_pattern_check(state, &device->patterns[i], line_clocks, error))
            return FALSE;
    }
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        *culprit = &device->signals[i];
        if (device->signals[i].pixel_rate && !check_clock(state, &device->signals[i], error))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_patterns_check(const CcdState *state, GError **error)
{
    gconstpointer culprit = NULL;

    return ccd_patterns_find_misfit(state, &culprit, error);
}
