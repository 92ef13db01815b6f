/* Which pattern each line of a field gets. */
#include "chips/lr38620/lr38620.h"

#define LOW 0
#define HIGH 1

typedef struct {
    const CcdState *state;
    const Lr38620Plan *plan;
    CcdPainter *painter;
    Lr38620Layout layout;
    CcdMark picture_end;
    CcdMark sweep_line; /* The lines that a sweep touches; none in monitoring mode */
    CcdMark sweep_end;
} Field;

#define BEFORE_FIELD CCD_LINE_START(CCD_MARK(-1))
#define AFTER_FIELD CCD_LINE_START(CCD_MARK(CCD_ALL_LINES))

static CcdFieldPoint point_at(const Field *field, CcdMark line, const char *clock)
{
    return (CcdFieldPoint){line, ccd_state_mark(field->state, clock)};
}

static void draw_lines_until(const Field *field, const char *pattern, CcdMark first, gint32 end)
{
    ccd_painter_lines(field->painter, pattern, first, end - first.value);
}

static void draw_outside_sweep(const Field *field, const char *pattern, CcdMark first, gint32 end)
{
    draw_lines_until(field, pattern, first, MIN(end, field->sweep_line.value));
    draw_lines_until(field, pattern,
                     first.value >= field->sweep_end.value ? first : field->sweep_end, end);
}

/* Even the falls of VD and HD rest on the assumed lengths, so they name those parameters. */
static void draw_sync(const Field *field)
{
    const CcdMark field_start = {0, field->layout.field_lines.parameter};
    const CcdMark first_line = {0, ccd_state_mark(field->state, "clocks_per_line").parameter};

    ccd_painter_hold(field->painter, "VD", LOW, CCD_LINE_START(field_start),
                     CCD_LINE_START(ccd_state_mark(field->state, "vd_width_lines")));
    ccd_painter_lines(field->painter, "line_sync", first_line, CCD_ALL_LINES);
    ccd_painter_lines(field->painter, "line_blanking", CCD_MARK(0), CCD_ALL_LINES);
}

static void draw_readout(const Field *field, const char *pattern)
{
    ccd_painter_lines(field->painter, pattern, field->layout.readout_line,
                      field->plan->readout_due);
}

static void draw_monitoring(const Field *field)
{
    draw_lines_until(field, "monitoring_transfer", CCD_MARK(0), CCD_ALL_LINES);
    draw_readout(field, "monitoring_readout");
}

static void draw_still(const Field *field)
{
    draw_lines_until(field, "still_transfer", CCD_MARK(0), field->sweep_line.value);
    ccd_painter_stages(field->painter, "sweep_stage",
                       point_at(field, field->sweep_line, "sweep_start_clock"),
                       ccd_state_parameter(field->state, "sweep_stages"));
    draw_readout(field, field->plan->b_field ? "b_field_readout" : "a_field_readout");
    draw_lines_until(field, "still_transfer", ccd_mark_plus(field->layout.readout_line, 1),
                     CCD_ALL_LINES);
}

static void draw_shutter(const Field *field)
{
    const CcdMark after_readout = ccd_mark_plus(field->layout.readout_line, 1);
    const CcdFieldPoint switchover =
        point_at(field, ccd_state_mark(field->state, "ofdc_line"), "ofdc_clock");

    ccd_painter_lines(field->painter, "shutter", (CcdMark){0, after_readout.parameter},
                      MIN(field->plan->carried_pulses, after_readout.value));
    ccd_painter_lines(field->painter, "shutter", after_readout, field->plan->pulses);
    ccd_painter_set_idle(field->painter, "OFDC", field->plan->began_still ? HIGH : LOW);
    ccd_painter_hold(field->painter, "OFDC", ccd_state_setting(field->state, "INMD") ? HIGH : LOW,
                     switchover, AFTER_FIELD);
}

/* As stages a line long, since those can start at any clock. */
static void draw_blanking(const Field *field)
{
    const CcdMark step = ccd_state_mark(field->state, "pblk_step_clocks");
    const gint32 steps = ccd_state_setting(field->state, "MP");
    const CcdMark delay = steps == 0 ? CCD_MARK(0) : (CcdMark){steps * step.value, step.parameter};
    CcdFieldPoint opens = point_at(field, field->layout.picture_line, "pblk_rise_clock");
    CcdFieldPoint closes = point_at(field, field->picture_end, "pblk_fall_clock");

    ccd_painter_stages(field->painter, "pre_blanking", (CcdFieldPoint){CCD_MARK(-1), delay},
                       field->layout.field_lines.value + 2);
    if (!ccd_state_setting(field->state, "BLKCNT"))
        return;
    opens.clock.value += delay.value;
    closes.clock.value += delay.value;
    ccd_painter_hold(field->painter, "PBLK", LOW, BEFORE_FIELD, opens);
    ccd_painter_hold(field->painter, "PBLK", LOW, closes, AFTER_FIELD);
}

static void draw_clamps(const Field *field)
{
    draw_outside_sweep(field, "dummy_clamp", CCD_MARK(0), CCD_ALL_LINES);

    /* A row's optical black comes out at the start of the next line. */
    if (ccd_state_setting(field->state, "BCPCNT"))
        draw_outside_sweep(field, "black_clamp", ccd_mark_plus(field->layout.picture_line, 1),
                           field->picture_end.value + 1);
    else
        draw_outside_sweep(field, "black_clamp", CCD_MARK(0), CCD_ALL_LINES);
}

static void draw_flags(const Field *field)
{
    const CcdMark level = ccd_state_mark(field->state, "id_first_level");
    const CcdMark first_high = {level.value == field->plan->id_inverted, level.parameter};

    ccd_painter_spaced_lines(field->painter, "id_high", first_high, CCD_ALL_LINES, 2);
    ccd_painter_spaced_lines(field->painter, "after_id_high", ccd_mark_plus(first_high, 1),
                             CCD_ALL_LINES, 2);
    ccd_painter_lines(field->painter, "after_id_high", CCD_MARK(0), first_high.value == 1);
    if (field->plan->reads_out)
        ccd_painter_hold(field->painter, "SHTR", HIGH,
                         point_at(field, field->layout.picture_line, "shtr_clock"),
                         point_at(field, field->picture_end, "shtr_clock"));
}

static void draw_phases(const Field *field)
{
    for (gsize i = 0; i < LR38620_PHASE_COUNT; i++) {
        const CcdMark degrees = lr38620_phase_delay(field->state, &lr38620_phases[i]);
        ccd_painter_shift_clock(field->painter, lr38620_phases[i].signal, degrees.value,
                                degrees.parameter);
    }
    if (ccd_state_setting(field->state, "PLCH")) {
        ccd_painter_invert_clock(field->painter, "FCDS");
        ccd_painter_invert_clock(field->painter, "FS");
    }
}

static void draw_pin_states(const CcdState *state, CcdPainter *painter)
{
    if (ccd_state_setting(state, "VHCNT"))
        ccd_painter_force(painter, "readout_held");
    if (ccd_state_setting(state, "PWSA"))
        ccd_painter_force(painter, "power_save");
    if (!ccd_state_setting(state, "ACLX"))
        ccd_painter_force(painter, "reset");
}

static Field field_of(const CcdState *state, CcdPainter *painter)
{
    const Lr38620Plan *const plan = state->plan;
    const Lr38620Layout layout = lr38620_layout(state, plan->still);
    const gint32 line_clocks = ccd_state_parameter(state, "clocks_per_line");
    Field field = {
        .state = state,
        .plan = plan,
        .painter = painter,
        .layout = layout,
        .picture_end = ccd_mark_plus(layout.picture_line, layout.picture_lines.value),
        .sweep_line = CCD_MARK(0),
        .sweep_end = CCD_MARK(0),
    };

    if (plan->still) {
        field.sweep_line = ccd_state_mark(state, "sweep_start_line");
        field.sweep_end = field.sweep_line;
        field.sweep_end.value =
            (gint32)((lr38620_sweep_end(state) + line_clocks - 1) / line_clocks);
    }
    return field;
}

static void draw_polarities(CcdPainter *painter)
{
    ccd_painter_set_polarity(painter, "FH1", "h_rest_level");
    ccd_painter_set_polarity(painter, "FH2", "h_rest_level");
    ccd_painter_set_polarity(painter, "SHTR", "shtr_level");
    ccd_painter_set_polarity(painter, "OFDC", "ofdc_level");
}

void lr38620_draw(const CcdState *state, CcdPainter *painter)
{
    const Field field = field_of(state, painter);

    draw_sync(&field);
    if (field.plan->still)
        draw_still(&field);
    else
        draw_monitoring(&field);
    draw_shutter(&field);
    draw_blanking(&field);
    draw_clamps(&field);
    draw_flags(&field);
    draw_polarities(painter);
    draw_phases(&field);
    draw_pin_states(state, painter);
}
