/* Each pin's level in a pixel clock, and the pixel-rate clocks that run within one. */
#include "device/driver_pins.h"
#include "device/pattern.h"
#include "export/verilog/core/core.h"

#define CHOICE_INDENT "        "

/* A pixel-rate clock, in periods of `clk`. */
typedef struct {
    gint64 period;
    gint64 rise;
    gint64 fall;
} Wave;

/* A level, or a running clock, and when the pin has it. */
typedef struct {
    const char *when;
    CcdLevel level;
    guint clock; /* In Output.clocks */
} Choice;

typedef struct {
    CcdCore *core;
    CcdHdl *hdl;
    const CcdSignal *signal;
    CcdIndex pin; /* Whose pulses it follows */
    const CcdSignal *facts;
    GArray *choices;   /* From the bottom up */
    GPtrArray *clocks; /* The net of each way in which its clock runs */
} Output;

static Wave wave_of(const CcdDesign *design, gint32 multiple, CcdIndex signal,
                    CcdRounding *rounding)
{
    const CcdClockWave exact =
        ccd_clock_wave_of(design->model->setup->parameters, &design->device->signals[signal].clock,
                          (CcdTicks)CCD_TICKS_PER_OSCILLATOR * design->device->pixel_divide);
    const gint64 period = MAX(ccd_design_step(multiple, exact.period), 1);
    const gint64 rise = ccd_design_step(multiple, exact.rise);
    const gint64 fall = ccd_design_step(multiple, exact.fall);

    ccd_rounding_add(rounding, multiple, signal, exact.rise);
    ccd_rounding_add(rounding, multiple, signal, exact.fall);
    if (exact.period * multiple % CCD_TICKS_PER_OSCILLATOR != 0 || (fall - rise) % period == 0)
        rounding->lost = signal;
    return (Wave){period, (rise % period + period) % period, (fall % period + period) % period};
}

CcdRounding ccd_core_rounding(const CcdDesign *design, gint32 multiple)
{
    CcdRounding rounding = {0, CCD_NONE, CCD_NONE};

    for (guint i = 0; i < design->outputs->len; i++) {
        const CcdIndex signal = g_array_index(design->outputs, CcdOutputPort, i).signal;
        if (design->device->signals[signal].pixel_rate)
            wave_of(design, multiple, signal, &rounding);
    }
    return rounding;
}

/* A counter at the rate of `clk`, which is 0 as the pins begin a pixel clock for which `begins`
 * holds. It moves while `enable` does, and restarts after `last`. */
static const char *divider(const Output *output, const char *kind, int width, const char *last,
                           const char *enable, const char *begins)
{
    CcdHdl *const hdl = output->hdl;
    const char *const key = ccd_hdl_text(hdl, "divider %s, %s, %s", last, enable, begins);
    const char *const zero = ccd_hdl_literal(hdl, width, 0);
    const char *const restarts = ccd_hdl_and(hdl, "step", begins);

    if (ccd_hdl_recall(hdl, key) != NULL)
        return ccd_hdl_recall(hdl, key);

    const char *const name = ccd_hdl_name(
        hdl, ccd_hdl_lower(hdl, ccd_hdl_text(hdl, "%s_%s", output->signal->name, kind)));
    ccd_hdl_register(
        hdl, name, width, zero, ccd_hdl_or(hdl, restarts, enable),
        ccd_hdl_text(hdl, "(%s) || %s == %s ? %s : %s + 1'b1", restarts, name, last, zero, name));
    return ccd_hdl_remember(hdl, key, name);
}

static const char *is_high(const Output *output, const Wave *wave, const char *phase)
{
    CcdHdl *const hdl = output->hdl;
    const int width = ccd_hdl_bits(wave->period - 1);
    const char *const name = output->facts->name;
    const char *const risen = ccd_hdl_text(
        hdl, "%s >= %s", phase,
        ccd_hdl_constant(hdl, ccd_hdl_text(hdl, "%s_rise_phase", name), width, wave->rise));
    const char *const unfallen = ccd_hdl_text(
        hdl, "%s < %s", phase,
        ccd_hdl_constant(hdl, ccd_hdl_text(hdl, "%s_fall_phase", name), width, wave->fall));

    if (wave->rise == 0 || wave->fall == 0)
        return wave->rise == 0 ? unfallen : risen;
    return (wave->rise < wave->fall ? ccd_hdl_and : ccd_hdl_or)(hdl, risen, unfallen);
}

/* As engine/strip.c has it: a clock's phase counts from the start of its line, stage or hold, but
 * from that of its pulse where it leaves cycles out. */
static guint add_clock(Output *output, const char *begins, const char *pulse_begins, CcdBound every)
{
    CcdCore *const core = output->core;
    CcdHdl *const hdl = output->hdl;
    CcdRounding unused = {0};
    const Wave wave = wave_of(core->design, core->design->multiple, output->pin, &unused);
    const int width = ccd_hdl_bits(wave.period - 1);
    const char *const last = ccd_hdl_literal(hdl, width, wave.period - 1);
    const gboolean skips = every.value->high > 1;
    const int every_width = ccd_core_width(every.value);

    ccd_core_value(core, output->facts->clock.rise);
    ccd_core_value(core, output->facts->clock.fall);
    if (core->steps % wave.period == 0)
        begins = CCD_HDL_TRUE;
    else if (skips)
        begins =
            every.value->low > 1
                ? pulse_begins
                : ccd_hdl_text(hdl, "%s == %s ? %s : %s", ccd_core_held(core, every, every_width),
                               ccd_hdl_literal(hdl, every_width, 1), begins, pulse_begins);

    const char *const phase = wave.period == core->steps
                                  ? "phase"
                                  : divider(output, "phase", width, last, CCD_HDL_TRUE, begins);
    const char *high = is_high(output, &wave, phase);
    if (skips) {
        /* The pins are a pixel clock behind the settings. */
        const char *const count =
            ccd_hdl_name(hdl, ccd_hdl_lower(hdl, ccd_hdl_text(hdl, "%s_last", every.name)));
        const char *const zero = ccd_hdl_literal(hdl, every_width, 0);
        ccd_hdl_register(hdl, count, every_width, zero, "step",
                         ccd_hdl_text(hdl, "%s - 1'b1", ccd_core_held(core, every, every_width)));

        const char *const runs =
            ccd_hdl_text(hdl, "%s == %s",
                         divider(output, "cycle", every_width, count,
                                 ccd_hdl_text(hdl, "%s == %s", phase, last), pulse_begins),
                         zero);
        high = output->facts->active ? ccd_hdl_and(hdl, runs, high)
                                     : ccd_hdl_or(hdl, ccd_hdl_not(hdl, runs), high);
    }
    if (ccd_driver_input_level(output->signal->input, 0) != 0)
        high = ccd_hdl_not(hdl, high);

    const char *const net = ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_wave", output->signal->name), 1,
                                        CCD_DEPTH_WIRE, high);
    guint index = output->clocks->len;
    if (!g_ptr_array_find(output->clocks, net, &index))
        g_ptr_array_add(output->clocks, (gpointer)net);
    return index;
}

static void choose(Output *output, const char *when, CcdLevel level, const char *begins)
{
    const CcdBound every = {ccd_core_constant(output->core, 1), ""};
    const Choice choice = {when, level,
                           level == CCD_LEVEL_CLOCK ? add_clock(output, begins, NULL, every) : 0};

    g_array_append_val(output->choices, choice);
}

static CcdBound edge_of(const Output *output, const CcdPattern *pattern, const CcdPulse *pulse,
                        const char *name, gboolean is_end)
{
    CcdCore *const core = output->core;
    const gint64 delay =
        ccd_driver_input_delay(core->device, output->signal->input, pattern, pulse, is_end);

    if (is_end && pulse->to_end)
        return (CcdBound){NULL, NULL};

    const CcdBound edge =
        ccd_core_bound(core, is_end ? pulse->to : pulse->from,
                       ccd_hdl_text(core->hdl, is_end ? "%s_to" : "%s_from", name));
    return delay == 0 ? edge
                      : (CcdBound){ccd_value_plus(&core->values, edge.value, delay),
                                   ccd_hdl_text(core->hdl, "%s_delayed", edge.name)};
}

static void choose_pulse(Output *output, const CcdCoreLayer *layer, const CcdPulse *pulse)
{
    CcdCore *const core = output->core;
    CcdHdl *const hdl = output->hdl;
    const gboolean runs = pulse->level == CCD_LEVEL_CLOCK;
    const char *const name =
        ccd_hdl_text(hdl, "%s_%s_%s", layer->pattern->name, output->facts->name,
                     runs ? "runs" : output->facts->level_names[pulse->level]);
    const CcdBound from = edge_of(output, layer->pattern, pulse, name, FALSE);
    const CcdHdlPart part = ccd_hdl_enter(hdl, CCD_HDL_PATTERNS);
    const char *const window = ccd_core_window(core, name, &layer->counter, from,
                                               edge_of(output, layer->pattern, pulse, name, TRUE));
    Choice choice = {ccd_hdl_and(hdl, layer->shows, window), pulse->level, 0};

    ccd_hdl_enter(hdl, part);
    if (runs)
        choice.clock =
            add_clock(output, layer->begins, ccd_core_is_at(core, &layer->counter, from),
                      ccd_core_bound(core, pulse->every, ccd_hdl_text(hdl, "%s_every", name)));
    g_array_append_val(output->choices, choice);
}

static void choose_in_layer(Output *output, const CcdCoreLayer *layer)
{
    gboolean hides = layer->pattern != NULL && layer->pattern->is_stage;
    gboolean is_idle = hides; /* All through the stage, as far as its pulses have come */
    const CcdDriverInput *const input = output->signal->input;

    if (layer->hold != NULL && layer->hold->signal == output->pin)
        choose(output, layer->shows, layer->hold->level, layer->begins);
    for (CcdIndex i = 0; layer->state != NULL && i < layer->state->level_count; i++) {
        if (layer->state->levels[i].signal == output->pin)
            choose(output, layer->shows, layer->state->levels[i].level, NULL);
    }
    for (CcdIndex i = 0; layer->pattern != NULL && i < layer->pattern->pulse_count; i++) {
        if (layer->pattern->pulses[i].signal != output->pin)
            continue;
        if (hides)
            choose(output, layer->shows, output->facts->idle, layer->begins);
        hides = FALSE;
        is_idle &= ccd_driver_input_level(input, layer->pattern->pulses[i].level) ==
                       ccd_driver_input_level(input, output->facts->idle) &&
                   output->facts->idle != CCD_LEVEL_CLOCK;
        if (!is_idle)
            choose_pulse(output, layer, &layer->pattern->pulses[i]);
    }
}

/* A state has a bit for each wire of the pin, and then one for each of its clocks. */
static const char *state_of(const Output *output, const Choice *choice)
{
    CcdHdl *const hdl = output->hdl;
    const CcdSignal *const signal = output->signal;
    const int wires = signal->level_count - 1;
    const int width = wires + (int)output->clocks->len;
    const CcdLevel level = ccd_driver_input_level(signal->input, choice->level);

    if (level == CCD_LEVEL_CLOCK)
        return ccd_hdl_constant(hdl, ccd_hdl_text(hdl, "%s_runs", signal->name), width,
                                (gint64)1 << MIN(wires + (int)choice->clock, 61));
    return ccd_hdl_constant(hdl,
                            ccd_hdl_text(hdl, "%s_at_%s", signal->name, signal->level_names[level]),
                            width, (1 << level) - 1);
}

static const char *topmost(const Output *output)
{
    const char *state = state_of(output, &g_array_index(output->choices, Choice, 0));

    for (guint i = 1; i < output->choices->len; i++) {
        const Choice *const choice = &g_array_index(output->choices, Choice, i);
        const char *const own = state_of(output, choice);

        if (g_str_equal(choice->when, CCD_HDL_TRUE))
            state = own;
        else if (!g_str_equal(choice->when, CCD_HDL_FALSE) && own != state)
            state = ccd_hdl_text(output->hdl, "%s ? %s :\n" CHOICE_INDENT "%s", choice->when, own,
                                 state);
    }
    return strchr(state, '\n') != NULL ? ccd_hdl_text(output->hdl, "\n" CHOICE_INDENT "%s", state)
                                       : state;
}

static void add_wires(const Output *output, const CcdOutputPort *port, const char *next,
                      CcdLevel rest)
{
    CcdHdl *const hdl = output->hdl;
    const CcdDriverInput *const input = output->signal->input;
    const int wires = output->signal->level_count - 1;
    const int width = wires + (int)output->clocks->len;
    const char *const state =
        ccd_hdl_name(hdl, ccd_hdl_lower(hdl, ccd_hdl_text(hdl, "%s_state", output->signal->name)));
    const char *level = width > 1 ? ccd_hdl_text(hdl, "%s[0]", state) : state;

    ccd_hdl_register(hdl, state, width, state_of(output, &(Choice){.level = rest}), "step", next);
    ccd_hdl_remember(hdl, ccd_hdl_text(hdl, "state %d", port->signal), state);
    for (guint i = 0; i < output->clocks->len; i++)
        level = ccd_hdl_or(hdl, level,
                           ccd_hdl_and(hdl, ccd_hdl_text(hdl, "%s[%u]", state, (guint)wires + i),
                                       output->clocks->pdata[i]));

    /* Whatever the table says, the driver is never left with its output undriven. */
    if (input != NULL && input->transfer != CCD_NONE)
        level = ccd_hdl_or(hdl, level,
                           ccd_hdl_recall(hdl, ccd_hdl_text(hdl, "state %d", input->transfer)));
    rest = ccd_driver_input_level(input, rest);
    ccd_hdl_register(hdl, port->wires[0], 1, ccd_hdl_literal(hdl, 1, rest > 0), NULL, level);
    if (wires > 1)
        ccd_hdl_register(hdl, port->wires[1], 1, ccd_hdl_literal(hdl, 1, rest > 1), NULL,
                         ccd_hdl_text(hdl, "%s[1]", state));
}

void ccd_core_add_output(CcdCore *core, const GArray *layers, const CcdOutputPort *port)
{
    const CcdSignal *const signal = &core->device->signals[port->signal];
    const CcdIndex pin = (CcdIndex)(signal->input != NULL ? signal->input->pin : port->signal);
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(Choice));
    g_autoptr(GPtrArray) clocks = g_ptr_array_new();
    Output output = {core, core->hdl, signal, pin, &core->device->signals[pin], choices, clocks};
    const CcdLevel idle = output.facts->idle;

    ccd_hdl_enter(core->hdl, CCD_HDL_OUTPUTS);
    if (signal->follows != CCD_NONE) {
        add_wires(&output, port, ccd_core_at_once(core, signal->follows),
                  (CcdLevel)core->values.state->values[signal->follows]);
        return;
    }
    choose(&output, CCD_HDL_TRUE, idle,
           ccd_core_is_at(core, &core->clock, (CcdBound){ccd_core_constant(core, 0), ""}));
    for (guint i = 0; i < layers->len; i++)
        choose_in_layer(&output, &g_array_index(layers, CcdCoreLayer, i));
    add_wires(&output, port, topmost(&output), idle == CCD_LEVEL_CLOCK ? 0 : idle);
}
