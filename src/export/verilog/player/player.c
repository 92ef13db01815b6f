/* The player: each output of a generator's setup is a state machine that steps through its program.
 */
#include "base/error.h"
#include "export/verilog/player/program.h"

#include <glib/gi18n-lib.h>

#define CASE_INDENT "        "

/* A step is over once its counter has gone below 0, since one bit is quicker to test than all. */
#define LEFT_OFFSET 2

typedef struct {
    const char *name;
    int width;
} Register;

/* What the loops of one height share. A loop has two steps and two turns or more, so `is_last` may
 * follow the other two a period late. */
typedef struct {
    Register turn;
    Register last_turn;
    Register is_last;
    gint64 most;
} Counter;

/* A step is looked up while the one before it plays, which keeps the list off the counter's path.
 */
typedef struct {
    CcdDesign *design;
    const CcdProgram *program;
    Register step; /* A bit for each */
    Register next_level;
    Register next_left;
    Register left;
    GArray *counters; /* For each height of loop */
    GString *out;
} Machine;

static CcdSpan last_cycle(const CcdTimeline *timeline)
{
    const CcdSpan cycle = ccd_timeline_last_cycle(timeline);

    return cycle.start >= 0 ? cycle : (CcdSpan){0, cycle.end - cycle.start};
}

static void merge_rounding(CcdRounding *all, const CcdRounding *one)
{
    if (one->worst_ticks > all->worst_ticks)
        *all = (CcdRounding){one->worst_ticks, one->worst, all->lost};
    all->lost = MAX(all->lost, one->lost);
}

CcdRounding ccd_player_rounding(const CcdDesign *design, gint32 multiple)
{
    const CcdTimeline *const timeline = design->model->timeline;
    CcdRounding rounding = {0, CCD_NONE, CCD_NONE};

    for (guint i = 0; i < design->outputs->len; i++) {
        const CcdIndex signal = g_array_index(design->outputs, CcdOutputPort, i).signal;
        g_auto(CcdProgram) program = ccd_program_start(multiple, signal);

        if (design->device->signals[signal].pixel_rate)
            ccd_program_read(&program, ccd_timeline_trace(timeline, signal), last_cycle(timeline));
        merge_rounding(&rounding, &program.rounding);
    }
    return rounding;
}

static const CcdProgramLoop *loop_at(const Machine *machine, guint index)
{
    return &g_array_index(machine->program->loops, CcdProgramLoop, index);
}

static Counter *counter_at(const Machine *machine, guint height)
{
    return &g_array_index(machine->counters, Counter, height);
}

static Register declare(CcdHdl *hdl, const char *owner, const char *kind, int width)
{
    const Register made = {
        ccd_hdl_name(hdl, ccd_hdl_lower(hdl, ccd_hdl_text(hdl, "%s_%s", owner, kind))), width};

    ccd_hdl_block(hdl, made.name, width, NULL);
    return made;
}

static void add_registers(Machine *machine, const CcdOutputPort *port)
{
    CcdHdl *const hdl = machine->design->hdl;
    const CcdProgram *const program = machine->program;
    const char *const owner = port->wires[0];
    gint64 longest = 0;

    for (guint i = 0; i < program->steps->len; i++)
        longest = MAX(longest, g_array_index(program->steps, CcdProgramStep, i).periods);
    for (guint i = 0; i < program->loops->len; i++) {
        const CcdProgramLoop *const loop = loop_at(machine, i);
        g_array_set_size(machine->counters, MAX(machine->counters->len, loop->height + 1));

        Counter *const counter = counter_at(machine, loop->height);
        counter->most = MAX(counter->most, loop->turns - 1);
    }
    machine->step = declare(hdl, owner, "step", (int)program->steps->len);
    machine->next_level = declare(hdl, owner, "next", port->wires[1] != NULL ? 2 : 1);
    machine->next_left = declare(hdl, owner, "time", ccd_hdl_bits(longest - LEFT_OFFSET) + 1);
    machine->left = declare(hdl, owner, "left", machine->next_left.width);
    for (guint i = 0; i < machine->counters->len; i++) {
        Counter *const counter = counter_at(machine, i);
        const int width = ccd_hdl_bits(counter->most);

        counter->turn = declare(hdl, owner, ccd_hdl_text(hdl, "turn%u", i), width);
        counter->last_turn = declare(hdl, owner, ccd_hdl_text(hdl, "last%u", i), width);
        counter->is_last = declare(hdl, owner, ccd_hdl_text(hdl, "done%u", i), 1);
    }
}

static void load(const Machine *machine, Register target, gint64 value)
{
    g_string_append_printf(machine->out, " %s <= %s;", target.name,
                           ccd_hdl_literal(machine->design->hdl, target.width, value));
}

static void go_to(const Machine *machine, guint step)
{
    g_string_append_printf(machine->out, " %s <= %d'd1 << %u;", machine->step.name,
                           machine->step.width, step);
}

/* A bit for each wire that is high. */
static gint64 wires_at(CcdLevel level)
{
    return (1 << level) - 1;
}

/* What follows a step: the innermost of the loops that end there and have turns left, or else the
 * next step. Moves `*next_loop` past those loops. */
static void append_sequel(const Machine *machine, guint index, guint *next_loop, int indent)
{
    const CcdProgram *const program = machine->program;
    GString *const out = machine->out;

    if (*next_loop == program->loops->len || loop_at(machine, *next_loop)->last != index) {
        go_to(machine, index + 1 < program->steps->len ? index + 1 : program->restart);
        return;
    }

    const CcdProgramLoop *const loop = loop_at(machine, (*next_loop)++);
    const Counter *const counter = counter_at(machine, loop->height);
    g_string_append_printf(out, "\n%*sif (!%s) begin %s <= %s + 1'b1;", indent, "",
                           counter->is_last.name, counter->turn.name, counter->turn.name);
    go_to(machine, loop->first);
    g_string_append_printf(out, " end\n%*selse begin", indent, "");
    load(machine, counter->turn, 0);
    append_sequel(machine, index, next_loop, indent + 4);
    g_string_append(out, " end");
}

static void append_steps(const Machine *machine)
{
    CcdDesign *const design = machine->design;
    const GArray *const steps = machine->program->steps;
    GString *const out = machine->out;
    guint next_loop = 0;

    for (guint i = 0; i < steps->len; i++) {
        const CcdProgramStep *const step = &g_array_index(steps, CcdProgramStep, i);
        const CcdIndex parameter = step->origin.parameters[CCD_ORIGIN_CLOCK];

        if (i == machine->program->restart && i > 0)
            g_string_append(out, CASE_INDENT "// From here on it repeats for ever.\n");
        if (parameter != CCD_NONE && step->origin.cause == CCD_CAUSE_PATTERN &&
            !design->device->signals[machine->program->signal].pixel_rate)
            g_string_append_printf(out, CASE_INDENT "// %s\n",
                                   design->device->parameters[parameter].name);
        g_string_append_printf(out, CASE_INDENT "%s[%u]: begin", machine->step.name, i);
        load(machine, machine->next_level, wires_at(step->level));
        load(machine, machine->next_left, step->periods - LEFT_OFFSET);
        for (guint k = next_loop; k < machine->program->loops->len; k++) {
            const CcdProgramLoop *const loop = loop_at(machine, k);
            if (loop->first == i)
                load(machine, counter_at(machine, loop->height)->last_turn, loop->turns - 1);
        }
        append_sequel(machine, i, &next_loop, (int)strlen(CASE_INDENT) + 4);
        g_string_append(out, " end\n");
    }
}

static void append_machine(const Machine *machine, Register pins, CcdLevel rest)
{
    GString *const out = machine->out;
    const char *const left = machine->left.name;
    const char *const is_over =
        ccd_hdl_text(machine->design->hdl, "%s[%d]", left, machine->left.width - 1);

    g_string_append(out, "\n    if (rst) begin");
    load(machine, pins, wires_at(rest));
    load(machine, machine->left, 1 - LEFT_OFFSET);
    g_string_append_printf(out,
                           " end\n    else if (%s) begin %s <= %s; %s <= %s; end\n"
                           "    else %s <= %s - 1'b1;\n",
                           is_over, pins.name, machine->next_level.name, left,
                           machine->next_left.name, left, left);
    for (guint i = 0; i < machine->counters->len; i++) {
        const Counter *const counter = counter_at(machine, i);
        g_string_append_printf(out, "always @(posedge clk) %s <= %s == %s;\n",
                               counter->is_last.name, counter->turn.name, counter->last_turn.name);
    }
    g_string_append(out, "always @(posedge clk)\n    if (rst) begin\n       ");
    load(machine, machine->next_level, wires_at(rest));
    load(machine, machine->next_left, 1 - LEFT_OFFSET);
    go_to(machine, 0);
    for (guint i = 0; i < machine->counters->len; i++) {
        load(machine, counter_at(machine, i)->turn, 0);
        load(machine, counter_at(machine, i)->last_turn, counter_at(machine, i)->most);
    }
    g_string_append_printf(
        out, "\n    end else if (%s) (* parallel_case, full_case *) case (1'b1)\n", is_over);
    append_steps(machine);
    g_string_append(out, "    endcase");
}

static void add_machine(CcdDesign *design, const CcdProgram *program, const CcdOutputPort *port,
                        CcdLevel rest)
{
    const char *const *const wires = port->wires;
    const Register pins =
        wires[1] != NULL ? (Register){ccd_hdl_text(design->hdl, "{%s, %s}", wires[1], wires[0]), 2}
                         : (Register){wires[0], 1};
    g_autoptr(GArray) counters = g_array_new(FALSE, TRUE, sizeof(Counter));
    g_autoptr(GString) logic = g_string_new("always @(posedge clk)");
    Machine machine = {.design = design, .program = program, .counters = counters, .out = logic};

    if (program->steps->len == 1) {
        load(&machine, pins, wires_at(g_array_index(program->steps, CcdProgramStep, 0).level));
    } else {
        add_registers(&machine, port);
        append_machine(&machine, pins, rest);
    }
    ccd_hdl_block(design->hdl, wires[0], 1, logic->str);
}

static gboolean play(CcdDesign *design, const CcdOutputPort *port, const CcdTrace *trace,
                     CcdSpan cycle, CcdLevel rest, GError **error)
{
    g_auto(CcdProgram) program = ccd_program_start(design->multiple, port->signal);

    if (!ccd_program_read(&program, trace, cycle)) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("%s would take more than %d steps to play; use fewer events"), port->wires[0],
                    CCD_MAX_PROGRAM_STEPS);
        return FALSE;
    }
    add_machine(design, &program, port, rest);
    return TRUE;
}

static gboolean play_framing(CcdDesign *design, GError **error)
{
    g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
    CcdTrace traces[CCD_FRAMING_COUNT];
    CcdSpan cycle;

    ccd_framing_traces(pool, design->model, traces, &cycle);
    ccd_design_add_framing(design);
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++) {
        if (!play(design, &(CcdOutputPort){CCD_NONE, {ccd_framing_names[i]}}, &traces[i], cycle, 0,
                  error))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_player_build(CcdDesign *design, GError **error)
{
    const CcdTimeline *const timeline = design->model->timeline;
    const CcdDevice *const device = design->device;

    design->latency = 2; /* One rise looks the first step up, and one plays it */
    for (CcdIndex i = 0; i < device->parameter_count; i++)
        design->uses_parameter[i] = device->parameters[i].unit < CCD_UNIT_VOLTS ||
                                    device->parameters[i].unit == CCD_UNIT_CHOICE;
    ccd_hdl_enter(design->hdl, CCD_HDL_OUTPUTS);
    for (guint i = 0; i < design->outputs->len; i++) {
        const CcdOutputPort *const port = &g_array_index(design->outputs, CcdOutputPort, i);
        const CcdSignal *const signal = &device->signals[port->signal];
        const CcdTrace *const trace = ccd_timeline_trace(timeline, port->signal);
        const gboolean rests = signal->follows == CCD_NONE && signal->idle != CCD_LEVEL_CLOCK;

        if (!play(design, port, trace, last_cycle(timeline),
                  rests ? signal->idle : ccd_trace_level_at(trace, 0), error))
            return FALSE;
    }
    return device->sensor == NULL || play_framing(design, error);
}
