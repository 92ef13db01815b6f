/* When written values act, which fields read out, and when a trigger takes over. */
#include "chips/cxd2437tq/cxd2437tq.h"

#include <glib/gi18n-lib.h>

typedef enum {
    POINT_VD_SEEN,
    POINT_SAMPLE,
    POINT_SHOT_START,
    POINT_SHOT_END,
} Point;

static gint32 pulses_left_over(const CcdState *state)
{
    const Cxd2437tqPlan *const plan = state->plan;
    const gint32 room =
        cxd2437tq_field_lines(state) - ccd_state_parameter(state, "readout_line") - 1;

    return plan->has_pulses ? MAX(cxd2437tq_pulse_count(state) - room, 0) : 0;
}

static void plan_free_field(CcdMachine *machine)
{
    Cxd2437tqPlan *const plan = ccd_machine_plan(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);
    const Cxd2437tqShutter shutter = cxd2437tq_shutter(ccd_machine_state(machine));

    plan->reads_out = shutter != CXD2437TQ_LOW_SPEED || !memory->counts_fields ||
                      memory->fields_exposed >= ccd_machine_setting(machine, "SHUTTER");
    plan->has_pulses = shutter == CXD2437TQ_HIGH_SPEED;
    if (plan->reads_out) {
        memory->counts_fields = shutter == CXD2437TQ_LOW_SPEED;
        memory->fields_exposed = 0;
    }
}

static void begin_field(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    Cxd2437tqPlan *const plan = ccd_machine_plan(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    /* Before the latch, while the values in force are still those of the field that has ended. */
    plan->carried_pulses = pulses_left_over(state);
    memory->fields_exposed += memory->counts_fields;
    memory->field_changed = FALSE;
    if (cxd2437tq_is_busy(machine))
        cxd2437tq_carry_shot(machine, cxd2437tq_field_lines(state));

    ccd_machine_latch(machine, "vd");
    if (memory->armed != CXD2437TQ_SHUTTER_OFF)
        cxd2437tq_start_shot(machine);
    else if (!cxd2437tq_is_busy(machine) && ccd_machine_setting(machine, "XGRST"))
        plan_free_field(machine);
}

static void offer_points(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2437tqPlan *const plan = state->plan;
    const Cxd2437tqMemory *const memory = ccd_machine_memory(machine);
    const CcdMark sample = ccd_state_mark(state, "sample_clock");

    ccd_machine_offer(machine, POINT_VD_SEEN, (CcdFieldPoint){CCD_MARK(0), sample});
    if (memory->trig_ticket != 0 || memory->esg_ticket != 0)
        ccd_machine_offer_each_line(machine, POINT_SAMPLE, sample);
    if (memory->armed == CXD2437TQ_HIGH_SPEED)
        ccd_machine_offer_each_line(machine, POINT_SHOT_START, CCD_MARK(0));
    if (plan->shot.has_readout)
        ccd_machine_offer(machine, POINT_SHOT_END,
                          CCD_LINE_START(cxd2437tq_end_line(state, &plan->shot)));
}

static void reach_point(CcdMachine *machine, gint32 id)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    if (id != POINT_VD_SEEN || ccd_machine_awaits(machine, "vd_sample"))
        memory->field_changed = TRUE;

    switch ((Point)id) {
    case POINT_VD_SEEN:
        ccd_machine_latch(machine, "vd_sample");
        cxd2437tq_diagnose_field(machine);
        break;
    case POINT_SAMPLE:
        cxd2437tq_sample_inputs(machine);
        break;
    case POINT_SHOT_START:
        cxd2437tq_start_shot(machine);
        break;
    case POINT_SHOT_END:
        cxd2437tq_finish_shot(machine);
        break;
    }
}

static const char *receive(CcdMachine *machine, const CcdWordReading *reading G_GNUC_UNUSED)
{
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "write-in-reset",
                                   .source = _("Pin Description, pin 56"),
                                   .signal = "XGRST"};

    if (ccd_machine_setting(machine, "XGRST"))
        return NULL;
    ccd_machine_diagnose(machine, &finding, "%s",
                         _("A word is sent while XGRST is low, so it is lost. Send it after XGRST "
                           "has risen."));
    return _("XGRST is low, which holds the register in reset.");
}

static void obey_stop(CcdMachine *machine)
{
    Cxd2437tqPlan *const plan = ccd_machine_plan(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    if (cxd2437tq_is_stopped(ccd_machine_state(machine)))
        cxd2437tq_abandon_shot(machine);
    if (ccd_machine_setting(machine, "XGRST"))
        return;
    ccd_machine_reset_fields(machine);
    *plan = (Cxd2437tqPlan){0};
    memory->counts_fields = FALSE;
    memory->fields_exposed = 0;
}

static void start(CcdMachine *machine)
{
    cxd2437tq_remember_inputs(machine);
    obey_stop(machine);
}

static void changed(CcdMachine *machine)
{
    cxd2437tq_watch_inputs(machine);
    obey_stop(machine);
}

static gint32 skip_fields(CcdMachine *machine, gint32 most)
{
    const Cxd2437tqPlan *const plan = ccd_machine_plan(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);
    gint32 skipped = 0;

    if (memory->field_changed || plan->reads_out)
        return 0;
    if (memory->shot_fields_left > 0 && plan->shot.opening_line < 0) {
        skipped = MIN(most, memory->shot_fields_left - 1);
        memory->shot_fields_left -= skipped;
    } else if (memory->counts_fields && !cxd2437tq_is_busy(machine)) {
        skipped = MIN(most, ccd_machine_setting(machine, "SHUTTER") - memory->fields_exposed - 1);
        memory->fields_exposed += skipped;
    }
    return skipped;
}

const CcdSequencer ccd_cxd2437tq_sequencer = {
    .name = "cxd2437tq",
    .plan_size = sizeof(Cxd2437tqPlan),
    .memory_size = sizeof(Cxd2437tqMemory),
    .check = cxd2437tq_check,
    .start = start,
    .begin_field = begin_field,
    .offer_points = offer_points,
    .reach_point = reach_point,
    .receive = receive,
    .changed = changed,
    .skip_fields = skip_fields,
    .shape = cxd2437tq_shape,
    .draw = cxd2437tq_draw,
    .shutter_scheme = cxd2437tq_shutter_scheme,
    .trigger_scheme = cxd2437tq_trigger_scheme,
    .describe_mode = cxd2437tq_describe_mode,
    .describe_setting = cxd2437tq_describe_setting,
};
