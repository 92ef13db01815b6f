/* When written values act, and which fields read out and carry shutter pulses. */
#include "chips/cxd2492r/cxd2492r.h"

#include <glib/gi18n-lib.h>

typedef struct {
    gint32 held_fields; /* Still to come before the next field that latches */
    gint32 next_is_b;
    gint32 carried_pulses;
} Memory;

enum {
    READOUT_POINT
};

/* `exposure_field` counts from the field that reads out, as SPL does. */
static void plan_pulses(CcdMachine *machine, gint32 exposure_field)
{
    const CcdState *const state = ccd_machine_state(machine);
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const CcdFieldShape shape = cxd2492r_shape(state);
    const gint32 room = ccd_field_shape_lines(&shape) - shape.readout_line - 1;
    gint32 wanted = 0;

    if (cxd2492r_shutter_is_on(state) && ccd_state_setting(state, "SPL") == exposure_field)
        wanted = cxd2492r_pulse_count(state, plan->b_field);
    plan->pulses = MIN(wanted, room);
    memory->carried_pulses = wanted - plan->pulses;
}

static void plan_readout(CcdMachine *machine)
{
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);

    plan->reads_out = ccd_machine_setting(machine, "SMD") != CXD2492R_SMD_HTSG;
    plan_pulses(machine, 0);
}

static void take_mode(CcdMachine *machine)
{
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    ccd_machine_latch(machine, "vd");

    const gint32 mode = ccd_machine_setting(machine, "MODE");
    plan->drive = (gint32)cxd2492r_drive_of(mode);
    plan->pal = ccd_machine_setting(machine, "PTSG");
    plan->shift_stages = plan->drive >= CXD2492R_AF1 ? ccd_machine_setting(machine, "CDAT") : 0;
    plan->alternates = mode == CXD2492R_MODE_BOTH_FIELDS;
    memory->next_is_b = plan->alternates && memory->next_is_b;
    plan->b_field = mode == CXD2492R_MODE_B_FIELD || memory->next_is_b;
    cxd2492r_diagnose_field(machine);
}

static void take_carried_pulses(CcdMachine *machine, gint32 pulses_so_far)
{
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    const Memory *const memory = ccd_machine_memory(machine);
    const gint32 room = cxd2492r_readout_line(ccd_machine_state(machine), plan).value + 1;
    g_autofree char *margin =
        memory->carried_pulses > room ? ccd_margin_of_pulses(memory->carried_pulses - room) : NULL;
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "shutter-count-cut",
                                   .margin = margin,
                                   .source = _("High-speed/low-speed shutter mode"),
                                   .assumed = TRUE,
                                   .signal = "SUB"};

    plan->carried_pulses = MIN(memory->carried_pulses, room);
    if (memory->carried_pulses > room)
        ccd_machine_diagnose(machine, &finding,
                             _("SHD asks for %d shutter pulses, but only %d fit up to the next "
                               "readout line, so the rest are left out. Lower SHD by %d."),
                             pulses_so_far + memory->carried_pulses, pulses_so_far + room,
                             memory->carried_pulses - room);
}

static void diagnose_held_write(CcdMachine *machine)
{
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "write-in-slow-shutter",
                                   .source = _("High-speed/low-speed shutter mode")};

    if (ccd_machine_awaits(machine, "vd") || ccd_machine_awaits(machine, "readout"))
        ccd_machine_diagnose(
            machine, &finding, "%s",
            _("A write comes during a slow shutter, so it waits for the field that ends the "
              "exposure. Send it in the exposure’s last field, or allow for the wait."));
}

static void begin_field(CcdMachine *machine)
{
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    plan->held = memory->held_fields > 0;
    if (!plan->held)
        take_mode(machine);
    take_carried_pulses(machine, plan->pulses);

    if (plan->held) {
        diagnose_held_write(machine);
        memory->held_fields--;
        plan->reads_out = FALSE;
        plan_pulses(machine, ccd_machine_setting(machine, "SVD") - memory->held_fields);
    } else {
        /* The readout line plans again; but most often alike, and the field is then one drawing. */
        plan_readout(machine);
    }
}

static void offer_points(CcdMachine *machine)
{
    const Cxd2492rPlan *const plan = ccd_machine_plan(machine);

    if (!plan->held)
        ccd_machine_offer(machine, READOUT_POINT,
                          CCD_LINE_START(cxd2492r_readout_line(ccd_machine_state(machine), plan)));
}

static void diagnose_shutter(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2492rPlan *const plan = state->plan;
    const gint32 extra_fields = ccd_state_setting(state, "SVD");
    const gint32 pulse_field = ccd_state_setting(state, "SPL");
    const CcdDiagnostic no_pulses = {.severity = CCD_SEVERITY_WARNING,
                                     .code = "shutter-field-range",
                                     .source = _("High-speed/low-speed shutter mode"),
                                     .assumed = TRUE,
                                     .signal = "SUB"};
    const CcdDiagnostic two_fields = {.severity = CCD_SEVERITY_NOTE,
                                      .code = "two-field-exposure",
                                      .source = _("Electronic shutter stopped mode")};

    if (cxd2492r_shutter_is_on(state) && pulse_field > extra_fields)
        ccd_machine_diagnose(machine, &no_pulses,
                             _("SPL is %d, past the exposure’s last field, so no shutter pulse "
                               "comes. Keep SPL at or below SVD, which is %d."),
                             pulse_field, extra_fields);
    if (plan->alternates && ccd_state_setting(state, "SMD") == CXD2492R_SMD_OFF &&
        ccd_state_setting(state, "MECH_SHUTTER"))
        ccd_machine_diagnose(machine, &two_fields, "%s",
                             _("The exposure runs from one readout to the next, as the datasheet "
                               "counts it. With the shutter off, each row collects light for two "
                               "fields."));
}

static void reach_point(CcdMachine *machine, gint32 id G_GNUC_UNUSED)
{
    const Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    ccd_machine_latch(machine, "readout");
    plan_readout(machine);
    diagnose_shutter(machine);
    if (cxd2492r_shutter_is_on(ccd_machine_state(machine)))
        memory->held_fields = ccd_machine_setting(machine, "SVD");
    if (plan->reads_out && !cxd2492r_is_stopped(ccd_machine_state(machine)))
        memory->next_is_b = plan->alternates && !plan->b_field;
}

static const char *receive(CcdMachine *machine, const CcdWordReading *reading G_GNUC_UNUSED)
{
    if (ccd_machine_setting(machine, "RST"))
        return NULL;

    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "write-in-reset",
                                   .source = _("Pin Status Table"),
                                   .signal = "RST"};
    ccd_machine_diagnose(machine, &finding, "%s",
                         _("A word is sent while RST is low, so it is lost. Send it after RST has "
                           "risen."));
    return _("RST is low, which stops serial loading.");
}

static void obey_reset(CcdMachine *machine)
{
    Cxd2492rPlan *const plan = ccd_machine_plan(machine);

    if (ccd_machine_setting(machine, "RST"))
        return;
    ccd_machine_reset_fields(machine);
    *(Memory *)ccd_machine_memory(machine) = (Memory){0};
    plan->alternates = FALSE;
    plan->pulses = 0;
    plan->carried_pulses = 0;
}

static gint32 skip_fields(CcdMachine *machine, gint32 most)
{
    const Cxd2492rPlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const gint32 next_field = ccd_machine_setting(machine, "SVD") - memory->held_fields + 1;
    const gint32 before_pulses = ccd_machine_setting(machine, "SPL") - next_field;
    gint32 skipped = MIN(most, memory->held_fields);

    if (!plan->held || plan->pulses + plan->carried_pulses + memory->carried_pulses > 0)
        return 0;
    if (before_pulses >= 0)
        skipped = MIN(skipped, before_pulses);
    memory->held_fields -= skipped;
    return skipped;
}

const CcdSequencer ccd_cxd2492r_sequencer = {
    .name = "cxd2492r",
    .plan_size = sizeof(Cxd2492rPlan),
    .memory_size = sizeof(Memory),
    .check = cxd2492r_check,
    .start = obey_reset,
    .begin_field = begin_field,
    .offer_points = offer_points,
    .reach_point = reach_point,
    .receive = receive,
    .changed = obey_reset,
    .skip_fields = skip_fields,
    .shape = cxd2492r_shape,
    .draw = cxd2492r_draw,
    .shutter_scheme = cxd2492r_shutter_scheme,
    .describe_mode = cxd2492r_describe_mode,
    .describe_setting = cxd2492r_describe_setting,
};
