/* What the settings select, and where that puts things in a field. */
#include "chips/cxd2457r/cxd2457r.h"

#include <glib/gi18n-lib.h>

/* The last term of the datasheet's exposure formula. The readout patterns use it too. */
#define SHUTTER_TO_READOUT_CLOCKS 745
#define STB_SLEEP 1

Cxd2457rMode cxd2457r_mode_of(const CcdState *state)
{
    const gint32 fs = ccd_state_setting(state, "FS");

    if (ccd_state_setting(state, "PS"))
        return (Cxd2457rMode){.fhigh = ccd_state_setting(state, "SEN"),
                              .fine = ccd_state_setting(state, "SSK"),
                              .fs = fs};
    return (Cxd2457rMode){.fhigh = ccd_state_setting(state, "FHIGH"),
                          .three_mck = ccd_state_setting(state, "3MCK"),
                          .fine = ccd_state_setting(state, "FINE"),
                          .fs = fs,
                          .extra_fields = fs ? 0 : ccd_state_setting(state, "VSHUT")};
}

Cxd2457rDrive cxd2457r_drive_of(const Cxd2457rMode *mode)
{
    if (mode->fs)
        return CXD2457R_FS;
    return mode->fine ? CXD2457R_FINE : CXD2457R_DRAFT;
}

Cxd2457rPower cxd2457r_power_of(const CcdState *state)
{
    const gint32 stb = ccd_state_setting(state, "STB");

    if (!ccd_state_setting(state, "RST"))
        return CXD2457R_RESET;
    if (stb > STB_SLEEP)
        return CXD2457R_STANDBY;
    return stb == STB_SLEEP || !ccd_state_setting(state, "DSGAT") ? CXD2457R_SLEEP
                                                                  : CXD2457R_RUNNING;
}

gint32 cxd2457r_clock_mode_number(const Cxd2457rMode *mode)
{
    static const gint32 numbers[2][2][2] = {{{3, 0}, {0, 0}}, {{4, 1}, {2, 5}}};

    return numbers[mode->fhigh][mode->three_mck][mode->fine];
}

gint32 cxd2457r_pulse_count(const CcdState *state, const Cxd2457rMode *mode)
{
    static const char *const presets[2][2][2] = {
        {{"parallel_low_draft_60_pulses", "parallel_low_draft_250_pulses"},
         {"parallel_low_fine_60_pulses", "parallel_low_fine_250_pulses"}},
        {{"parallel_high_draft_60_pulses", "parallel_high_draft_250_pulses"},
         {"parallel_high_fine_60_pulses", "parallel_high_fine_250_pulses"}}};

    if (!ccd_state_setting(state, "PS"))
        return ccd_state_setting(state, "HSHUT");
    return ccd_state_parameter(state,
                               presets[mode->fhigh][mode->fine][ccd_state_setting(state, "SSI")]);
}

gboolean cxd2457r_readout_is_stopped(const CcdState *state)
{
    return ccd_state_setting(state, "NSG") || ccd_state_setting(state, "VTXEN");
}

gboolean cxd2457r_reads_out(const CcdState *state)
{
    const Cxd2457rPlan *const plan = state->plan;

    return !plan->held && !cxd2457r_readout_is_stopped(state);
}

CcdMark cxd2457r_field_lines(const CcdState *state, const Cxd2457rMode *mode)
{
    static const char *const names[CXD2457R_DRIVE_COUNT] = {"draft_field_lines", "fine_field_lines",
                                                            "fs_field_lines"};

    return ccd_state_mark(state, names[cxd2457r_drive_of(mode)]);
}

CcdMark cxd2457r_latch_line(const CcdState *state, const Cxd2457rMode *mode)
{
    return ccd_state_mark(state, mode->fs ? "fs_latch_line" : "readout_line");
}

CcdMark cxd2457r_readout_line(const CcdState *state, const Cxd2457rMode *mode)
{
    if (!mode->fs)
        return ccd_state_mark(state, "readout_line");
    return ccd_mark_plus(ccd_state_mark(state, "fs_sweep_line"),
                         ccd_state_parameter(state, "fs_sweep_lines"));
}

CcdFieldPoint cxd2457r_readout_end(const CcdState *state, const Cxd2457rMode *mode)
{
    return (CcdFieldPoint){
        cxd2457r_readout_line(state, mode),
        ccd_mark_plus(ccd_state_mark(state, "sub_fall_clock"), SHUTTER_TO_READOUT_CLOCKS)};
}

CcdMark cxd2457r_picture_line(const CcdState *state, const Cxd2457rMode *mode)
{
    const CcdMark readout = cxd2457r_readout_line(state, mode);
    const gboolean fine = cxd2457r_drive_of(mode) == CXD2457R_FINE;
    const CcdMark lead = ccd_state_mark(state, fine ? "fine_lead_lines" : "draft_lead_lines");
    const gint32 swept_lines = mode->fs ? ccd_state_setting(state, "FVFS") : 0;

    /* One line of sweep takes more rows than lie ahead of the picture. */
    return swept_lines > 0 ? ccd_mark_plus(readout, 1 + swept_lines)
                           : ccd_mark_plus(lead, readout.value + 1);
}

/* Outside FS mode it lies in the next field. */
CcdMark cxd2457r_picture_end(const CcdState *state, const Cxd2457rMode *mode)
{
    if (mode->fs)
        return cxd2457r_field_lines(state, mode);
    return ccd_mark_plus(
        ccd_state_mark(state, mode->fine ? "fine_picture_lines" : "draft_picture_lines"),
        cxd2457r_picture_line(state, mode).value);
}

CcdFieldShape cxd2457r_shape(const CcdState *state)
{
    const Cxd2457rPlan *const plan = state->plan;
    const CcdTicks divided = (CcdTicks)CCD_TICKS_PER_OSCILLATOR * (plan->clock_fhigh ? 1 : 3);

    return (CcdFieldShape){
        .ticks_per_clock = divided * (plan->clock_three_mck ? 3 : 2),
        .clocks_per_line = ccd_state_parameter(state, "clocks_per_line"),
        .full_lines = cxd2457r_field_lines(state, &plan->mode).value,
        .readout_line = cxd2457r_readout_line(state, &plan->mode).value,
        .fields_per_picture = 1,
        .starts_frame = !plan->held,
    };
}

static gboolean check_lines(const CcdState *state, const Cxd2457rMode *mode, GError **error)
{
    const CcdMark lines = cxd2457r_field_lines(state, mode);
    const char *const latches =
        _("every mode’s field must outlast the lines in which data latches");

    /* A mode can begin in the latch line of any other. */
    return ccd_state_require_order(state, ccd_mark_plus(ccd_state_mark(state, "readout_line"), 2),
                                   lines, latches, error) &&
           ccd_state_require_order(state, ccd_mark_plus(ccd_state_mark(state, "fs_latch_line"), 2),
                                   lines, latches, error) &&
           ccd_state_require_order(state, ccd_mark_plus(cxd2457r_readout_line(state, mode), 2),
                                   lines, _("a line must follow the readout line in its field"),
                                   error) &&
           ccd_state_require_order(state, cxd2457r_latch_line(state, mode),
                                   cxd2457r_readout_line(state, mode),
                                   _("data must latch no later than the readout line"), error) &&
           ccd_state_require_order(state, ccd_mark_plus(ccd_state_mark(state, "vd_width_lines"), 1),
                                   lines, _("FRI must rise within its field"), error);
}

gboolean cxd2457r_check(const CcdState *state, GError **error)
{
    static const Cxd2457rMode modes[] = {{.fine = FALSE}, {.fine = TRUE}, {.fs = TRUE}};

    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        if (!check_lines(state, &modes[i], error))
            return FALSE;
    }
    return ccd_state_require_order(state, ccd_mark_plus(ccd_state_mark(state, "sub_fall_clock"), 1),
                                   ccd_state_mark(state, "readout_rise_clock"),
                                   _("the shutter pulse must end before the readout pulse"), error);
}

/* Lines of sweep that bring FS mode's band to about the middle of the picture. */
#define FS_CENTRED_LINES 12

/* The five clock modes that the datasheet allows, and FS mode in the clock mode of DRAFT. */
static void list_serial_modes(const CcdState *state, CcdShutterScheme *scheme)
{
    static const gint32 clock_modes[][3] = {{0, 0, 0}, {1, 0, 0}, {1, 0, 1}, {1, 1, 0}, {1, 1, 1}};
    const gint32 sweep = ccd_state_setting(state, "FVFS");

    for (gsize i = 0; i < G_N_ELEMENTS(clock_modes); i++) {
        const gint32 *const bits = clock_modes[i];
        ccd_shutter_scheme_add_mode(
            scheme,
            (CcdDriveMode){{{"FHIGH", bits[0]}, {"FINE", bits[1]}, {"3MCK", bits[2]}, {"FS", 0}},
                           bits[1] ? CCD_USE_STILL : CCD_USE_PREVIEW});
    }
    ccd_shutter_scheme_add_mode(
        scheme,
        (CcdDriveMode){
            {{"FHIGH", 1}, {"FINE", 0}, {"FS", 1}, {"FVFS", sweep > 0 ? sweep : FS_CENTRED_LINES}},
            CCD_USE_FOCUS});
}

static void list_parallel_modes(CcdShutterScheme *scheme)
{
    ccd_shutter_scheme_add_mode(scheme, (CcdDriveMode){{{"SEN", 0}, {"SSK", 0}}, CCD_USE_PREVIEW});
    ccd_shutter_scheme_add_mode(scheme, (CcdDriveMode){{{"SEN", 1}, {"SSK", 0}}, CCD_USE_PREVIEW});
    ccd_shutter_scheme_add_mode(scheme, (CcdDriveMode){{{"SEN", 1}, {"SSK", 1}}, CCD_USE_STILL});
}

void cxd2457r_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme)
{
    const Cxd2457rMode mode = cxd2457r_mode_of(state);

    *scheme = (CcdShutterScheme){
        .ranges = {{.coarse = {"VSHUT", 0, mode.fs ? 0 : CCD_WHOLE_FIELD},
                    .fine = {"HSHUT", 0, cxd2457r_field_lines(state, &mode).value}}},
        .range_count = 1,
        .running = {{"RST", 1}, {"DSGAT", 1}, {"STB", 0}, {"NSG", 0}, {"VTXEN", 0}},
    };
    if (ccd_state_setting(state, "PS")) {
        scheme->ranges[0] = (CcdShutterRange){.fine = {"SSI", 0, 1}};
        list_parallel_modes(scheme);
    } else {
        scheme->hold[0] = scheme->pause[0] = (CcdNamedValue){"NSG", 1};
        scheme->hold[1] = scheme->pause[1] = (CcdNamedValue){"HSHUT", 0};
        list_serial_modes(state, scheme);
    }
}
