/* The course of a triggered picture: discharge, exposure and readout. */
#include "chips/cxd2437tq/cxd2437tq.h"

#include <glib/gi18n-lib.h>

#define MIN_TRIGGERED_FIELDS 3

static Cxd2437tqShot *shot_of(CcdMachine *machine)
{
    return &((Cxd2437tqPlan *)ccd_machine_plan(machine))->shot;
}

static gint32 parameter(const CcdMachine *machine, const char *name)
{
    return ccd_state_parameter(ccd_machine_state(machine), name);
}

static void report(CcdMachine *machine, CcdSeverity severity, const char *code, const char *message)
{
    const CcdDiagnostic finding = {.severity = severity,
                                   .code = code,
                                   .source = _("3. External trigger mode"),
                                   .signal = "BUSY"};

    ccd_machine_diagnose(machine, &finding, "%s", message);
}

gboolean cxd2437tq_is_busy(const CcdMachine *machine)
{
    const Cxd2437tqPlan *const plan = ccd_machine_state(machine)->plan;

    return plan->shot.shutter != CXD2437TQ_SHUTTER_OFF;
}

void cxd2437tq_arm(CcdMachine *machine, gint32 ticket)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    memory->armed = (gint32)cxd2437tq_shutter(ccd_machine_state(machine));
    memory->armed_count = ccd_machine_setting(machine, "SHUTTER");
    memory->armed_ticket = ticket;
}

static void disarm(Cxd2437tqMemory *memory)
{
    memory->armed = CXD2437TQ_SHUTTER_OFF;
    memory->armed_count = 0;
    memory->armed_ticket = 0;
}

void cxd2437tq_end_exposure(CcdMachine *machine, gint32 readout_line)
{
    Cxd2437tqShot *const shot = shot_of(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    shot->has_readout = TRUE;
    shot->readout_line = readout_line;
    memory->counts_fields = shot->shutter == CXD2437TQ_LOW_SPEED;
}

static void plan_high_speed(CcdMachine *machine, gint32 lines)
{
    Cxd2437tqShot *const shot = shot_of(machine);

    shot->discharges = ccd_machine_setting(machine, "FSE");
    shot->opening_line = ccd_machine_line(machine) + parameter(machine, "trigger_delay_lines") +
                         (shot->discharges ? parameter(machine, "discharge_lines") : 0);
    if (!shot->ends_by_esg)
        cxd2437tq_end_exposure(machine, shot->opening_line + lines);
}

static void plan_low_speed(CcdMachine *machine, gint32 fields)
{
    Cxd2437tqShot *const shot = shot_of(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    shot->opening_line = parameter(machine, "readout_line");
    if (shot->ends_by_esg)
        return;
    memory->shot_fields_left = MAX(fields, 1);
    if (fields < MIN_TRIGGERED_FIELDS)
        report(machine, CCD_SEVERITY_ERROR, "trigger-shutter-range",
               _("A triggered low-speed exposure is shorter than three fields. Set SHUTTER to 3 "
                 "or more."));
}

void cxd2437tq_start_shot(CcdMachine *machine)
{
    Cxd2437tqPlan *const plan = ccd_machine_plan(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    /* A word that acts at this very VD is in time, unless it is for another kind of shutter. */
    const gint32 count = memory->armed == (gint32)cxd2437tq_shutter(ccd_machine_state(machine))
                             ? ccd_machine_setting(machine, "SHUTTER")
                             : memory->armed_count;
    const gint32 cut_line = plan->reads_out ? ccd_machine_line(machine) : 0;

    *plan = (Cxd2437tqPlan){.shot = {.shutter = memory->armed,
                                     .cut_line = cut_line,
                                     .ends_by_esg = !ccd_machine_setting(machine, "SMDE")}};
    memory->counts_fields = FALSE;
    memory->fields_exposed = 0;
    ccd_machine_credit_ticket(machine, memory->armed_ticket);
    disarm(memory);

    if (plan->shot.shutter == CXD2437TQ_HIGH_SPEED)
        plan_high_speed(machine, count);
    else
        plan_low_speed(machine, count);
    if (plan->shot.ends_by_esg)
        report(machine, CCD_SEVERITY_NOTE, "exposure-awaits-esg",
               _("SMDE is low, so SHUTTER does not end this exposure. It runs, and BUSY stays "
                 "high, until ESG falls."));
}

void cxd2437tq_carry_shot(CcdMachine *machine, gint32 former_field_lines)
{
    Cxd2437tqShot *const shot = shot_of(machine);
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    shot->cut_line = 0;

    /* It stops at -1 so that the state recurs, however long ESG takes to come. */
    shot->opening_line = MAX(shot->opening_line - former_field_lines, -1);
    if (shot->has_readout) {
        shot->readout_line -= former_field_lines;
        if (cxd2437tq_end_line(ccd_machine_state(machine), shot).value <= 0)
            cxd2437tq_finish_shot(machine);
    } else if (memory->shot_fields_left > 0 && --memory->shot_fields_left == 0) {
        cxd2437tq_end_exposure(machine, parameter(machine, "readout_line"));
    }
}

void cxd2437tq_finish_shot(CcdMachine *machine)
{
    Cxd2437tqShot *const shot = shot_of(machine);
    const CcdDiagnostic early = {.severity = CCD_SEVERITY_WARNING,
                                 .code = "trigger-early",
                                 .source = _("6-2. TRIG and ESG input-related"),
                                 .assumed = TRUE,
                                 .signal = "TRIG"};

    if (shot->shutter == CXD2437TQ_HIGH_SPEED)
        report(machine, CCD_SEVERITY_NOTE, "exposure-after-trigger",
               _("The first free-running picture after a triggered one is not exposed for the set "
                 "time. Throw it away."));
    if (!ccd_machine_setting(machine, "TRIG"))
        ccd_machine_diagnose(
            machine, &early, "%s",
            _("TRIG is already low when BUSY falls. Start the next pulse after that fall."));
    *shot = (Cxd2437tqShot){0};
}

void cxd2437tq_abandon_shot(CcdMachine *machine)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);
    const char *const message = _("Standby or reset cuts into a triggered picture, which is taken "
                                  "to be lost. Wait for BUSY to fall first.");
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "trigger-interrupted",
                                   .source = _("4. Internal logic stop"),
                                   .assumed = TRUE,
                                   .signal = "BUSY"};

    if (!cxd2437tq_is_busy(machine) && memory->armed == CXD2437TQ_SHUTTER_OFF)
        return;
    ccd_machine_diagnose(machine, &finding, "%s", message);
    ccd_machine_ignore_ticket(machine, memory->armed_ticket, message);
    disarm(memory);
    memory->shot_fields_left = 0;
    *shot_of(machine) = (Cxd2437tqShot){0};
}

CcdTriggerScheme cxd2437tq_trigger_scheme(const CcdState *state)
{
    const gint32 line = ccd_state_parameter(state, "clocks_per_line");
    const gint32 lines = cxd2437tq_field_lines(state);
    const gboolean awaits_vd = cxd2437tq_shutter(state) == CXD2437TQ_LOW_SPEED;

    return (CcdTriggerScheme){.pin = "TRIG",
                              .busy = "BUSY",
                              .end_pin = ccd_state_setting(state, "SMDE") ? NULL : "ESG",
                              .low_clocks = line,
                              .line = lines - 1,
                              .clock = ccd_state_parameter(state, "sample_clock"),
                              .wait_clocks = awaits_vd ? (gint64)lines * line : line,
                              .end_wait_clocks = line};
}
