/* Where things lie in each mode's field, and whether the user's parameters leave room for them. */
#include "chips/lr38620/lr38620.h"

#include <glib/gi18n-lib.h>

#define QUARTER_DEGREES 90

const Lr38620Phase lr38620_phases[LR38620_PHASE_COUNT] = {
    {"ML", "DCLK", "dclk_step_direction", TRUE}, {"MA", "ADCK", "adck_step_direction", TRUE},
    {"MR", "FR", "fr_step_deg", FALSE},          {"MC", "FCDS", "fcds_step_deg", FALSE},
    {"MS", "FS", "fs_step_deg", FALSE},
};

CcdMark lr38620_phase_delay(const CcdState *state, const Lr38620Phase *phase)
{
    CcdMark delay = ccd_state_mark(state, phase->parameter);

    if (phase->by_quarters)
        delay.value = delay.value ? -QUARTER_DEGREES : QUARTER_DEGREES;
    delay.value *= ccd_state_setting(state, phase->setting);
    return delay;
}

Lr38620Layout lr38620_layout(const CcdState *state, gboolean still)
{
    if (still)
        return (Lr38620Layout){
            .field_lines = ccd_state_mark(state, "still_field_lines"),
            .latch_line = ccd_state_mark(state, "still_latch_line"),
            .readout_line = ccd_state_mark(state, "still_readout_line"),
            .readout_clock = ccd_state_mark(state, "still_readout_fall_clock"),
            .picture_line = ccd_state_mark(state, "still_picture_line"),
            .picture_lines = ccd_state_mark(state, "still_picture_lines"),
        };
    return (Lr38620Layout){
        .field_lines = ccd_state_mark(state, "monitoring_field_lines"),
        .latch_line = ccd_state_mark(state, "monitoring_latch_line"),
        .readout_line = ccd_state_mark(state, "monitoring_readout_line"),
        .readout_clock = ccd_state_mark(state, "monitoring_readout_vh1ax_fall_clock"),
        .picture_line = ccd_state_mark(state, "monitoring_picture_line"),
        .picture_lines = ccd_state_mark(state, "monitoring_picture_lines"),
    };
}

gint64 lr38620_sweep_end(const CcdState *state)
{
    return (gint64)ccd_state_parameter(state, "sweep_start_line") *
               ccd_state_parameter(state, "clocks_per_line") +
           ccd_state_parameter(state, "sweep_start_clock") +
           (gint64)ccd_state_parameter(state, "sweep_stages") *
               ccd_state_parameter(state, "sweep_stage_clocks");
}

CcdFieldShape lr38620_shape(const CcdState *state)
{
    const Lr38620Plan *const plan = state->plan;
    const Lr38620Layout layout = lr38620_layout(state, plan->still);

    return (CcdFieldShape){
        .ticks_per_clock = (CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR,
        .clocks_per_line = ccd_state_parameter(state, "clocks_per_line"),
        .full_lines = layout.field_lines.value,
        .readout_line = layout.readout_line.value,
        .fields_per_picture = plan->still ? 2 : 1,
        .starts_frame = plan->readout_due && !plan->b_field,
    };
}

static gboolean require_before(const CcdState *state, CcdMark earlier, CcdMark later,
                               const char *rule, GError **error)
{
    return ccd_state_require_order(state, ccd_mark_plus(earlier, 1), later, rule, error);
}

static gboolean check_lines(const CcdState *state, gboolean still, GError **error)
{
    const Lr38620Layout layout = lr38620_layout(state, still);

    return require_before(state, ccd_mark_plus(layout.readout_line, 1), layout.field_lines,
                          _("the field must go on after the readout line"), error) &&
           require_before(state, layout.readout_line, layout.picture_line,
                          _("the picture must follow the readout line"), error);
}

static gboolean check_clocks(const CcdState *state, GError **error)
{
    static const char *const shutter = N_("the shutter pulse must end before the readout pulse");
    static const char *const middle = N_("a readout pulse must start and end at the middle level");
    static const char *const in_line = N_("an edge must lie within its line");
    static const struct {
        const char *earlier;
        const char *later;
        const char *const *rule;
    } orders[] = {
        {"ofdx_rise_clock", "still_readout_fall_clock", &shutter},
        {"ofdx_rise_clock", "monitoring_readout_vh1ax_fall_clock", &shutter},
        {"ofdx_rise_clock", "monitoring_readout_vh3ax_fall_clock", &shutter},
        {"still_readout_v3x_fall_clock", "still_readout_fall_clock", &middle},
        {"still_readout_rise_clock", "still_readout_v3x_rise_clock", &middle},
        {"monitoring_readout_v3x_fall_clock", "monitoring_readout_vh3ax_fall_clock", &middle},
        {"monitoring_readout_vh3ax_rise_clock", "monitoring_readout_v3x_rise_clock", &middle},
        {"shtr_clock", "clocks_per_line", &in_line},
        {"ofdc_clock", "clocks_per_line", &in_line},
        {"sweep_start_clock", "clocks_per_line", &in_line},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(orders); i++) {
        if (!require_before(state, ccd_state_mark(state, orders[i].earlier),
                            ccd_state_mark(state, orders[i].later), _(*orders[i].rule), error))
            return FALSE;
    }
    return TRUE;
}

gboolean lr38620_check(const CcdState *state, GError **error)
{
    return check_lines(state, FALSE, error) && check_lines(state, TRUE, error) &&
           check_clocks(state, error);
}

void lr38620_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme)
{
    const Lr38620Layout layout = lr38620_layout(state, ccd_state_setting(state, "INMD"));

    *scheme = (CcdShutterScheme){
        .ranges = {{.fixed = {{"SMD", 0}}},
                   {.fixed = {{"SMD", 1}},
                    .coarse = {"SDF", 0, CCD_WHOLE_FIELD},
                    .fine = {"SDV", 0, layout.field_lines.value}}},
        .range_count = 2,
        .running = {{"ACLX", 1}, {"PWSA", 0}, {"VHCNT", 0}},
        .hold = {{"VHCNT", 1}, {"SMD", 0}},
        .modes = {{{{"INMD", 0}}, CCD_USE_PREVIEW}, {{{"INMD", 1}}, CCD_USE_STILL}},
        .mode_count = 2,
    };
}
