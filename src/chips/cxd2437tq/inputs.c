/* Table 6-2: a pulse on TRIG or ESG either acts, or is ignored with a reason. */
#include "chips/cxd2437tq/cxd2437tq.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *code;
    CcdSeverity severity;
    const char *source;
    const char *message;
} Refusal;

#define SETUP_AND_HOLD_NS 6

#define DETECTION N_("Detection timing for VD, RM, TRIG and ESG")
#define TABLE N_("6-2. TRIG and ESG input-related")

static const Refusal trigger_unseen = {
    "trigger-unseen", CCD_SEVERITY_ERROR, DETECTION,
    N_("TRIG falls again before its rise is sampled, so the trigger is missed. Keep it high for "
       "at least one line.")};
static const Refusal trigger_stopped = {
    "trigger-while-stopped", CCD_SEVERITY_WARNING, N_("4. Internal logic stop"),
    N_("A trigger comes in standby or reset, so it is ignored. Raise STDBY and XGRST first.")};
static const Refusal trigger_busy = {
    "trigger-busy", CCD_SEVERITY_ERROR, TABLE,
    N_("A trigger comes while BUSY is high, which is prohibited. Wait for BUSY to fall.")};
static const Refusal trigger_repeated = {
    "trigger-repeated", CCD_SEVERITY_ERROR, TABLE,
    N_("A second trigger comes while the first awaits VD, which is prohibited. Wait for BUSY to "
       "rise and fall.")};
static const Refusal trigger_shutter_off = {
    "trigger-shutter-off", CCD_SEVERITY_WARNING, N_("3. External trigger mode"),
    N_("A trigger comes while the shutter is off, so it is ignored. Choose a shutter with SMD1 "
       "and SMD2, and let a VD pass.")};
static const Refusal esg_outside = {
    "esg-outside-trigger", CCD_SEVERITY_ERROR, TABLE,
    N_("ESG falls while BUSY is low, which is prohibited. Send it during a triggered exposure.")};
static const Refusal esg_disabled = {
    "esg-disabled", CCD_SEVERITY_ERROR, TABLE,
    N_("ESG falls, but SMDE was high when BUSY rose, so it cannot end the exposure. Take SMDE "
       "low before the trigger.")};
static const Refusal esg_early = {
    "esg-early", CCD_SEVERITY_ERROR, TABLE,
    N_("ESG falls before the triggered exposure has begun, which is prohibited. Send it later.")};
static const Refusal esg_repeated = {
    "esg-repeated", CCD_SEVERITY_ERROR, TABLE,
    N_("ESG falls again after it has ended the exposure, which is prohibited. Send one pulse for "
       "each trigger.")};

static void refuse(CcdMachine *machine, const char *pin, gint32 ticket, const Refusal *refusal)
{
    const CcdDiagnostic finding = {.severity = refusal->severity,
                                   .code = refusal->code,
                                   .source = _(refusal->source),
                                   .assumed = refusal == &trigger_busy || refusal == &esg_early ||
                                              refusal == &trigger_stopped,
                                   .signal = pin};

    ccd_machine_ignore_ticket(machine, ticket, _(refusal->message));
    ccd_machine_diagnose(machine, &finding, "%s", _(refusal->message));
}

/* For a pin that has just risen. */
static gboolean check_low_time(CcdMachine *machine, const char *pin, const char *code)
{
    const gint32 line = ccd_state_parameter(ccd_machine_state(machine), "clocks_per_line");
    const gint64 clocks = ccd_machine_pin_former_width(machine, pin) / CXD2437TQ_TICKS_PER_CLOCK;

    if (clocks >= line)
        return TRUE;

    const gint32 missing = line - (gint32)clocks;
    g_autofree char *margin = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "−%d clock", "−%d clocks", (gulong)missing), missing);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = code,
                                   .source = _(DETECTION),
                                   .margin = margin,
                                   .signal = pin};
    ccd_machine_diagnose(machine, &finding,
                         _("%s is low for less than a line, and is sampled only once a line. Keep "
                           "it low for %d clocks or more."),
                         pin, line);
    return FALSE;
}

static void follow_trig(CcdMachine *machine, Cxd2437tqMemory *memory, gboolean rose)
{
    if (!rose) {
        if (memory->trig_ticket != 0)
            refuse(machine, "TRIG", memory->trig_ticket, &trigger_unseen);
        memory->trig_ticket = 0;
    } else if (check_low_time(machine, "TRIG", "trigger-short")) {
        memory->trig_ticket = ccd_machine_pin_ticket(machine, "TRIG");
    } else {
        ccd_machine_ignore_pin(machine, "TRIG", _("TRIG was low for less than a line."));
    }
}

/* ESG acts on its fall, so a short pulse that happens to be sampled has acted already. */
static void follow_esg(CcdMachine *machine, Cxd2437tqMemory *memory, gboolean rose)
{
    if (!rose) {
        memory->esg_ticket = ccd_machine_pin_ticket(machine, "ESG");
        return;
    }
    check_low_time(machine, "ESG", "esg-short");
    ccd_machine_ignore_ticket(machine, memory->esg_ticket,
                              _("ESG rose again before it was sampled."));
    memory->esg_ticket = 0;
}

void cxd2437tq_remember_inputs(CcdMachine *machine)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    memory->trig = ccd_machine_written(machine, "TRIG");
    memory->esg = ccd_machine_written(machine, "ESG");
    memory->rm = ccd_machine_written(machine, "RM");
}

void cxd2437tq_watch_inputs(CcdMachine *machine)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    if (ccd_machine_written(machine, "TRIG") != memory->trig)
        follow_trig(machine, memory, !memory->trig);
    if (ccd_machine_written(machine, "ESG") != memory->esg)
        follow_esg(machine, memory, !memory->esg);
    if (ccd_machine_written(machine, "RM") && !memory->rm)
        check_low_time(machine, "RM", "rm-short");
    cxd2437tq_remember_inputs(machine);
}

static const Refusal *trigger_refusal(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    if (cxd2437tq_is_stopped(state))
        return &trigger_stopped;
    if (cxd2437tq_is_busy(machine))
        return &trigger_busy;
    if (memory->armed != CXD2437TQ_SHUTTER_OFF)
        return &trigger_repeated;
    return cxd2437tq_shutter(state) == CXD2437TQ_SHUTTER_OFF ? &trigger_shutter_off : NULL;
}

static const Refusal *esg_refusal(const CcdMachine *machine, const Cxd2437tqShot *shot)
{
    if (!cxd2437tq_is_busy(machine))
        return &esg_outside;
    if (!shot->ends_by_esg)
        return &esg_disabled;
    if (shot->has_readout)
        return &esg_repeated;
    return ccd_machine_line(machine) < shot->opening_line ? &esg_early : NULL;
}

static void take_trigger(CcdMachine *machine, gint32 ticket)
{
    const Refusal *const refusal = trigger_refusal(machine);

    if (refusal != NULL)
        refuse(machine, "TRIG", ticket, refusal);
    else
        cxd2437tq_arm(machine, ticket);
}

static void take_esg(CcdMachine *machine, gint32 ticket)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2437tqShot *const shot = &((const Cxd2437tqPlan *)state->plan)->shot;
    const Refusal *const refusal = esg_refusal(machine, shot);
    const gint32 line = ccd_machine_line(machine) + ccd_state_parameter(state, "esg_delay_lines");

    if (refusal != NULL) {
        refuse(machine, "ESG", ticket, refusal);
        return;
    }
    ccd_machine_credit_ticket(machine, ticket);
    cxd2437tq_end_exposure(machine, MAX(line, shot->opening_line + 1));
}

/* For a pin whose edge is seen by this sample: it came just before it, or just after the last. */
static void check_setup_and_hold(CcdMachine *machine, const char *pin)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTicks line = ccd_state_parameter(state, "clocks_per_line") * CXD2437TQ_TICKS_PER_CLOCK;
    const CcdTicks age = ccd_machine_pin_age(machine, pin);
    const gint64 rate = ccd_parameters_oscillator_hz(state->parameters) * CCD_TICKS_PER_OSCILLATOR;
    const double distance_ns = 1e9 * ccd_ticks_to_seconds(MIN(age, line - age), rate);

    if (distance_ns >= SETUP_AND_HOLD_NS)
        return;

    g_autofree char *margin = g_strdup_printf(_("−%.2g ns"), SETUP_AND_HOLD_NS - distance_ns);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "input-setup-hold",
                                   .source = _("Phase conditions of HD, VD, TRIG and ESG"),
                                   .margin = margin,
                                   .signal = pin};
    ccd_machine_diagnose(machine, &finding,
                         _("%s changes within %d ns of the clock that samples it, so the chip may "
                           "act a line sooner or later than drawn. Move the edge by a clock."),
                         pin, SETUP_AND_HOLD_NS);
}

void cxd2437tq_sample_inputs(CcdMachine *machine)
{
    Cxd2437tqMemory *const memory = ccd_machine_memory(machine);

    if (memory->trig_ticket != 0) {
        check_setup_and_hold(machine, "TRIG");
        take_trigger(machine, memory->trig_ticket);
    }
    if (memory->esg_ticket != 0) {
        check_setup_and_hold(machine, "ESG");
        take_esg(machine, memory->esg_ticket);
    }
    memory->trig_ticket = 0;
    memory->esg_ticket = 0;
}
