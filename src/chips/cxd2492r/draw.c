/* Which pattern each line of a field gets. */
#include "chips/cxd2492r/cxd2492r.h"

#define LOW 0
#define HIGH 1
#define ADCLK_STEP_DEGREES 90

typedef struct {
    const CcdState *state;
    const Cxd2492rPlan *plan;
    CcdPainter *painter;
    CcdMark readout;
    CcdMark full_lines;
} Field;

static CcdFieldPoint point_at(const Field *field, CcdMark line, const char *clock)
{
    return (CcdFieldPoint){line, ccd_state_mark(field->state, clock)};
}

static void draw_lines_until(const Field *field, const char *pattern, CcdMark first, gint32 end)
{
    ccd_painter_lines(field->painter, pattern, first, end - first.value);
}

/* A row's optical black comes out at the start of the next line, and never after a short one. */
static void draw_clamps(const Field *field, CcdMark first, gint32 end)
{
    draw_lines_until(field, "dummy_clamp", first, end);
    draw_lines_until(field, "black_clamp", ccd_mark_plus(first, 1),
                     MIN(end, field->full_lines.value) + 1);
}

static void draw_picture_flags(const Field *field, CcdMark first, CcdMark end)
{
    const CcdFieldPoint before_field = CCD_LINE_START(((CcdMark){-1, first.parameter}));
    const CcdFieldPoint after_field = CCD_LINE_START(CCD_MARK(CCD_ALL_LINES));

    ccd_painter_hold(field->painter, "PBLK", LOW, before_field,
                     point_at(field, first, "pblk_rise_clock"));
    ccd_painter_hold(field->painter, "PBLK", LOW, point_at(field, end, "pblk_fall_clock"),
                     after_field);
    if (field->plan->reads_out)
        ccd_painter_hold(field->painter, "WEN", HIGH, point_at(field, first, "wen_clock"),
                         point_at(field, end, "wen_clock"));
}

static void draw_picture_span(const Field *field, const char *first_line, const char *line_count)
{
    const CcdMark first = ccd_state_mark(field->state, first_line);

    draw_picture_flags(field, first,
                       ccd_mark_plus(first, ccd_state_parameter(field->state, line_count)));
}

/* `first` shows the line of the draft picture that comes after `skipped` others. */
static void draw_alternating_id(const Field *field, CcdMark first, gint32 skipped)
{
    const gint32 starts_blue = ccd_state_parameter(field->state, "id_first_colour");
    const CcdMark blue = ccd_mark_plus(first, (starts_blue + skipped + 1) % 2);

    ccd_painter_spaced_lines(field->painter, "blue_line", blue, CCD_ALL_LINES, 2);
    ccd_painter_spaced_lines(field->painter, "after_blue_line", ccd_mark_plus(blue, 1),
                             CCD_ALL_LINES, 2);
}

static void draw_readout(const Field *field, const char *pattern)
{
    ccd_painter_lines(field->painter, pattern, field->readout, field->plan->reads_out);
}

static void draw_sweep(const Field *field, const char *stage)
{
    ccd_painter_stages(field->painter, stage, point_at(field, CCD_MARK(0), "sweep_start_clock"),
                       cxd2492r_sweep_stages(field->state, field->plan).value);
}

static void draw_draft(const Field *field)
{
    draw_lines_until(field, "draft_transfer", CCD_MARK(0), CCD_ALL_LINES);
    draw_readout(field, "draft_readout");
    draw_clamps(field, ccd_mark_plus(field->readout, 1), CCD_ALL_LINES);
    draw_picture_span(field, "draft_picture_line", "draft_picture_lines");
    draw_alternating_id(field, ccd_state_mark(field->state, "draft_picture_line"), 0);
}

static void draw_frame(const Field *field)
{
    const CcdMark after_readout = ccd_mark_plus(field->readout, 1);

    draw_sweep(field, "frame_stage");
    draw_readout(field, field->plan->b_field ? "b_field_readout" : "a_field_readout");
    draw_lines_until(field, "frame_transfer", after_readout, CCD_ALL_LINES);
    draw_clamps(field, after_readout, CCD_ALL_LINES);
    draw_picture_span(field, "frame_picture_line", "frame_picture_lines");
    if (field->plan->b_field != ccd_state_parameter(field->state, "id_first_colour"))
        ccd_painter_hold(field->painter, "ID", HIGH, point_at(field, after_readout, "id_clock"),
                         CCD_LINE_START(CCD_MARK(CCD_ALL_LINES)));
}

static void draw_af(const Field *field)
{
    const CcdMark after_readout = ccd_mark_plus(field->readout, 1);
    const CcdMark shift = cxd2492r_shift_line(field->state, field->plan);
    const CcdMark transfer = cxd2492r_transfer_line(field->state, field->plan);
    const gint32 unusable = ccd_state_parameter(field->state, "af_unusable_lines");
    const gint32 unshifted =
        ccd_state_parameter(field->state, "draft_picture_lines") - field->plan->shift_stages;
    const CcdMark picture_end = ccd_mark_plus(transfer, MAX(unshifted, unusable));

    draw_sweep(field, "af_stage");
    draw_readout(field, "draft_readout");
    draw_lines_until(field, "draft_transfer", after_readout, shift.value);
    draw_clamps(field, after_readout, shift.value);
    ccd_painter_stages(field->painter, "af_stage", point_at(field, shift, "af_shift_start_clock"),
                       field->plan->shift_stages);
    draw_lines_until(field, "draft_transfer", transfer, CCD_ALL_LINES);
    draw_clamps(field, transfer, CCD_ALL_LINES);
    draw_picture_flags(field, ccd_mark_plus(transfer, unusable),
                       picture_end.value < field->full_lines.value ? picture_end
                                                                   : field->full_lines);
    draw_alternating_id(field, transfer, field->plan->shift_stages);
}

static void draw_power_state(const CcdState *state, CcdPainter *painter)
{
    const gint32 power = ccd_state_setting(state, "STB");
    const gboolean in_reset = !ccd_state_setting(state, "RST");

    if (in_reset)
        ccd_painter_force(painter, "reset");
    else if (power == CXD2492R_STB_SLEEP)
        ccd_painter_force(painter, "sleep");
    else if (power == CXD2492R_STB_STANDBY)
        ccd_painter_force(painter, "standby");
    else
        return;

    /* As inputs, VD and HD carry on. */
    if (ccd_state_setting(state, "SSGSL"))
        ccd_painter_force(painter, in_reset ? "sync_reset" : "sync_stopped");
}

static void draw_polarities(CcdPainter *painter)
{
    ccd_painter_set_polarity(painter, "H1", "h_rest_level");
    ccd_painter_set_polarity(painter, "H2", "h_rest_level");
    ccd_painter_set_polarity(painter, "PBLK", "pblk_level");
    ccd_painter_set_polarity(painter, "WEN", "wen_level");
}

void cxd2492r_draw(const CcdState *state, CcdPainter *painter)
{
    const Cxd2492rPlan *const plan = state->plan;
    const Field field = {state, plan, painter, cxd2492r_readout_line(state, plan),
                         cxd2492r_full_lines(state, plan)};

    ccd_painter_hold(painter, "VD", LOW, CCD_LINE_START(CCD_MARK(0)),
                     CCD_LINE_START(ccd_state_mark(state, "vd_width_lines")));
    ccd_painter_lines(painter, "line_sync", CCD_MARK(0), CCD_ALL_LINES);
    ccd_painter_lines(painter, "line_blanking", CCD_MARK(0), CCD_ALL_LINES);
    ccd_painter_lines(painter, "shutter", (CcdMark){0, field.readout.parameter},
                      plan->carried_pulses);
    ccd_painter_lines(painter, "shutter", ccd_mark_plus(field.readout, 1), plan->pulses);
    ccd_painter_shift_clock(painter, "ADCLK", ADCLK_STEP_DEGREES * ccd_state_setting(state, "LDAD"),
                            CCD_NONE);

    if (plan->drive == CXD2492R_DRAFT)
        draw_draft(&field);
    else if (plan->drive == CXD2492R_FRAME)
        draw_frame(&field);
    else
        draw_af(&field);
    draw_polarities(painter);
    draw_power_state(state, painter);
}
