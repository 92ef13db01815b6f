#include "engine/strip.h"

#include "device/driver_pins.h"

typedef struct {
    gint64 clock;
    CcdLevel level;
    CcdOrigin origin;
    gint64 every; /* Of a running clock: one cycle in this many runs, counted from `since` */
    gint64 since;
} Step;

CcdStrip ccd_strip_start(const CcdStripStyle *style, gint64 clocks, CcdOrigin origin)
{
    const CcdStrip strip = {style, clocks, g_array_sized_new(FALSE, FALSE, sizeof(Step), 16)};
    const Step idle = {0, style->idle, origin, 1, 0};

    g_array_append_val(strip.steps, idle);
    return strip;
}

/* `end` brings the clock and origin of the pulse's end; its level is whatever lay beneath. */
static void add_pulse(CcdStrip *strip, Step start, Step end)
{
    GArray *const steps = strip->steps;
    guint first = 0;

    if (start.clock >= strip->clocks || end.clock <= 0)
        return;
    start.clock = MAX(start.clock, 0);
    for (guint later = steps->len; first < later;) {
        const guint middle = first + (later - first) / 2;
        if (g_array_index(steps, Step, middle).clock < start.clock)
            first = middle + 1;
        else
            later = middle;
    }

    guint past = first;
    while (past < steps->len && g_array_index(steps, Step, past).clock <= end.clock)
        past++;

    const Step beneath = g_array_index(steps, Step, past - 1);
    end = (Step){end.clock, beneath.level, end.origin, beneath.every, beneath.since};

    const Step pulse[] = {start, end};
    if (past > first)
        g_array_remove_range(steps, first, past - first);
    g_array_insert_vals(steps, first, pulse, end.clock < strip->clocks ? 2 : 1);
}

/* An edge that an expression places has no parameter of its own, but rests on its inputs. */
static void place_edge(const CcdState *state, CcdNumber clock, Step *step)
{
    step->clock += ccd_state_amount(state, clock).value;
    step->origin.parameters[CCD_ORIGIN_CLOCK] = clock.parameter;
    if (clock.expression != NULL)
        step->origin.parameters[CCD_ORIGIN_INPUT] = ccd_number_parameter(clock, state->parameters);
}

void ccd_strip_add_pattern(CcdStrip *strip, const CcdPattern *pattern, gint64 start_clock,
                           CcdOrigin placing)
{
    const CcdState *const state = strip->style->state;
    const CcdDriverInput *const input = strip->style->input;
    const gint64 copies = ccd_state_amount(state, pattern->copies).value;
    const gint64 pitch = ccd_state_amount(state, pattern->pitch).value;

    placing.item = (CcdIndex)(pattern - state->device->patterns);
    for (gint64 copy = 0; copy < copies; copy++) {
        if (copy == 1)
            placing.parameters[CCD_ORIGIN_PITCH] =
                ccd_number_parameter(pattern->pitch, state->parameters);
        for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
            const CcdPulse *const pulse = &pattern->pulses[i];
            if (pulse->signal != strip->style->signal)
                continue;

            Step start = {start_clock + copy * pitch, pulse->level, placing, 1, 0};
            Step end = start;
            place_edge(state, pulse->from, &start);
            place_edge(state, pulse->to_end ? CCD_NUMBER((double)strip->clocks) : pulse->to, &end);
            start.clock += ccd_driver_input_delay(state->device, input, pattern, pulse, FALSE);
            end.clock += ccd_driver_input_delay(state->device, input, pattern, pulse, TRUE);
            start.every = ccd_state_amount(state, pulse->every).value;
            start.since = start.every > 1 ? start.clock : 0;
            add_pulse(strip, start, end);
        }
    }
}

static CcdTicks wrap(CcdTicks time, CcdTicks period)
{
    return time - ccd_floor_divide(time, period) * period;
}

/* One period, from the start of a pixel clock. */
static const CcdWave *clock_cycle(const CcdStripStyle *style)
{
    const CcdClockWave *const clock = &style->clock;
    const CcdTicks rise = wrap(clock->rise, clock->period);
    const CcdTicks fall = wrap(clock->fall, clock->period);
    const gboolean rises_first = rise < fall;
    const CcdOrigin first = rises_first ? clock->rise_origin : clock->fall_origin;
    const CcdOrigin second = rises_first ? clock->fall_origin : clock->rise_origin;
    const CcdTicks bounds[] = {0, MIN(rise, fall), MAX(rise, fall), clock->period};
    CcdWaveBuilder builder = ccd_wave_builder_start(style->pool);

    for (int i = 0; i < 3; i++) {
        const CcdTicks duration = bounds[i + 1] - bounds[i];
        const CcdLevel level = ccd_driver_input_level(style->input, (i == 1) == rises_first);
        if (duration > 0)
            ccd_wave_builder_add(
                &builder, ccd_wave_step(style->pool, level, duration, i == 1 ? first : second), 1);
    }
    return ccd_wave_builder_finish(&builder);
}

static const CcdWave *running_clock(const CcdStripStyle *style, const Step *step, CcdSpan span)
{
    const CcdTicks period = step->every * style->clock.period;
    const CcdWave *cycle = clock_cycle(style);
    CcdOrigin origin = step->origin;

    span.start -= step->since * style->ticks_per_clock;
    span.end -= step->since * style->ticks_per_clock;
    if (step->every > 1) {
        const CcdLevel rest = ccd_driver_input_level(
            style->input, !style->state->device->signals[style->signal].active);
        CcdWaveBuilder builder = ccd_wave_builder_start(style->pool);
        ccd_wave_builder_add(&builder, cycle, 1);
        ccd_wave_builder_add(
            &builder, ccd_wave_step(style->pool, rest, period - style->clock.period, origin), 1);
        cycle = ccd_wave_builder_finish(&builder);
    }

    const CcdWave *const wave =
        ccd_wave_repeat(style->pool, cycle, (span.end + period - 1) / period);
    /* A clock that merely runs on from the line before needs no reason to be there. */
    if (origin.cause == CCD_CAUSE_RASTER)
        origin.cause = CCD_CAUSE_EVENT;
    return ccd_wave_slice(style->pool, wave, span, origin);
}

const CcdWave *ccd_strip_finish(CcdStrip *strip)
{
    const CcdStripStyle *const style = strip->style;
    g_autoptr(GArray) steps = g_steal_pointer(&strip->steps);
    CcdWaveBuilder builder = ccd_wave_builder_start(style->pool);

    for (guint i = 0; i < steps->len; i++) {
        const Step *const step = &g_array_index(steps, Step, i);
        const gint64 end = i + 1 < steps->len ? step[1].clock : strip->clocks;
        const CcdSpan span = {step->clock * style->ticks_per_clock, end * style->ticks_per_clock};
        const CcdLevel level = style->inverted ? !step->level : step->level;
        const CcdWave *const wave =
            step->level == CCD_LEVEL_CLOCK
                ? running_clock(style, step, span)
                : ccd_wave_step(style->pool, ccd_driver_input_level(style->input, level),
                                span.end - span.start, step->origin);
        ccd_wave_builder_add(&builder, wave, 1);
    }
    return ccd_wave_builder_finish(&builder);
}
