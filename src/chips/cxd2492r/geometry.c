/* Where things lie in each mode's field, and whether the user's parameters leave room for them. */
#include "chips/cxd2492r/cxd2492r.h"

#include <glib/gi18n-lib.h>

/* The names of one drive's parameters; the pairs are for NTSC and PAL. */
typedef struct {
    const char *full_lines[2];
    const char *short_clocks[2];
    const char *readout_line;
    const char *sweep_stages;
    const char *stage_clocks;
    const char *shift_line;
    const char *transfer_line;
} DriveNames;

#define FIELD_NAMES(drive)                                                                         \
    .full_lines = {drive "_ntsc_full_lines", drive "_pal_full_lines"},                             \
    .short_clocks = {drive "_ntsc_short_clocks", drive "_pal_short_clocks"},                       \
    .readout_line = drive "_readout_line"
#define AF_NAMES(drive)                                                                            \
    FIELD_NAMES(drive), .sweep_stages = drive "_sweep_stages", .stage_clocks = "af_stage_clocks",  \
                        .shift_line = drive "_shift_line", .transfer_line = drive "_transfer_line"

static const DriveNames names[CXD2492R_DRIVE_COUNT] = {
    [CXD2492R_DRAFT] = {FIELD_NAMES("draft")},
    [CXD2492R_FRAME] = {FIELD_NAMES("frame"), .sweep_stages = "frame_sweep_stages",
                        .stage_clocks = "frame_stage_clocks"},
    [CXD2492R_AF1] = {AF_NAMES("af1")},
    [CXD2492R_AF2] = {AF_NAMES("af2")},
};

Cxd2492rDrive cxd2492r_drive_of(gint32 mode)
{
    if (mode <= CXD2492R_MODE_BOTH_FIELDS)
        return mode == 0 ? CXD2492R_DRAFT : CXD2492R_FRAME;
    return (mode & 2) == 0 ? CXD2492R_AF1 : CXD2492R_AF2;
}

gboolean cxd2492r_shutter_is_on(const CcdState *state)
{
    const gint32 mode = ccd_state_setting(state, "SMD");

    return mode != CXD2492R_SMD_OFF && mode != CXD2492R_SMD_HTSG;
}

gboolean cxd2492r_is_stopped(const CcdState *state)
{
    const gint32 power = ccd_state_setting(state, "STB");

    return power == CXD2492R_STB_SLEEP || power == CXD2492R_STB_STANDBY;
}

/* In MODE 3 the A readout is a line late, so two pulses fewer give both fields the same exposure.
 * The text leaves open whether MODE 1 drops them too. */
static gint32 dropped_pulses(const CcdState *state, gboolean b_field)
{
    const gint32 mode = ccd_state_setting(state, "MODE");
    const gboolean drops = mode == CXD2492R_MODE_A_FIELD
                               ? ccd_state_parameter(state, "a_field_only_pulses")
                               : mode == CXD2492R_MODE_BOTH_FIELDS && !b_field;

    return drops ? 2 : 0;
}

gint32 cxd2492r_pulse_count(const CcdState *state, gboolean b_field)
{
    return MAX(ccd_state_setting(state, "SHD") + 1 - dropped_pulses(state, b_field), 0);
}

CcdMark cxd2492r_readout_line(const CcdState *state, const Cxd2492rPlan *plan)
{
    const CcdMark line = ccd_state_mark(state, names[plan->drive].readout_line);

    if (plan->drive != CXD2492R_FRAME || plan->b_field)
        return line;

    /* A mark names one parameter: the delay, once that is the only guess left. */
    const CcdMark delay = ccd_state_mark(state, "frame_a_delay_lines");
    return ccd_parameters_basis(state->parameters, delay.parameter) >
                   ccd_parameters_basis(state->parameters, line.parameter)
               ? ccd_mark_plus(delay, line.value)
               : ccd_mark_plus(line, delay.value);
}

CcdMark cxd2492r_sweep_stages(const CcdState *state, const Cxd2492rPlan *plan)
{
    return ccd_state_mark(state, names[plan->drive].sweep_stages);
}

CcdMark cxd2492r_shift_line(const CcdState *state, const Cxd2492rPlan *plan)
{
    return ccd_state_mark(state, names[plan->drive].shift_line);
}

CcdMark cxd2492r_transfer_line(const CcdState *state, const Cxd2492rPlan *plan)
{
    return ccd_state_mark(state, names[plan->drive].transfer_line);
}

CcdMark cxd2492r_full_lines(const CcdState *state, const Cxd2492rPlan *plan)
{
    return ccd_state_mark(state, names[plan->drive].full_lines[plan->pal]);
}

CcdFieldShape cxd2492r_shape(const CcdState *state)
{
    const Cxd2492rPlan *const plan = state->plan;
    const gint32 short_clocks =
        ccd_state_parameter(state, names[plan->drive].short_clocks[plan->pal]);
    const gint32 short_lines = plan->drive == CXD2492R_FRAME && plan->pal ? 2 : 1;

    return (CcdFieldShape){
        .ticks_per_clock = (CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR,
        .clocks_per_line = ccd_state_parameter(state, "clocks_per_line"),
        .full_lines = cxd2492r_full_lines(state, plan).value,
        .short_lines = short_clocks > 0 ? short_lines : 0,
        .short_line_clocks = short_clocks,
        .readout_line = cxd2492r_readout_line(state, plan).value,
        .fields_per_picture = plan->alternates ? 2 : 1,
        .starts_frame = !plan->held && !(plan->alternates && plan->b_field),
    };
}

static gboolean check_lines(const CcdState *state, const Cxd2492rPlan *plan, GError **error)
{
    const CcdMark after_readout = ccd_mark_plus(cxd2492r_readout_line(state, plan), 1);
    const CcdMark lines = cxd2492r_full_lines(state, plan);

    if (plan->drive < CXD2492R_AF1)
        return ccd_state_require_order(state, after_readout, lines,
                                       _("the readout line must lie within the field"), error);

    const CcdMark shift = cxd2492r_shift_line(state, plan);
    const CcdMark transfer = cxd2492r_transfer_line(state, plan);
    return ccd_state_require_order(state, after_readout, shift,
                                   _("the frame shift must follow the readout line"), error) &&
           ccd_state_require_order(state, shift, transfer,
                                   _("normal transfer must follow the frame shift"), error) &&
           ccd_state_require_order(state, transfer, lines,
                                   _("normal transfer must resume within the field"), error);
}

static gboolean check_clocks(const CcdState *state, GError **error)
{
    static const char *const shutter = N_("the shutter pulse must end before the readout pulse");
    static const char *const middle = N_("a readout pulse must start and end at the middle level");
    static const struct {
        const char *earlier;
        const char *later;
        const char *const *rule;
    } orders[] = {
        {"sub_fall_clock", "frame_readout_rise_clock", &shutter},
        {"sub_fall_clock", "draft_readout_v1a_rise_clock", &shutter},
        {"sub_fall_clock", "draft_readout_v3a_rise_clock", &shutter},
        {"frame_readout_v3_rise_clock", "frame_readout_rise_clock", &middle},
        {"frame_readout_fall_clock", "frame_readout_v3_fall_clock", &middle},
        {"draft_readout_v3_rise_clock", "draft_readout_v3a_rise_clock", &middle},
        {"draft_readout_v3a_fall_clock", "draft_readout_v3_fall_clock", &middle},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(orders); i++) {
        if (!ccd_state_require_order(
                state, ccd_mark_plus(ccd_state_mark(state, orders[i].earlier), 1),
                ccd_state_mark(state, orders[i].later), _(*orders[i].rule), error))
            return FALSE;
    }
    return TRUE;
}

gboolean cxd2492r_check(const CcdState *state, GError **error)
{
    for (gint32 i = 0; i < 2 * CXD2492R_DRIVE_COUNT; i++) {
        const Cxd2492rPlan plan = {.drive = i / 2, .pal = i % 2};
        if (!check_lines(state, &plan, error))
            return FALSE;
    }
    return check_clocks(state, error);
}

static gboolean differs_from_datasheet(const CcdState *state, const char *parameter)
{
    const CcdMark mark = ccd_state_mark(state, parameter);

    return mark.value != state->device->parameters[mark.parameter].value;
}

static void diagnose_overrun(CcdMachine *machine, gint32 line, const char *start_clock,
                             gint32 stages, gint32 next_line)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2492rPlan *const plan = state->plan;
    const gint64 excess =
        ccd_state_parameter(state, start_clock) +
        (gint64)stages * ccd_state_parameter(state, names[plan->drive].stage_clocks) -
        (gint64)(next_line - line) * ccd_state_parameter(state, "clocks_per_line");

    if (stages == 0 || excess <= 0)
        return;

    g_autofree char *margin = g_strdup_printf(_("%lld clocks"), (long long)-excess);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                   .code = "sweep-overrun",
                                   .margin = margin,
                                   .source = _("Notes to Chart-7 and Chart-8"),
                                   .assumed = TRUE,
                                   .signal = "V2"};
    ccd_machine_diagnose(machine, &finding,
                         _("The %d fast stages from line %d run %lld clocks into line %d, "
                           "which is needed for the picture. Lengthen the lines, or move that "
                           "line later."),
                         stages, line, (long long)excess, next_line);
}

void cxd2492r_diagnose_field(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const Cxd2492rPlan *const plan = state->plan;
    const DriveNames *const drive = &names[plan->drive];
    const CcdDiagnostic fixed_sync = {.severity = CCD_SEVERITY_WARNING,
                                      .code = "internal-sync-length",
                                      .source = _("PTSG, table of VD periods"),
                                      .signal = "VD"};

    if (ccd_state_setting(state, "SSGSL") &&
        (differs_from_datasheet(state, "clocks_per_line") ||
         differs_from_datasheet(state, drive->full_lines[plan->pal]) ||
         differs_from_datasheet(state, drive->short_clocks[plan->pal])))
        ccd_machine_diagnose(machine, &fixed_sync, "%s",
                             _("Your line or field length is drawn, but the chip’s own sync "
                               "generator cannot make it. Set SSGSL low and supply VD and HD."));
    if (drive->sweep_stages != NULL)
        diagnose_overrun(machine, 0, "sweep_start_clock", cxd2492r_sweep_stages(state, plan).value,
                         cxd2492r_readout_line(state, plan).value);
    if (drive->shift_line != NULL)
        diagnose_overrun(machine, cxd2492r_shift_line(state, plan).value, "af_shift_start_clock",
                         plan->shift_stages, cxd2492r_transfer_line(state, plan).value);
}

/* Frame shifts that centre the 106 lines of AF1, and the 36 of AF2, in the draft picture's 258. */
#define AF1_CENTRED_STAGES 74
#define AF2_CENTRED_STAGES 109
/* The ICX412AQ's drive timing precautions, taken to hold for this chip's sensor too. */
#define BIAS_LEAD_MS 20

void cxd2492r_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme)
{
    const gint32 mode = ccd_state_setting(state, "MODE");
    const Cxd2492rPlan plan = {.drive = (gint32)cxd2492r_drive_of(mode),
                               .pal = ccd_state_setting(state, "PTSG")};
    const CcdState shaped = {state->device, state->parameters, state->values, &plan};
    const CcdFieldShape shape = cxd2492r_shape(&shaped);
    const gint32 shift = ccd_state_setting(state, "CDAT");

    /* A field has room for a pulse in each line; and for more from a B readout to a later A. */
    const gint32 max_lines =
        ccd_field_shape_lines(&shape) - 1 +
        (mode == CXD2492R_MODE_BOTH_FIELDS ? ccd_state_parameter(state, "frame_a_delay_lines")
                                           : dropped_pulses(state, FALSE));

    *scheme = (CcdShutterScheme){
        .ranges = {{.fixed = {{"SMD", CXD2492R_SMD_OFF}}},
                   {.fixed = {{"SMD", 1}, {"SPL", 0}},
                    .coarse = {"SVD", 0, CCD_WHOLE_FIELD},
                    .fine = {"SHD", 0, max_lines}}},
        .range_count = 2,
        .running = {{"RST", 1}, {"STB", 0}, {"MECH_SHUTTER", 1}},
        .hold = {{"SMD", CXD2492R_SMD_HTSG}},
        .pause = {{"SMD", CXD2492R_SMD_HTSG}},
        .modes = {{{{"MODE", 0}}, CCD_USE_PREVIEW},
                  {{{"MODE", CXD2492R_MODE_BOTH_FIELDS}}, CCD_USE_STILL},
                  {{{"MODE", 4}, {"CDAT", shift > 0 ? shift : AF1_CENTRED_STAGES}}, CCD_USE_FOCUS},
                  {{{"MODE", 6}, {"CDAT", shift > 0 ? shift : AF2_CENTRED_STAGES}}, CCD_USE_FOCUS}},
        .mode_count = 4,
        .bias = {"VSUB_CONT", 1},
        .bias_lead = {BIAS_LEAD_MS, 1000},
        .sweep_fields = 1,
    };
}
