/* What the user should know about the settings and parameters in force. */
#include "chips/lr38620/lr38620.h"

#include <glib/gi18n-lib.h>

void lr38620_diagnose_sync(CcdMachine *machine)
{
    static const char *const lengths[] = {"clocks_per_line", "monitoring_field_lines",
                                          "still_field_lines"};
    const CcdState *const state = ccd_machine_state(machine);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_NOTE,
                                   .code = "assumed-sync-length",
                                   .source = _("Pin Description, pins 30 and 31"),
                                   .assumed = TRUE,
                                   .signal = "VD"};
    g_autoptr(GString) unset = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
        if (!ccd_parameters_is_set(state->parameters, ccd_state_mark(state, lengths[i]).parameter))
            g_string_append_printf(unset, "%s%s", unset->len > 0 ? ", " : "", lengths[i]);
    }
    if (unset->len == 0)
        return;

    ccd_machine_diagnose(machine, &finding,
                         _("The datasheet gives no line or field length, so times and rates rest "
                           "on guesses. Enter what your DSP makes for: %s."),
                         unset->str);
}

static void diagnose_sweep(CcdMachine *machine, gint32 readout_line)
{
    const CcdState *const state = ccd_machine_state(machine);
    const gint64 excess = lr38620_sweep_end(state) -
                          (gint64)readout_line * ccd_state_parameter(state, "clocks_per_line");

    if (excess <= 0 || ccd_state_parameter(state, "sweep_stages") == 0)
        return;

    g_autofree char *margin =
        g_strdup_printf("%lld %s", (long long)-excess, ccd_unit_label(CCD_UNIT_CLOCKS));
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = "sweep-overrun",
                                   .source = _("The assumed sweep of still mode"),
                                   .margin = margin,
                                   .assumed = TRUE,
                                   .signal = "V2X"};
    ccd_machine_diagnose(machine, &finding,
                         _("The sweep runs into the readout in line %d. Lower sweep_stages or "
                           "sweep_stage_clocks, or move that line later."),
                         readout_line);
}

void lr38620_diagnose_mode(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Lr38620Plan *const plan = state->plan;
    const gint32 readout_line = lr38620_layout(state, plan->still).readout_line.value;
    const gint32 excess = plan->carried_pulses - (readout_line + 1);
    g_autofree char *margin = excess > 0 ? ccd_margin_of_pulses(excess) : NULL;
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "shutter-count-cut",
                                   .margin = margin,
                                   .source = _("Serial Data Inputs, SDV"),
                                   .assumed = TRUE,
                                   .signal = "OFDX"};

    if (excess > 0)
        ccd_machine_diagnose(machine, &finding,
                             _("SDV asks for more shutter pulses than fit up to the next readout "
                               "line, so the rest are left out. Lower SDV by %d."),
                             excess);
    if (plan->still)
        diagnose_sweep(machine, readout_line);
}

void lr38620_diagnose_shutter(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Lr38620Plan *const plan = state->plan;
    const CcdDiagnostic emptied = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "shutter-while-held",
                                   .source = _("Serial Data Inputs, VHCNT"),
                                   .assumed = TRUE,
                                   .signal = "OFDX"};
    const CcdDiagnostic two_fields = {.severity = CCD_SEVERITY_NOTE,
                                      .code = "two-field-exposure",
                                      .source = _("The assumed two fields of still mode"),
                                      .assumed = TRUE};

    if (plan->pulses > 0 && !plan->reads_out && ccd_state_setting(state, "VHCNT") &&
        !ccd_state_setting(state, "PWSA"))
        ccd_machine_diagnose(machine, &emptied, "%s",
                             _("Shutter pulses go on while VHCNT holds the readout, and they empty "
                               "the exposure. Set SMD low in the word that sets VHCNT."));
    if (plan->still && plan->reads_out && plan->pulses == 0)
        ccd_machine_diagnose(machine, &two_fields, "%s",
                             _("The exposure runs from one readout to the next. With no shutter "
                               "pulse, each row collects light for twice as long, since still mode "
                               "reads it at every other readout."));
}

void lr38620_diagnose_phases(CcdMachine *machine)
{
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_NOTE,
                                   .code = "unknown-effect",
                                   .source = _("Serial Data Inputs, MD1 to MD3")};

    if (ccd_machine_setting(machine, "MD") != 0)
        ccd_machine_diagnose(machine, &finding, "%s",
                             _("The datasheet does not say which phase MD controls, so the charts "
                               "show no change. Leave it at 0, or measure its effect."));
}

void lr38620_diagnose_late_strobe(CcdMachine *machine)
{
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "strobe-in-latch-delay",
                                   .source = _("Serial Data Control"),
                                   .signal = "ED0"};

    ccd_machine_diagnose(
        machine, &finding, "%s",
        _("The chip takes 203 to 243 ns to latch a word, and this one is strobed "
          "closer than that to the line in which it acts. It is drawn as in time, "
          "but may act a field later. Strobe it at least 243 ns before that line."));
}
