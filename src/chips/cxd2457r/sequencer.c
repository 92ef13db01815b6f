/* When written values act, and which fields read out and carry shutter pulses. */
#include "chips/cxd2457r/cxd2457r.h"

#include <glib/gi18n-lib.h>

typedef struct {
    gint32 held_fields;  /* Still to come before the next field that latches */
    gint32 pulses_asked; /* HSHUT as latched, or its parallel preset */
    gint32 was_reset;    /* The plan's mode is still the one from before the reset */
} Memory;

enum {
    MODE_POINT,
    CLOCK_POINT,
    READOUT_END_POINT,
    SHUTTER_POINT,
};

static void plan_pulses(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    const Memory *const memory = ccd_machine_memory(machine);
    const gint32 lines = cxd2457r_field_lines(ccd_machine_state(machine), &plan->mode).value;

    plan->pulses = plan->held ? 0 : MIN(memory->pulses_asked, lines);
}

static void switch_clock(Cxd2457rPlan *plan)
{
    plan->clock_fhigh = plan->mode.fhigh;
    plan->clock_three_mck = plan->mode.three_mck;
}

static void obey_reset(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);

    if (ccd_machine_setting(machine, "RST"))
        return;
    ccd_machine_reset_fields(machine);
    *(Memory *)ccd_machine_memory(machine) = (Memory){.was_reset = TRUE};

    /* MCK runs on through a reset, so it slows at once. The field keeps its lines. */
    const Cxd2457rMode mode = cxd2457r_mode_of(ccd_machine_state(machine));
    plan->mode.fhigh = mode.fhigh;
    plan->mode.three_mck = mode.three_mck;
    plan->held = plan->checksum_failed = FALSE;
    plan->pulses = plan->carried_pulses = 0;
}

static void start(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);

    obey_reset(machine);
    plan->mode = cxd2457r_mode_of(ccd_machine_state(machine));
    switch_clock(plan);
}

/* The plan is still that of the field that has ended. */
static void carry_over(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    const gint32 lines = cxd2457r_field_lines(state, &plan->mode).value;
    const gint32 first_pulse = cxd2457r_readout_line(state, &plan->mode).value + 1;

    plan->carried_pulses = MAX(first_pulse + plan->pulses - lines, 0);
    plan->carried_lines = MAX(cxd2457r_picture_end(state, &plan->mode).value - lines, 0);
    plan->carried_lines_were_read = cxd2457r_reads_out(state);
    plan->carried_sweep = plan->mode.fs && ccd_state_setting(state, "FVFS") >= lines - first_pulse;
    plan->switched_fs = FALSE;
}

static void begin_field(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    carry_over(machine);
    if (memory->was_reset) {
        plan->mode = cxd2457r_mode_of(ccd_machine_state(machine));
        switch_clock(plan);
        memory->was_reset = FALSE;
    }
    plan->held = memory->held_fields > 0;
    if (plan->held)
        memory->held_fields--;
    /* The latch points plan again; but most often alike, and the field is then one drawing. */
    plan_pulses(machine);
    cxd2457r_diagnose_power(machine);
}

static void offer_clock_switch(CcdMachine *machine)
{
    const Memory *const memory = ccd_machine_memory(machine);
    const CcdFieldPoint next_clock = {CCD_MARK(ccd_machine_line(machine)),
                                      CCD_MARK(ccd_machine_clock(machine) + 1)};

    /* Only between two pixel clocks, so that the oscillator's outputs keep their phase. */
    if (memory->was_reset)
        ccd_machine_offer(machine, CLOCK_POINT, next_clock);
    else
        ccd_machine_offer_each_line(
            machine, CLOCK_POINT, ccd_state_mark(ccd_machine_state(machine), "fhigh_switch_clock"));
}

static void offer_points(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2457rPlan *const plan = state->plan;
    const CcdMark latch_line = cxd2457r_latch_line(state, &plan->mode);

    if (plan->clock_fhigh != plan->mode.fhigh || plan->clock_three_mck != plan->mode.three_mck)
        offer_clock_switch(machine);
    if (plan->held)
        return;
    ccd_machine_offer(machine, MODE_POINT, CCD_LINE_START(latch_line));
    ccd_machine_offer(machine, READOUT_END_POINT, cxd2457r_readout_end(state, &plan->mode));
    ccd_machine_offer(machine, SHUTTER_POINT, CCD_LINE_START(ccd_mark_plus(latch_line, 1)));
}

static void credit_parallel_pin(CcdMachine *machine, const char *pin, gboolean took_effect)
{
    if (took_effect && ccd_machine_setting(machine, "PS"))
        ccd_machine_credit_pin(machine, pin);
}

static void take_mode(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const Cxd2457rMode former = plan->mode;

    ccd_machine_latch(machine, "readout");
    plan->mode = cxd2457r_mode_of(ccd_machine_state(machine));
    plan->clock_three_mck = plan->mode.three_mck;
    plan->switched_fs |= plan->mode.fs != former.fs;
    memory->held_fields = plan->mode.extra_fields;
    memory->was_reset = FALSE;
    credit_parallel_pin(machine, "SEN", plan->mode.fhigh != former.fhigh);
    credit_parallel_pin(machine, "SSK", plan->mode.fine != former.fine);
    plan_pulses(machine);
    cxd2457r_diagnose_mode(machine);
}

static void take_shutter(CcdMachine *machine)
{
    const Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const Cxd2457rMode *const mode = &plan->mode;
    const gint32 former = memory->pulses_asked;

    ccd_machine_latch(machine, "shutter");
    memory->pulses_asked = cxd2457r_pulse_count(ccd_machine_state(machine), mode);

    const CcdFieldShape shape = cxd2457r_shape(ccd_machine_state(machine));
    const CcdTicks field = ccd_field_shape_clocks(&shape) * shape.ticks_per_clock;
    credit_parallel_pin(machine, "SSI",
                        memory->pulses_asked != former &&
                            ccd_machine_pin_age(machine, "SSI") < field);
    plan_pulses(machine);
    cxd2457r_diagnose_shutter(machine, memory->pulses_asked);
}

static void reach_point(CcdMachine *machine, gint32 id)
{
    if (id == MODE_POINT)
        take_mode(machine);
    else if (id == CLOCK_POINT)
        switch_clock(ccd_machine_plan(machine));
    else if (id == READOUT_END_POINT)
        ccd_machine_latch(machine, "readout_end");
    else
        take_shutter(machine);
}

/* CHKSUM loads even from a word that is refused, so that checking can always be turned off. */
static void take_chksum_bit(CcdMachine *machine, const CcdWordReading *reading)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdIndex setting = ccd_device_index(state->device, CCD_LIST_SETTINGS, "CHKSUM");

    if (reading->word == state->device->settings[setting].word)
        ccd_machine_write(
            machine, "CHKSUM",
            (gint32)((reading->bits >> ccd_word_first_bit(state->parameters, setting)) & 1));
}

static const char *receive(CcdMachine *machine, const CcdWordReading *reading)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    const char *const refusal = cxd2457r_diagnose_port(machine);

    if (refusal != NULL)
        return refusal;
    plan->checksum_failed = ccd_machine_setting(machine, "CHKSUM") && !reading->checksum_ok;
    if (plan->checksum_failed)
        take_chksum_bit(machine, reading);
    if (!reading->checksum_ok)
        cxd2457r_diagnose_checksum(machine, plan->checksum_failed);
    return plan->checksum_failed ? _("Its checksum is wrong, and CHKSUM is 1.") : NULL;
}

/* HSHUT latches a line after the mode, so it can still catch the slow shutter's own start. */
static gboolean write_is_held(CcdMachine *machine)
{
    const Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    const gint32 latch_line = cxd2457r_latch_line(ccd_machine_state(machine), &plan->mode).value;
    const gint32 line = ccd_machine_line(machine);
    const gboolean shutter_in_time =
        !plan->held &&
        (line == latch_line || (line == latch_line + 1 && ccd_machine_clock(machine) == 0));

    return ccd_machine_awaits(machine, "readout") ||
           (!shutter_in_time && ccd_machine_awaits(machine, "shutter"));
}

static void changed(CcdMachine *machine)
{
    Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    const Memory *const memory = ccd_machine_memory(machine);

    obey_reset(machine);
    if (!ccd_machine_setting(machine, "SEN") && ccd_machine_pin_age(machine, "SEN") == 0)
        plan->checksum_failed = FALSE;
    if (memory->held_fields > 0 && write_is_held(machine))
        cxd2457r_diagnose_held_write(machine);
    cxd2457r_diagnose_power(machine);
}

static gint32 skip_fields(CcdMachine *machine, gint32 most)
{
    const Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const gint32 skipped = MIN(most, memory->held_fields);

    if (!plan->held || plan->carried_pulses > 0 || plan->carried_lines_were_read)
        return 0;
    memory->held_fields -= skipped;
    return skipped;
}

const CcdSequencer ccd_cxd2457r_sequencer = {
    .name = "cxd2457r",
    .plan_size = sizeof(Cxd2457rPlan),
    .memory_size = sizeof(Memory),
    .check = cxd2457r_check,
    .start = start,
    .begin_field = begin_field,
    .offer_points = offer_points,
    .reach_point = reach_point,
    .receive = receive,
    .changed = changed,
    .skip_fields = skip_fields,
    .shape = cxd2457r_shape,
    .draw = cxd2457r_draw,
    .shutter_scheme = cxd2457r_shutter_scheme,
    .describe_mode = cxd2457r_describe_mode,
    .describe_setting = cxd2457r_describe_setting,
};
