/* Where things lie in a field, and whether the settings and parameters leave room for them. */
#include "chips/cxd2437tq/cxd2437tq.h"

#include <glib/gi18n-lib.h>

#define SHORTEST_COUNT 2
#define MAX_LINES 1042
#define MAX_FIELDS 119

Cxd2437tqShutter cxd2437tq_shutter(const CcdState *state)
{
    const gint32 smd1 = ccd_state_setting(state, "SMD1");

    if (smd1 == ccd_state_setting(state, "SMD2"))
        return CXD2437TQ_SHUTTER_OFF;
    return smd1 ? CXD2437TQ_LOW_SPEED : CXD2437TQ_HIGH_SPEED;
}

gboolean cxd2437tq_is_stopped(const CcdState *state)
{
    return !ccd_state_setting(state, "XGRST") || !ccd_state_setting(state, "STDBY");
}

gint32 cxd2437tq_field_lines(const CcdState *state)
{
    return ccd_state_parameter(state, ccd_state_setting(state, "RM") ? "normal_field_lines"
                                                                     : "double_field_lines");
}

/* The last pulse comes SHUTTER lines before the next field's readout line. */
gint32 cxd2437tq_pulse_count(const CcdState *state)
{
    return MAX(cxd2437tq_field_lines(state) - ccd_state_setting(state, "SHUTTER"), 0);
}

CcdMark cxd2437tq_opening_line(const CcdState *state, const Cxd2437tqShot *shot)
{
    const char *const cause = shot->shutter == CXD2437TQ_LOW_SPEED ? "readout_line"
                              : shot->discharges                   ? "discharge_lines"
                                                                   : "trigger_delay_lines";

    return (CcdMark){shot->opening_line, ccd_state_mark(state, cause).parameter};
}

/* BUSY falls as this line starts. */
CcdMark cxd2437tq_end_line(const CcdState *state, const Cxd2437tqShot *shot)
{
    return ccd_mark_plus(ccd_state_mark(state, "trigger_readout_lines"), shot->readout_line);
}

CcdFieldShape cxd2437tq_shape(const CcdState *state)
{
    const Cxd2437tqPlan *const plan = state->plan;

    return (CcdFieldShape){.ticks_per_clock = CXD2437TQ_TICKS_PER_CLOCK,
                           .clocks_per_line = ccd_state_parameter(state, "clocks_per_line"),
                           .full_lines = cxd2437tq_field_lines(state),
                           .readout_line = ccd_state_parameter(state, "readout_line"),
                           .fields_per_picture = 1,
                           .starts_frame = plan->reads_out};
}

static gboolean require_before(const CcdState *state, const char *first, const char *second,
                               const char *rule, GError **error)
{
    return ccd_state_require_order(state, ccd_mark_plus(ccd_state_mark(state, first), 1),
                                   ccd_state_mark(state, second), rule, error);
}

static gboolean check_field(const CcdState *state, const char *lines, GError **error)
{
    return require_before(state, "readout_line", lines,
                          _("the readout line must lie within the field"), error) &&
           require_before(state, "vd_width_lines", lines, _("VD must rise within the field"),
                          error);
}

static gboolean check_discharge(const CcdState *state, GError **error)
{
    const CcdMark stages = ccd_state_mark(state, "discharge_stages");
    const gint32 line = ccd_state_parameter(state, "clocks_per_line");
    const gint32 clocks = ccd_state_parameter(state, "discharge_start_clock") +
                          stages.value * ccd_state_parameter(state, "discharge_stage_clocks");

    return ccd_state_require_order(state, (CcdMark){(clocks + line - 1) / line, stages.parameter},
                                   ccd_state_mark(state, "discharge_lines"),
                                   _("the discharge must have enough lines for its stages"), error);
}

gboolean cxd2437tq_check(const CcdState *state, GError **error)
{
    return check_field(state, "normal_field_lines", error) &&
           check_field(state, "double_field_lines", error) && check_discharge(state, error);
}

static gint32 max_lines(const CcdState *state)
{
    return MIN(MAX_LINES, cxd2437tq_field_lines(state) - 2);
}

static void diagnose_count(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const gboolean in_lines = cxd2437tq_shutter(state) == CXD2437TQ_HIGH_SPEED;
    const gint32 count = ccd_state_setting(state, "SHUTTER");
    const gint32 stated = in_lines ? MAX_LINES : MAX_FIELDS;
    const gint32 most = in_lines ? max_lines(state) : stated;
    const gint32 excess = MAX(SHORTEST_COUNT - count, count - most);

    if (excess <= 0)
        return;

    g_autofree char *margin = g_strdup_printf(
        in_lines ? g_dngettext(GETTEXT_PACKAGE, "−%d line", "−%d lines", (gulong)excess)
                 : g_dngettext(GETTEXT_PACKAGE, "−%d field", "−%d fields", (gulong)excess),
        excess);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = "shutter-range",
                                   .source = _("2. Electronic shutter, notes 2 and 3"),
                                   .margin = margin,
                                   .assumed = count >= SHORTEST_COUNT && count <= stated,
                                   .signal = in_lines ? "XSUB" : "XSG"};
    ccd_machine_diagnose(machine, &finding,
                         in_lines ? _("SHUTTER is %d, which the high-speed shutter does not allow "
                                      "at this readout speed. Choose from %d to %d lines.")
                                  : _("SHUTTER is %d, which the low-speed shutter does not allow. "
                                      "Choose from %d to %d fields."),
                         count, SHORTEST_COUNT, most);
}

void cxd2437tq_diagnose_field(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdDiagnostic smde = {.severity = CCD_SEVERITY_ERROR,
                                .code = "smde-without-shutter",
                                .source = _("3. External trigger mode"),
                                .signal = "SMDE"};
    const CcdDiagnostic esg = {.severity = CCD_SEVERITY_ERROR,
                               .code = "esg-outside-trigger",
                               .source = _("6-2. TRIG and ESG input-related"),
                               .signal = "ESG"};

    if (cxd2437tq_is_stopped(state))
        return;
    if (cxd2437tq_shutter(state) != CXD2437TQ_SHUTTER_OFF)
        diagnose_count(machine);
    else if (!ccd_state_setting(state, "SMDE"))
        ccd_machine_diagnose(machine, &smde, "%s",
                             _("SMDE is low while the shutter is off. Keep SMDE high until SMD1 "
                               "and SMD2 have chosen a shutter."));
    if (!ccd_state_setting(state, "ESG") && !cxd2437tq_is_busy(machine))
        ccd_machine_diagnose(machine, &esg, "%s",
                             _("ESG is low while BUSY is low. Keep it high except to end a "
                               "triggered exposure."));
}

void cxd2437tq_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme)
{
    *scheme = (CcdShutterScheme){
        .ranges = {{.fixed = {{"SMD1", 0}, {"SMD2", 0}}},
                   {.fixed = {{"SMD2", 1}}, .fine = {"SHUTTER", SHORTEST_COUNT, max_lines(state)}},
                   {.fixed = {{"SMD1", 1}}, .coarse = {"SHUTTER", SHORTEST_COUNT, MAX_FIELDS}}},
        .range_count = 3,
        .running = {{"XGRST", 1}, {"STDBY", 1}},
        .modes = {{{{"RM", 1}}, CCD_USE_STILL}, {{{"RM", 0}}, CCD_USE_FOCUS}},
        .mode_count = 2,
        .ends_by_pin = {"SMDE", 0},
    };
}
