/* The player: each output of a generator's setup is a state machine that steps through its program.
 */
#include "base/error.h"
#include "export/verilog/player/program.h"

#include <glib/gi18n-lib.h>

#define CASE_INDENT "        "

/* A step is over once its counter has gone below 0, since one bit is quicker to test than all. */
#define LEFT_OFFSET 2

typedef struct {
    CcdDesign *design;
    const CcdProgram *program;
    const char *target; /* The output's wires */
    int wires;
    const char *step;
    int step_width;
    const char *left;
    int left_width;
    GPtrArray *turns; /* A counter for each height of loop */
    GArray *turn_widths;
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

static const char *add_register(CcdHdl *hdl, const char *owner, const char *kind, int width)
{
    const char *const name =
        ccd_hdl_name(hdl, ccd_hdl_lower(hdl, ccd_hdl_text(hdl, "%s_%s", owner, kind)));

    ccd_hdl_block(hdl, name, width, NULL);
    return name;
}

static void add_registers(Machine *machine, const char *owner)
{
    CcdHdl *const hdl = machine->design->hdl;
    const CcdProgram *const program = machine->program;

    for (guint i = 0; i < program->steps->len; i++)
        machine->left_width = MAX(
            machine->left_width,
            ccd_hdl_bits(g_array_index(program->steps, CcdProgramStep, i).periods - LEFT_OFFSET) +
                1);
    for (guint i = 0; i < program->loops->len; i++) {
        const CcdProgramLoop *const loop = &g_array_index(program->loops, CcdProgramLoop, i);
        g_array_set_size(machine->turn_widths, MAX(machine->turn_widths->len, loop->height + 1));

        int *const width = &g_array_index(machine->turn_widths, int, loop->height);
        *width = MAX(*width, ccd_hdl_bits(loop->turns - 1));
    }
    machine->step_width = ccd_hdl_bits(program->steps->len - 1);
    machine->step = add_register(hdl, owner, "step", machine->step_width);
    machine->left = add_register(hdl, owner, "left", machine->left_width);
    for (guint i = 0; i < machine->turn_widths->len; i++)
        g_ptr_array_add(machine->turns,
                        (gpointer)add_register(hdl, owner, ccd_hdl_text(hdl, "turn%u", i),
                                               g_array_index(machine->turn_widths, int, i)));
}

static const char *set_level(const Machine *machine, CcdLevel level)
{
    CcdHdl *const hdl = machine->design->hdl;
    static const char *const pairs[] = {"2'b00", "2'b01", "2'b11"};

    return ccd_hdl_text(hdl, "%s <= %s;", machine->target,
                        machine->wires > 1 ? pairs[level] : ccd_hdl_literal(hdl, 1, level));
}

static const char *go_to(const Machine *machine, guint step)
{
    CcdHdl *const hdl = machine->design->hdl;

    return ccd_hdl_text(hdl, "%s <= %s;", machine->step,
                        ccd_hdl_literal(hdl, machine->step_width, step));
}

/* What follows a step: the innermost of the loops that end there and have turns left, or else the
 * next step. Moves `*next_loop` past those loops. */
static void append_sequel(const Machine *machine, guint index, guint *next_loop, int indent,
                          GString *out)
{
    CcdHdl *const hdl = machine->design->hdl;
    const CcdProgram *const program = machine->program;

    if (*next_loop == program->loops->len ||
        g_array_index(program->loops, CcdProgramLoop, *next_loop).last != index) {
        g_string_append_printf(
            out, " %s",
            go_to(machine, index + 1 < program->steps->len ? index + 1 : program->restart));
        return;
    }

    const CcdProgramLoop *const loop =
        &g_array_index(program->loops, CcdProgramLoop, (*next_loop)++);
    const char *const turn = machine->turns->pdata[loop->height];
    const int width = g_array_index(machine->turn_widths, int, loop->height);
    g_string_append_printf(out, "\n%*sif (%s != %s) begin %s <= %s + 1'b1; %s end", indent, "",
                           turn, ccd_hdl_literal(hdl, width, loop->turns - 1), turn, turn,
                           go_to(machine, loop->first));
    g_string_append_printf(out, "\n%*selse begin %s <= %s;", indent, "", turn,
                           ccd_hdl_literal(hdl, width, 0));
    append_sequel(machine, index, next_loop, indent + 4, out);
    g_string_append(out, " end");
}

static void append_steps(const Machine *machine, GString *out)
{
    CcdDesign *const design = machine->design;
    const GArray *const steps = machine->program->steps;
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
        g_string_append_printf(
            out, CASE_INDENT "%s: begin %s %s <= %s;",
            i + 1 < steps->len ? ccd_hdl_literal(design->hdl, machine->step_width, i) : "default",
            set_level(machine, step->level), machine->left,
            ccd_hdl_literal(design->hdl, machine->left_width, step->periods - LEFT_OFFSET));
        append_sequel(machine, i, &next_loop, (int)strlen(CASE_INDENT) + 4, out);
        g_string_append(out, " end\n");
    }
}

static void add_machine(CcdDesign *design, const CcdProgram *program, const char *const wires[2],
                        CcdLevel rest)
{
    CcdHdl *const hdl = design->hdl;
    g_autoptr(GPtrArray) turns = g_ptr_array_new();
    g_autoptr(GArray) turn_widths = g_array_new(FALSE, TRUE, sizeof(int));
    g_autoptr(GString) logic = g_string_new("always @(posedge clk)\n");
    Machine machine = {
        .design = design,
        .program = program,
        .target = wires[1] != NULL ? ccd_hdl_text(hdl, "{%s, %s}", wires[1], wires[0]) : wires[0],
        .wires = wires[1] != NULL ? 2 : 1,
        .turns = turns,
        .turn_widths = turn_widths};

    if (program->steps->len == 1) {
        g_string_append_printf(
            logic, "    %s",
            set_level(&machine, g_array_index(program->steps, CcdProgramStep, 0).level));
        ccd_hdl_block(hdl, wires[0], 1, logic->str);
        return;
    }
    add_registers(&machine, wires[0]);

    const char *const due = ccd_hdl_literal(hdl, machine.left_width, -1);
    g_string_append_printf(logic, "    if (rst) begin\n        %s %s <= %s; %s\n",
                           set_level(&machine, rest), machine.left, due, go_to(&machine, 0));
    for (guint i = 0; i < turns->len; i++)
        g_string_append_printf(logic, "        %s <= %s;\n", (const char *)turns->pdata[i],
                               ccd_hdl_literal(hdl, g_array_index(turn_widths, int, i), 0));
    g_string_append_printf(
        logic, "    end else if (!%s[%d]) %s <= %s - 1'b1;\n    else case (%s)\n", machine.left,
        machine.left_width - 1, machine.left, machine.left, machine.step);
    append_steps(&machine, logic);
    ccd_hdl_block(hdl, wires[0], 1, g_string_append(logic, "    endcase")->str);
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
    add_machine(design, &program, port->wires, rest);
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

    design->latency = 1;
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
