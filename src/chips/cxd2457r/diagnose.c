/* The datasheet's rules, and what to say when one is broken. */
#include "chips/cxd2457r/cxd2457r.h"

#include <glib/gi18n-lib.h>

/* The only line lengths for which the parallel presets are nearest to 1/60 s and 1/250 s. */
#define MIN_OWN_LINE_CLOCKS 1269
#define MAX_OWN_LINE_CLOCKS 1274

static void diagnose_clock_mode(CcdMachine *machine, const Cxd2457rMode *mode)
{
    CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                             .code = "mode-prohibited",
                             .source = _("CXD2457R clock system"),
                             .signal = "MCK"};

    if (cxd2457r_clock_mode_number(mode) != 0)
        return;
    if (!ccd_machine_setting(machine, "PS")) {
        ccd_machine_diagnose(machine, &finding, "%s",
                             _("FHIGH 0 is only allowed with FINE 0 and 3MCK 0. Set FHIGH to 1, or "
                               "clear the other two."));
        return;
    }
    finding.severity = CCD_SEVERITY_WARNING;
    ccd_machine_diagnose(machine, &finding, "%s",
                         _("SEN low with SSK high is in the table for parallel mode, but the clock "
                           "table prohibits it. To be safe, set SEN high or SSK low."));
}

static void diagnose_fs(CcdMachine *machine, const Cxd2457rMode *mode)
{
    const CcdState *const state = ccd_machine_state(machine);
    const gint32 lines = cxd2457r_field_lines(state, mode).value;
    const gint32 first = cxd2457r_picture_line(state, mode).value;
    const CcdDiagnostic with_fine = {
        .severity = CCD_SEVERITY_ERROR, .code = "fs-with-fine", .source = _("D14 FS")};
    const CcdDiagnostic no_picture = {.severity = CCD_SEVERITY_WARNING,
                                      .code = "fs-no-picture",
                                      .source = _("D14 FS"),
                                      .assumed = TRUE,
                                      .signal = "FRI"};

    if (mode->fine)
        ccd_machine_diagnose(machine, &with_fine, "%s",
                             _("FS mode needs DRAFT readout, but FINE is selected. Set FINE to 0, "
                               "or SSK low in parallel mode."));
    if (first >= lines)
        ccd_machine_diagnose(machine, &no_picture,
                             _("The picture would start in line %d, but FRI falls after %d lines, "
                               "so none comes out. Lower FVFS, or raise fs_field_lines."),
                             first, lines);
}

static void diagnose_sweep(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const gint32 transfers = ccd_state_parameter(state, "fs_line_transfers");
    const gint32 excess = ccd_state_parameter(state, "fs_v3_fall_clock") -
                          ccd_state_parameter(state, "fs_v1_rise_clock") +
                          (transfers - 1) * ccd_state_parameter(state, "fs_transfer_pitch_clocks") -
                          ccd_state_parameter(state, "clocks_per_line");

    if (excess <= 0)
        return;

    g_autofree char *margin = g_strdup_printf(_("%lld clocks"), (long long)-excess);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = "sweep-overrun",
                                   .margin = margin,
                                   .source = _("D14 FS"),
                                   .assumed = TRUE,
                                   .signal = "V3"};
    ccd_machine_diagnose(machine, &finding,
                         _("The %d transfers in a line of sweep run into those of the next "
                           "line. Lengthen the lines, or lower fs_transfer_pitch_clocks."),
                         transfers);
}

static gboolean own_sync_fits(const CcdState *state, const Cxd2457rMode *mode)
{
    const Cxd2457rMode without_fs = {.fine = mode->fine};
    const CcdIndex own_lines = cxd2457r_field_lines(state, &without_fs).parameter;

    return cxd2457r_field_lines(state, mode).value == state->device->parameters[own_lines].value;
}

static void diagnose_sync(CcdMachine *machine, const Cxd2457rMode *mode)
{
    const CcdState *const state = ccd_machine_state(machine);
    const gint32 line = ccd_state_parameter(state, "clocks_per_line");
    const gboolean field_fits = own_sync_fits(state, mode);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "internal-sync-length",
                                   .source = _("D11 SGXEN and D12 FINE"),
                                   .assumed = field_fits || mode->fs,
                                   .signal = "FRO"};

    if (!ccd_state_setting(state, "SGXEN") &&
        (!field_fits || line < MIN_OWN_LINE_CLOCKS || line > MAX_OWN_LINE_CLOCKS))
        ccd_machine_diagnose(machine, &finding, "%s",
                             _("This line or field length is drawn, but the chip’s own sync "
                               "generator cannot make it. Set SGXEN to 1 and supply FRI and HRI."));
}

void cxd2457r_diagnose_mode(CcdMachine *machine)
{
    const Cxd2457rPlan *const plan = ccd_machine_plan(machine);

    diagnose_clock_mode(machine, &plan->mode);
    if (plan->mode.fs) {
        diagnose_fs(machine, &plan->mode);
        diagnose_sweep(machine);
    }
    diagnose_sync(machine, &plan->mode);
}

void cxd2457r_diagnose_shutter(CcdMachine *machine, gint32 pulses_asked)
{
    const Cxd2457rPlan *const plan = ccd_machine_plan(machine);
    g_autofree char *margin =
        pulses_asked > plan->pulses ? ccd_margin_of_pulses(pulses_asked - plan->pulses) : NULL;
    const CcdDiagnostic cut = {.severity = CCD_SEVERITY_WARNING,
                               .code = "shutter-count-cut",
                               .margin = margin,
                               .source = _("HSHUT; EXP pulse, case 1"),
                               .assumed = plan->mode.fs,
                               .signal = "SUB"};
    const CcdDiagnostic emptied = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "shutter-while-held",
                                   .source = _("D13 NSG and D15 VTXEN"),
                                   .assumed = TRUE,
                                   .signal = "SUB"};

    if (pulses_asked > plan->pulses)
        ccd_machine_diagnose(machine, &cut,
                             _("HSHUT asks for %d shutter pulses, but only %d fit up to the next "
                               "readout line, so the rest are left out. Lower HSHUT by %d."),
                             pulses_asked, plan->pulses, pulses_asked - plan->pulses);
    if (plan->pulses > 0 && cxd2457r_readout_is_stopped(ccd_machine_state(machine)))
        ccd_machine_diagnose(machine, &emptied, "%s",
                             _("Readout is stopped, but shutter pulses go on and empty the "
                               "exposure in every field. Set HSHUT to 0 for a long exposure."));
}

void cxd2457r_diagnose_power(CcdMachine *machine)
{
    const Cxd2457rPower power = cxd2457r_power_of(ccd_machine_state(machine));
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_NOTE,
                                   .code = "sleep-supplies",
                                   .source = _("Pin status during operation control"),
                                   .signal = "V2A"};

    if (power == CXD2457R_SLEEP || power == CXD2457R_STANDBY)
        ccd_machine_diagnose(
            machine, &finding, "%s",
            _("Sleep and standby hold V2A, V2B and SUB at VH. Switch the VH and VL "
              "supplies off meanwhile."));
}

void cxd2457r_diagnose_checksum(CcdMachine *machine, gboolean refused)
{
    const CcdDiagnostic finding = {.severity = refused ? CCD_SEVERITY_ERROR : CCD_SEVERITY_WARNING,
                                   .code = "word-checksum",
                                   .source = _("D16 CHKSUM"),
                                   .assumed = TRUE};

    ccd_machine_diagnose(machine, &finding, "%s",
                         refused ? _("A word’s checksum is wrong by the rule in checksum_rule, so "
                                     "the chip refuses it. Correct D32 to D39, or the rule.")
                                 : _("A word’s checksum is wrong by the rule in checksum_rule. It "
                                     "loads only because CHKSUM is 0. Correct D32 to D39, or the "
                                     "rule."));
}

void cxd2457r_diagnose_held_write(CcdMachine *machine)
{
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_NOTE,
                                   .code = "write-in-slow-shutter",
                                   .source = _("Reflective position of each data")};

    ccd_machine_diagnose(machine, &finding, "%s",
                         _("A word is sent during a slow shutter, so it waits for the field that "
                           "ends the exposure. Only a reset ends the exposure sooner."));
}

const char *cxd2457r_diagnose_port(CcdMachine *machine)
{
    const Cxd2457rPower power = cxd2457r_power_of(ccd_machine_state(machine));
    CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                             .source = _("Pin status during operation control")};

    if (power == CXD2457R_RESET) {
        finding.code = "write-in-reset";
        finding.signal = "RST";
        ccd_machine_diagnose(machine, &finding, "%s",
                             _("A word is sent while RST is low, so it is lost. Send it after RST "
                               "has risen."));
        return _("RST is low, which stops serial loading.");
    }
    if (ccd_machine_setting(machine, "PS")) {
        finding.code = "write-in-parallel-mode";
        finding.source = _("Pin Description, pin 48");
        finding.signal = "PS";
        ccd_machine_diagnose(
            machine, &finding, "%s",
            _("A word is sent while PS is high, so it is lost. Set PS low first."));
        return _("PS is high, so the serial pins set the mode directly.");
    }
    if (power == CXD2457R_STANDBY) {
        finding.severity = CCD_SEVERITY_NOTE;
        finding.code = "write-in-standby";
        finding.assumed = TRUE;
        ccd_machine_diagnose(machine, &finding, "%s",
                             _("A word is sent in standby, and is drawn as loaded. The datasheet "
                               "does not list the serial pins as active then: if your chip stays "
                               "in standby, reset it."));
    }
    return NULL;
}
