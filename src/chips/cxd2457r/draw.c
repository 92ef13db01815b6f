/* Which pattern each line of a field gets. */
#include "chips/cxd2457r/cxd2457r.h"

#define LOW 0
#define HIGH 1
#define IDSEL_XSUB 1
#define IDSEL_WEN 2

typedef struct {
    const CcdState *state;
    const Cxd2457rPlan *plan;
    CcdPainter *painter;
    CcdMark readout;
    gboolean fine;
    gboolean reads_out;
    gint32 carried_pulses;
} Field;

static CcdFieldPoint point_at(const Field *field, CcdMark line, const char *clock)
{
    return (CcdFieldPoint){line, ccd_state_mark(field->state, clock)};
}

/* For what is counted on from the readout of the field before. */
static CcdMark carried_line(const Field *field, gint32 line)
{
    return (CcdMark){line, field->readout.parameter};
}

static void draw_lines_until(const Field *field, const char *pattern, CcdMark first, gint32 end)
{
    ccd_painter_lines(field->painter, pattern, first, end - first.value);
}

static void draw_sync(const Field *field)
{
    CcdPainter *const painter = field->painter;
    const CcdFieldPoint start = CCD_LINE_START(CCD_MARK(0));
    const CcdFieldPoint end = CCD_LINE_START(ccd_state_mark(field->state, "vd_width_lines"));

    ccd_painter_hold(painter, "FRI", LOW, start, end);
    ccd_painter_lines(painter, "line_sync", CCD_MARK(0), CCD_ALL_LINES);
    if (ccd_state_setting(field->state, "EXSG")) {
        ccd_painter_lines(painter, "xsga", field->readout, field->reads_out);
        ccd_painter_lines(painter, "xsgb", field->readout, field->reads_out && field->fine);
    } else if (ccd_state_setting(field->state, "SGXEN")) {
        ccd_painter_set_idle(painter, "FRO", LOW);
        ccd_painter_set_idle(painter, "HRO", LOW);
    } else {
        ccd_painter_hold(painter, "FRO", LOW, start, end);
        ccd_painter_lines(painter, "own_line_sync", CCD_MARK(0), CCD_ALL_LINES);
    }
}

/* A row's optical black comes out at the start of the next line. */
static void draw_rows(const Field *field, CcdMark first, gint32 end)
{
    draw_lines_until(field, field->fine ? "fine_transfer" : "draft_transfer", first, end);
    draw_lines_until(field, "dummy_clamp", first, end);
    draw_lines_until(field, "black_clamp", ccd_mark_plus(first, 1), end + 1);
}

/* VTXEN keeps the readout line's other changes, and outranks NSG, which drops them. */
static void draw_readout_line(const Field *field)
{
    if (field->plan->held || (!field->reads_out && !ccd_state_setting(field->state, "VTXEN"))) {
        draw_rows(field, field->readout, field->readout.value + 1);
        return;
    }
    ccd_painter_lines(field->painter, "readout_modulation", field->readout, 1);
    ccd_painter_lines(field->painter, field->fine ? "fine_readout" : "draft_readout",
                      field->readout, field->reads_out);
}

/* The drive never pauses, so the last transfer of a line ends in the next. */
static void draw_sweep(const Field *field, CcdMark first, gint32 end)
{
    draw_lines_until(field, "fs_sweep", first, end);
    ccd_painter_overrun(field->painter, "fs_sweep", ccd_mark_plus(first, 1), end - first.value);
}

static void draw_vertical_drive(const Field *field)
{
    const Cxd2457rPlan *const plan = field->plan;
    const Cxd2457rMode former = {.fs = !plan->mode.fs};
    const CcdMark switch_line = cxd2457r_latch_line(field->state, &former);
    const CcdMark sweep_line = ccd_state_mark(field->state, "fs_sweep_line");
    CcdMark resume = ccd_mark_plus(field->readout, 1);
    CcdMark pause = field->readout;

    ccd_painter_overrun(field->painter, "fs_sweep", CCD_MARK(0), plan->carried_sweep);
    if (plan->mode.fs) {
        const gint32 swept_lines = ccd_state_setting(field->state, "FVFS");
        pause =
            plan->switched_fs && switch_line.value > sweep_line.value ? switch_line : sweep_line;
        draw_sweep(field, pause, field->readout.value);
        draw_sweep(field, resume, resume.value + swept_lines);
        resume = ccd_mark_plus(resume, swept_lines);
    } else if (plan->switched_fs && switch_line.value > sweep_line.value) {
        ccd_painter_overrun(field->painter, "fs_sweep", switch_line, 1);
    }
    draw_rows(field, CCD_MARK(-1), pause.value);
    draw_readout_line(field);
    draw_rows(field, resume, CCD_ALL_LINES);
}

static void draw_shutter(const Field *field, const char *pattern)
{
    ccd_painter_lines(field->painter, pattern, carried_line(field, 0), field->carried_pulses);
    ccd_painter_lines(field->painter, pattern, ccd_mark_plus(field->readout, 1),
                      field->plan->pulses);
}

static CcdMark carried_picture_end(const Field *field)
{
    const CcdMark end = cxd2457r_picture_end(field->state, &field->plan->mode);

    return (CcdMark){MIN(field->plan->carried_lines, field->readout.value), end.parameter};
}

static void draw_blanking(const Field *field)
{
    const Cxd2457rMode *const mode = &field->plan->mode;

    ccd_painter_lines(field->painter, "line_blanking", CCD_MARK(0), CCD_ALL_LINES);
    ccd_painter_hold(field->painter, "PBLK", LOW,
                     point_at(field, carried_picture_end(field), "pblk_fall_clock"),
                     point_at(field, cxd2457r_picture_line(field->state, mode), "pblk_rise_clock"));
    ccd_painter_hold(field->painter, "PBLK", LOW,
                     point_at(field, cxd2457r_picture_end(field->state, mode), "pblk_fall_clock"),
                     CCD_LINE_START(CCD_MARK(CCD_ALL_LINES)));
}

static void draw_write_enable(const Field *field)
{
    const Cxd2457rMode *const mode = &field->plan->mode;

    ccd_painter_set_polarity(field->painter, "ID", "wen_level");
    if (field->plan->carried_lines_were_read)
        ccd_painter_hold(field->painter, "ID", HIGH, CCD_LINE_START(carried_line(field, -1)),
                         point_at(field, carried_picture_end(field), "wen_clock"));
    if (field->reads_out)
        ccd_painter_hold(field->painter, "ID", HIGH,
                         point_at(field, cxd2457r_picture_line(field->state, mode), "wen_clock"),
                         point_at(field, cxd2457r_picture_end(field->state, mode), "wen_clock"));
}

static void draw_line_colour(const Field *field)
{
    const CcdMark first = cxd2457r_picture_line(field->state, &field->plan->mode);
    const gint32 starts_blue = ccd_state_parameter(field->state, "id_first_colour");
    const CcdMark blue = {(first.value + starts_blue + 1) % 2 - 2, first.parameter};

    ccd_painter_spaced_lines(field->painter, "blue_line", blue, CCD_ALL_LINES, 2);
    ccd_painter_spaced_lines(field->painter, "after_blue_line", ccd_mark_plus(blue, 1),
                             CCD_ALL_LINES, 2);
}

static void draw_id_pin(const Field *field)
{
    const gint32 choice = ccd_state_setting(field->state, "IDSEL");

    if (choice == IDSEL_XSUB) {
        ccd_painter_set_idle(field->painter, "ID", HIGH);
        draw_shutter(field, "xsub");
    } else if (choice == IDSEL_WEN) {
        draw_write_enable(field);
    } else {
        draw_line_colour(field);
    }
}

/* EXP is high but for the gap from the end of one exposure to the start of the next. */
static void draw_exposure(const Field *field)
{
    const CcdMark next_line = ccd_mark_plus(field->readout, 1);
    const CcdFieldPoint gap_start = field->reads_out
                                        ? cxd2457r_readout_end(field->state, &field->plan->mode)
                                        : point_at(field, next_line, "sub_rise_clock");

    ccd_painter_set_idle(field->painter, "EXP", HIGH);
    ccd_painter_set_polarity(field->painter, "EXP", "exp_level");
    if (field->carried_pulses > 0)
        ccd_painter_hold(
            field->painter, "EXP", LOW, CCD_LINE_START(carried_line(field, -1)),
            point_at(field, carried_line(field, field->carried_pulses - 1), "sub_fall_clock"));
    if (field->plan->pulses > 0)
        ccd_painter_hold(
            field->painter, "EXP", LOW, gap_start,
            point_at(field, ccd_mark_plus(field->readout, field->plan->pulses), "sub_fall_clock"));
    else if (field->reads_out)
        ccd_painter_hold(field->painter, "EXP", LOW, gap_start,
                         point_at(field, next_line, "exp_restart_clock"));
}

static void draw_exp_pin(const Field *field)
{
    if (ccd_state_setting(field->state, "STATUS"))
        ccd_painter_set_idle(field->painter, "EXP", field->plan->checksum_failed ? LOW : HIGH);
    else if (!ccd_state_setting(field->state, "EXPXEN"))
        draw_exposure(field);
}

/* In the 3MCK system the 2MCK pin runs at one and a half times MCK, not twice. */
static void slow_double_clock(CcdPainter *painter)
{
    CcdClockWave clock = ccd_painter_default_clock(painter, "2MCK");

    clock.period = clock.period * 4 / 3;
    clock.rise = clock.rise * 4 / 3;
    clock.fall = clock.fall * 4 / 3;
    ccd_painter_set_clock(painter, "2MCK", &clock);
}

static void draw_polarities(CcdPainter *painter)
{
    ccd_painter_set_polarity(painter, "H1", "h_rest_level");
    ccd_painter_set_polarity(painter, "H2", "h_rest_level");
    ccd_painter_set_polarity(painter, "PBLK", "pblk_level");
}

void cxd2457r_draw(const CcdState *state, CcdPainter *painter)
{
    static const char *const pin_states[] = {
        [CXD2457R_SLEEP] = "sleep", [CXD2457R_STANDBY] = "standby", [CXD2457R_RESET] = "reset"};
    const Cxd2457rPlan *const plan = state->plan;
    const Cxd2457rPower power = cxd2457r_power_of(state);
    const CcdMark readout = cxd2457r_readout_line(state, &plan->mode);
    const Field field = {.state = state,
                         .plan = plan,
                         .painter = painter,
                         .readout = readout,
                         .fine = cxd2457r_drive_of(&plan->mode) == CXD2457R_FINE,
                         .reads_out = cxd2457r_reads_out(state),
                         .carried_pulses = MIN(plan->carried_pulses, readout.value + 1)};

    draw_sync(&field);
    draw_vertical_drive(&field);
    draw_shutter(&field, "shutter");
    draw_blanking(&field);
    draw_polarities(painter);
    draw_id_pin(&field);
    draw_exp_pin(&field);
    if (plan->clock_three_mck)
        slow_double_clock(painter);
    if (power != CXD2457R_RUNNING)
        ccd_painter_force(painter, pin_states[power]);
}
