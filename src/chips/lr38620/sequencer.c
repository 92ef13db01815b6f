/* When written values act, and which fields read out and carry shutter pulses. */
#include "chips/lr38620/lr38620.h"

#include <glib/gi18n-lib.h>

typedef struct {
    gint32 extra_fields; /* Of a slow shutter, that have passed since a readout was last due */
    gint32 next_is_b;
    gint32 clock_edges_to_latch;   /* Until the datasheet's "pulse #2"; 0 when none is coming */
    gint32 shutter_word_in_flight; /* That pulse will relatch the shutter word */
} Memory;

typedef enum {
    POINT_CLOCK_EDGE,
    POINT_MODE_LATCH,
    POINT_SHUTTER_LATCH,
    POINT_READOUT,
    POINT_AFTER_READOUT,
} Point;

static Lr38620Layout present_layout(const CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Lr38620Plan *const plan = state->plan;

    return lr38620_layout(state, plan->still);
}

static gint32 shutter_setting(const CcdMachine *machine, const char *name)
{
    return ccd_machine_setting(machine, "SMD") ? ccd_machine_setting(machine, name) : 0;
}

static gboolean is_readout_stopped(const CcdMachine *machine)
{
    return ccd_machine_setting(machine, "VHCNT") || ccd_machine_setting(machine, "PWSA") ||
           !ccd_machine_setting(machine, "ACLX");
}

/* Later points plan again; but most often alike, and the field is then one drawing. */
static void plan_shutter(CcdMachine *machine)
{
    Lr38620Plan *const plan = ccd_machine_plan(machine);
    const Memory *const memory = ccd_machine_memory(machine);

    if (ccd_machine_line(machine) <= present_layout(machine).readout_line.value) {
        plan->readout_due = memory->extra_fields >= shutter_setting(machine, "SDF");
        plan->reads_out = plan->readout_due && !is_readout_stopped(machine);
    }
    plan->pulses = plan->readout_due ? shutter_setting(machine, "SDV") : 0;
}

static void take_mode(CcdMachine *machine)
{
    Lr38620Plan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    plan->still = ccd_machine_setting(machine, "INMD");
    memory->next_is_b = plan->still && memory->next_is_b;
    plan->b_field = memory->next_is_b;
}

static void begin_field(CcdMachine *machine)
{
    Lr38620Plan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const Lr38620Layout ended = present_layout(machine);
    const gint32 room = ended.field_lines.value - ended.readout_line.value - 1;

    plan->carried_pulses = MAX(plan->pulses - room, 0);
    plan->id_inverted ^= ended.field_lines.value % 2;
    memory->extra_fields = plan->readout_due ? 0 : memory->extra_fields + 1;
    take_mode(machine);
    plan->began_still = plan->still;
    plan_shutter(machine);
    lr38620_diagnose_sync(machine);
    lr38620_diagnose_phases(machine);
}

/* The delay is counted edge by edge, so it needs no care at the end of a line or field. */
static void offer_next_clock_edge(CcdMachine *machine)
{
    const CcdIndex delay =
        ccd_state_mark(ccd_machine_state(machine), "latch_delay_clocks").parameter;
    const CcdMark line = CCD_MARK(ccd_machine_line(machine));
    const CcdMark clock = {ccd_machine_clock(machine), delay};

    ccd_machine_offer(machine, POINT_CLOCK_EDGE, (CcdFieldPoint){line, clock});
    ccd_machine_offer(machine, POINT_CLOCK_EDGE, (CcdFieldPoint){line, ccd_mark_plus(clock, 1)});
}

static void offer_points(CcdMachine *machine)
{
    const Memory *const memory = ccd_machine_memory(machine);
    const Lr38620Layout layout = present_layout(machine);
    const CcdMark mode_line = ccd_state_mark(ccd_machine_state(machine), "mode_latch_line");

    if (memory->clock_edges_to_latch > 0)
        offer_next_clock_edge(machine);
    ccd_machine_offer(machine, POINT_MODE_LATCH, CCD_LINE_START(mode_line));
    ccd_machine_offer(machine, POINT_SHUTTER_LATCH, CCD_LINE_START(layout.latch_line));
    ccd_machine_offer(machine, POINT_READOUT,
                      (CcdFieldPoint){layout.readout_line, layout.readout_clock});
    ccd_machine_offer(machine, POINT_AFTER_READOUT,
                      CCD_LINE_START(ccd_mark_plus(layout.readout_line, 1)));
}

static void count_clock_edge(CcdMachine *machine)
{
    Memory *const memory = ccd_machine_memory(machine);

    if (--memory->clock_edges_to_latch > 0)
        return;
    memory->shutter_word_in_flight = FALSE;
    ccd_machine_latch(machine, "strobe");
    lr38620_diagnose_phases(machine);
}

static void latch_at_line_start(CcdMachine *machine, const char *latch)
{
    const Memory *const memory = ccd_machine_memory(machine);

    if (memory->shutter_word_in_flight && ccd_machine_awaits(machine, latch))
        lr38620_diagnose_late_strobe(machine);
    ccd_machine_latch(machine, latch);
}

static void read_out(CcdMachine *machine)
{
    Lr38620Plan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    plan->reads_out = plan->readout_due && !is_readout_stopped(machine);
    if (plan->reads_out)
        memory->next_is_b = plan->still && !plan->b_field;
}

static void reach_point(CcdMachine *machine, gint32 id)
{
    switch ((Point)id) {
    case POINT_CLOCK_EDGE:
        count_clock_edge(machine);
        break;
    case POINT_MODE_LATCH:
        latch_at_line_start(machine, "mode");
        take_mode(machine);
        lr38620_diagnose_mode(machine);
        break;
    case POINT_SHUTTER_LATCH:
        latch_at_line_start(machine, "shutter");
        plan_shutter(machine);
        break;
    case POINT_READOUT:
        read_out(machine);
        break;
    case POINT_AFTER_READOUT:
        lr38620_diagnose_shutter(machine);
        break;
    default:
        g_assert_not_reached();
    }
}

static const char *receive(CcdMachine *machine, const CcdWordReading *reading)
{
    const CcdDevice *const device = ccd_machine_state(machine)->device;
    Memory *const memory = ccd_machine_memory(machine);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = "write-in-reset",
                                   .source = _("Serial Data Control"),
                                   .signal = "ACLX"};

    if (ccd_machine_setting(machine, "ACLX")) {
        /* The first edge only starts the count. */
        memory->clock_edges_to_latch =
            ccd_state_parameter(ccd_machine_state(machine), "latch_delay_clocks") + 1;
        memory->shutter_word_in_flight =
            reading->word == ccd_device_index(device, CCD_LIST_WORDS, "shutter");
        return NULL;
    }
    ccd_machine_diagnose(machine, &finding, "%s",
                         _("A word is strobed while ACLX is low, when ED0 must stay low. Send it "
                           "after ACLX has risen."));
    return _("ACLX is low, which holds every bit clear.");
}

static void obey_reset(CcdMachine *machine)
{
    Lr38620Plan *const plan = ccd_machine_plan(machine);

    if (ccd_machine_setting(machine, "ACLX"))
        return;
    ccd_machine_reset_fields(machine);
    *(Memory *)ccd_machine_memory(machine) = (Memory){0};
    plan->began_still = FALSE;
    plan->pulses = 0;
    plan->carried_pulses = 0;
}

const CcdSequencer ccd_lr38620_sequencer = {
    .name = "lr38620",
    .plan_size = sizeof(Lr38620Plan),
    .memory_size = sizeof(Memory),
    .check = lr38620_check,
    .start = obey_reset,
    .begin_field = begin_field,
    .offer_points = offer_points,
    .reach_point = reach_point,
    .receive = receive,
    .changed = obey_reset,
    .shape = lr38620_shape,
    .draw = lr38620_draw,
    .shutter_scheme = lr38620_shutter_scheme,
    .describe_mode = lr38620_describe_mode,
    .describe_setting = lr38620_describe_setting,
};
