/* Which pattern each line of a field gets. */
#include "chips/cxd2437tq/cxd2437tq.h"

#define LOW 0
#define HIGH 1

typedef struct {
    const CcdState *state;
    CcdPainter *painter;
} Field;

/* The names that go with one readout speed. */
typedef struct {
    const char *transfer;
    const char *picture_delay;
    const char *picture_lines;
} Speed;

static const Speed normal_speed = {"normal_transfer", "normal_picture_delay_lines",
                                   "normal_picture_lines"};
static const Speed double_speed = {"double_transfer", "double_picture_delay_lines",
                                   "double_picture_lines"};

static CcdMark mark(const Field *field, const char *parameter)
{
    return ccd_state_mark(field->state, parameter);
}

static CcdFieldPoint point_at(const Field *field, CcdMark line, const char *clock)
{
    return (CcdFieldPoint){line, mark(field, clock)};
}

/* From before the field, so that an edge on its first clock is put down to `cause`. */
static void hold_until(const Field *field, const char *signal, CcdLevel level, CcdIndex cause,
                       CcdFieldPoint end)
{
    ccd_painter_hold(field->painter, signal, level, CCD_LINE_START(((CcdMark){-1, cause})), end);
}

static void draw_transfers(const Field *field, const Speed *speed, CcdMark first)
{
    ccd_painter_lines(field->painter, speed->transfer, first, CCD_ALL_LINES);
    ccd_painter_lines(field->painter, "clamps", first, CCD_ALL_LINES);
}

/* No picture line starts at or after `cut_line`. */
static void draw_picture_flags(const Field *field, const Speed *speed, CcdMark readout,
                               gint32 cut_line)
{
    const CcdMark first = ccd_mark_plus(mark(field, speed->picture_delay), readout.value);
    const CcdMark whole = ccd_mark_plus(mark(field, speed->picture_lines), first.value);
    const CcdMark end = whole.value <= cut_line ? whole : CCD_MARK(cut_line);
    const gint32 lines = end.value - first.value;
    const gint32 low_first = !mark(field, "id_first_level").value;

    ccd_painter_lines(field->painter, "row_start", first, lines);
    ccd_painter_lines(field->painter, "row_end", ccd_mark_plus(first, 1), lines);
    ccd_painter_hold(field->painter, "WEN", HIGH, point_at(field, first, "wen_clock"),
                     point_at(field, end, "wen_clock"));
    ccd_painter_spaced_lines(field->painter, "id_line", ccd_mark_plus(first, low_first),
                             lines - low_first, 2);
    ccd_painter_spaced_lines(field->painter, "after_id_line", ccd_mark_plus(first, low_first + 1),
                             lines - low_first, 2);
}

static void draw_picture(const Field *field, const Speed *speed, CcdMark readout)
{
    ccd_painter_lines(field->painter, "readout", readout, 1);
    draw_picture_flags(field, speed, readout, CCD_ALL_LINES);
}

static const Speed *free_run_speed(const Field *field)
{
    return ccd_state_setting(field->state, "RM") ? &normal_speed : &double_speed;
}

static void draw_free_run(const Field *field, const Cxd2437tqPlan *plan)
{
    const Speed *const speed = free_run_speed(field);
    const CcdMark readout = mark(field, "readout_line");

    draw_transfers(field, speed, CCD_MARK(0));
    ccd_painter_lines(field->painter, "shutter", (CcdMark){0, readout.parameter},
                      plan->carried_pulses);
    if (plan->has_pulses)
        ccd_painter_lines(field->painter, "shutter", ccd_mark_plus(readout, 1),
                          cxd2437tq_pulse_count(field->state));
    if (plan->reads_out)
        draw_picture(field, speed, readout);
    hold_until(field, "BUSY", LOW, mark(field, "trigger_readout_lines").parameter,
               CCD_LINE_START(CCD_MARK(CCD_ALL_LINES)));
}

/* Shutter pulses run from the rise of BUSY, through any discharge, up to the opening line. */
static void draw_high_speed_opening(const Field *field, const Cxd2437tqShot *shot, CcdMark opening)
{
    const CcdMark resume = ccd_mark_plus(opening, -mark(field, "trigger_delay_lines").value);
    const gint32 first =
        resume.value - (shot->discharges ? mark(field, "discharge_lines").value : 0);

    ccd_painter_lines(field->painter, "shutter", (CcdMark){first, opening.parameter},
                      opening.value - first + 1);
    draw_transfers(field, &normal_speed, resume.value > 0 ? resume : CCD_MARK(0));
    if (shot->discharges)
        ccd_painter_stages(field->painter, "discharge_stage",
                           point_at(field, CCD_MARK(first), "discharge_start_clock"),
                           mark(field, "discharge_stages").value);
}

static void draw_shot(const Field *field, const Cxd2437tqShot *shot)
{
    const CcdMark opening = cxd2437tq_opening_line(field->state, shot);
    const CcdMark cause = shot->ends_by_esg ? mark(field, "esg_delay_lines") : opening;
    const CcdMark readout = {shot->readout_line, cause.parameter};

    draw_picture_flags(field, free_run_speed(field), mark(field, "readout_line"), shot->cut_line);
    if (shot->shutter == CXD2437TQ_HIGH_SPEED) {
        draw_high_speed_opening(field, shot, opening);
    } else {
        /* This readout only empties the photodiodes, so WEN stays low for it. */
        draw_transfers(field, &normal_speed, CCD_MARK(0));
        ccd_painter_lines(field->painter, "readout", opening, 1);
    }
    if (shot->has_readout)
        draw_picture(field, &normal_speed, readout);
    hold_until(field, "BUSY", HIGH, CCD_NONE, CCD_LINE_START(CCD_MARK(CCD_ALL_LINES)));
}

/* Keeps one pulse in two, at its width: the first of each pair of pixels, or the second. */
static void thin_pulses(const Field *field, const char *signal, gboolean active_high, gint32 pixel)
{
    CcdClockWave clock = ccd_painter_default_clock(field->painter, signal);
    CcdTicks *const start = active_high ? &clock.rise : &clock.fall;
    CcdTicks *const end = active_high ? &clock.fall : &clock.rise;
    const CcdTicks width = ((*end - *start) % clock.period + clock.period) % clock.period;
    const CcdIndex choice = mark(field, "first_pixel_set").parameter;

    *start += pixel * clock.period;
    *end = *start + width;
    clock.period *= 2;
    clock.rise_origin.parameters[CCD_ORIGIN_PITCH] = choice;
    clock.fall_origin.parameters[CCD_ORIGIN_PITCH] = choice;
    ccd_painter_set_clock(field->painter, signal, &clock);
}

static void draw_sampling(const Field *field)
{
    static const struct {
        const char *sets[2];
        gboolean active_high;
    } pulses[] = {{{"XSHP1", "XSHP2"}, FALSE},
                  {{"XSHD1", "XSHD2"}, FALSE},
                  {{"XRS1", "XRS2"}, FALSE},
                  {{"CLD1", "CLD2"}, TRUE}};
    const gboolean separated = !ccd_state_setting(field->state, "CH");
    const gint32 first_set = mark(field, "first_pixel_set").value;
    const CcdMark spare = mark(field, "spare_set");

    for (gsize i = 0; i < G_N_ELEMENTS(pulses); i++) {
        const char *const second = pulses[i].sets[1];
        if (separated) {
            thin_pulses(field, pulses[i].sets[0], pulses[i].active_high, first_set);
            thin_pulses(field, second, pulses[i].active_high, !first_set);
        } else if (spare.value) {
            CcdClockWave clock = ccd_painter_default_clock(field->painter, second);
            clock.rise_origin.parameters[CCD_ORIGIN_PITCH] = spare.parameter;
            clock.fall_origin.parameters[CCD_ORIGIN_PITCH] = spare.parameter;
            ccd_painter_set_clock(field->painter, second, &clock);
        } else {
            hold_until(field, second, pulses[i].active_high ? LOW : HIGH, spare.parameter,
                       CCD_LINE_START(CCD_MARK(CCD_ALL_LINES)));
        }
    }
}

static void draw_polarities(CcdPainter *painter)
{
    ccd_painter_set_polarity(painter, "XH1", "h_rest_level");
    ccd_painter_set_polarity(painter, "XH2", "h_rest_level");
    ccd_painter_set_polarity(painter, "PBLK", "pblk_level");
    ccd_painter_set_polarity(painter, "WEN", "wen_level");
}

void cxd2437tq_draw(const CcdState *state, CcdPainter *painter)
{
    const Cxd2437tqPlan *const plan = state->plan;
    const Field field = {state, painter};

    ccd_painter_hold(painter, "VD", LOW, CCD_LINE_START(CCD_MARK(0)),
                     CCD_LINE_START(mark(&field, "vd_width_lines")));
    ccd_painter_lines(painter, "line_sync", CCD_MARK(0), CCD_ALL_LINES);
    ccd_painter_lines(painter, "line_blanking", CCD_MARK(0), CCD_ALL_LINES);
    draw_polarities(painter);
    draw_sampling(&field);
    if (plan->shot.shutter == CXD2437TQ_SHUTTER_OFF)
        draw_free_run(&field, plan);
    else
        draw_shot(&field, &plan->shot);

    if (!ccd_state_setting(state, "XGRST"))
        ccd_painter_force(painter, "reset");
    if (!ccd_state_setting(state, "STDBY"))
        ccd_painter_force(painter, "standby");
}
