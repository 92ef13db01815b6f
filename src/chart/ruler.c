#include "chart/ruler.h"

#include "chart/captions.h"
#include "chart/fold.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LOWER_TIER_PX 20

#define MIN_TICK_PX 56
#define MIN_FIELD_TICK_PX 90

/* What a fold's count needs beside its break mark. */
#define FOLD_COUNT_PX 22

/* A line or a field is divided when it is at least this wide. */
#define MIN_DIVIDED_LINE_PX 240
#define MIN_DIVIDED_FIELD_PX 130
#define MIN_DIVIDED_CLOCK_PX 200

typedef enum {
    UNIT_CLOCK,
    UNIT_LINE,
    UNIT_FIELD,
} Unit;

typedef struct {
    const CcdPlot *plot;
    Unit unit;
    guint since;
    double left; /* Of the whole plot */
} Ruler;

typedef struct {
    CcdTicks time;
    gint64 count;
} Tick;

double ccd_ruler_height(CcdChart chart)
{
    return LOWER_TIER_PX + (chart == CCD_CHART_V ? CCD_UPPER_TIER_PX : 0);
}

static CcdTicks unit_ticks(const CcdFieldShape *shape, Unit unit)
{
    const gint64 clocks[] = {1, shape->clocks_per_line, ccd_field_shape_clocks(shape)};

    return clocks[unit] * shape->ticks_per_clock;
}

static Unit choose_unit(const CcdPlot *plot)
{
    CcdTicks middle = ccd_middle_of(plot->span);
    const CcdRasterPlace place = ccd_plot_locate(plot, middle);
    const CcdFieldShape *shape = place.shape;

    if (ccd_field_shape_real_lines(shape) == 0)
        return unit_ticks(shape, UNIT_FIELD) >= ccd_plot_ticks(plot, middle, MIN_DIVIDED_FIELD_PX)
                   ? UNIT_CLOCK
                   : UNIT_FIELD;
    if (ccd_field_shape_stretch(shape, place.point.line) != NULL &&
        ccd_length_of(place.line) * 2 >= ccd_length_of(plot->span) && plot->chart == CCD_CHART_H)
        return UNIT_CLOCK;
    if (unit_ticks(shape, UNIT_LINE) >= ccd_plot_ticks(plot, middle, MIN_DIVIDED_LINE_PX))
        return UNIT_CLOCK;

    /* In a sequence the fields differ in length, and a long one in the middle must not decide. */
    const gint64 fields = ccd_plot_locate(plot, plot->span.end).point.field -
                          ccd_plot_locate(plot, plot->span.start).point.field;

    if (plot->axis->piece_count == 1 &&
        (double)(fields - 1) * MIN_DIVIDED_FIELD_PX > plot->rect.width)
        return UNIT_FIELD;
    if (unit_ticks(shape, UNIT_FIELD) >= ccd_plot_ticks(plot, middle, MIN_DIVIDED_FIELD_PX))
        return UNIT_LINE;
    return UNIT_FIELD;
}

double ccd_ruler_note_baseline(const CcdPlot *plot)
{
    return plot->rect.y - 7 - (choose_unit(plot) == UNIT_FIELD ? CCD_UPPER_TIER_PX : 0);
}

/* The least of 1, 2, 5, 10, 20, 25, 50, 100 and so on that is at least `least`. */
static gint64 round_step(double least)
{
    static const gint64 tenths[] = {10, 20, 25, 50};

    for (gint64 power = 1;; power *= 10) {
        for (gsize i = 0; i < G_N_ELEMENTS(tenths); i++) {
            gint64 step = tenths[i] * power / 10;

            if ((double)step >= least)
                return step;
        }
    }
}

/* The line or field that the ruler's unit divides. */
static CcdSpan parent_of(const Ruler *ruler, const CcdRasterPlace *place)
{
    return ruler->unit == UNIT_CLOCK ? place->line : place->field;
}

static gboolean numbers_each_line(const Ruler *ruler, const CcdRasterPlace *place)
{
    return ruler->unit == UNIT_LINE &&
           unit_ticks(place->shape, UNIT_LINE) >=
               ccd_plot_ticks(ruler->plot, place->line.start, CCD_MIN_LINE_PX);
}

/* Lines that can be told apart are numbered as closely as their digits allow. */
static double number_px(gint64 number)
{
    return CCD_DIGIT_PX * (floor(log10((double)MAX(number + 2, 1))) + 2);
}

static gboolean field_is_wider(const CcdPlot *plot, const CcdRasterPlace *place, double pixels)
{
    return ccd_length_of(place->field) >= ccd_plot_ticks(plot, place->field.start, pixels);
}

static gboolean numbers_each_field(const Ruler *ruler, const CcdRasterPlace *place)
{
    return ruler->unit == UNIT_FIELD &&
           field_is_wider(ruler->plot, place, number_px(place->point.field));
}

static double min_tick_px(const Ruler *ruler, const CcdRasterPlace *place)
{
    if (numbers_each_line(ruler, place))
        return number_px(place->point.line);
    if (numbers_each_field(ruler, place))
        return number_px(place->point.field);
    return ruler->unit == UNIT_FIELD ? MIN_FIELD_TICK_PX : MIN_TICK_PX;
}

/* The first tick later than `time`. Counts start again with each line or field. */
static Tick tick_after(const Ruler *ruler, CcdTicks time)
{
    const CcdPlot *plot = ruler->plot;
    CcdRasterPlace place = ccd_plot_locate(plot, time);
    CcdTicks least = ccd_plot_ticks(plot, time, min_tick_px(ruler, &place));
    gint64 step = round_step((double)least / (double)unit_ticks(place.shape, ruler->unit));
    CcdRasterPoint point = place.point;
    gint64 *counts[] = {&point.clock, &point.line, &point.field};

    for (Unit smaller = UNIT_CLOCK; smaller < ruler->unit; smaller++)
        *counts[smaller] = 0;
    *counts[ruler->unit] = (ccd_floor_divide(*counts[ruler->unit], step) + 1) * step;

    Tick tick = {ccd_time_of(plot->model, point), *counts[ruler->unit]};
    CcdTicks parent_end = parent_of(ruler, &place).end;

    if (ruler->unit != UNIT_FIELD && tick.time > parent_end - (step > 1 ? least * 2 / 3 : 1))
        return (Tick){parent_end, 0};
    return tick;
}

/* Draws the label unless it would touch another, or reach past `limit`. */
static gboolean draw_if_free(const Ruler *ruler, const CcdLabel *label, double limit)
{
    return ccd_rect_right(ccd_label_rect(label)) <= limit &&
           ccd_draw_label_if_clear(ruler->plot->scene, label, NULL, ruler->since, 8);
}

static char *time_text(const CcdModel *model, CcdTicks time)
{
    gboolean assumed = model->assumptions.frame_rate->len > 0 || model->assumptions.line->len > 0;

    return ccd_caption_marked(ccd_caption_of_ticks(model, time, 5), assumed && time != 0);
}

static void label_tick(Ruler *ruler, CcdTicks time, const char *text, CcdFont font)
{
    const CcdPlot *plot = ruler->plot;
    CcdLabel label = {text,
                      font,
                      CCD_INK_MUTED,
                      CCD_ALIGN_CENTRE,
                      ccd_plot_column(plot, time) + 0.5,
                      plot->rect.y - 7};

    if (time > plot->span.end)
        return;
    /* A tick at the very start keeps its label clear of the unit's name. */
    label.x = MAX(label.x, ruler->left - 3 + ccd_text_width(font, text) / 2);
    ccd_draw_label_if_clear(plot->scene, &label, NULL, ruler->since, 4);
}

static void draw_grid_line(const CcdPlot *plot, CcdTicks time, CcdInk ink)
{
    ccd_draw_down(plot->scene, ccd_plot_column(plot, time), plot->rect.y - 3,
                  plot->rect.y + plot->rect.height - 1, ink, CCD_STROKE_SOLID, NULL);
}

/* Quarters of the clock that holds `time`, for reading pixel-rate phases. */
static void draw_phases(Ruler *ruler, CcdTicks time)
{
    const CcdPlot *plot = ruler->plot;
    CcdRasterPlace place = ccd_plot_locate(plot, time);
    CcdTicks clock = place.shape->ticks_per_clock;

    if (clock < ccd_plot_ticks(plot, time, MIN_DIVIDED_CLOCK_PX))
        return;
    for (int quarter = 1; quarter < 4; quarter++) {
        CcdTicks at = time - place.past_clock + clock * quarter / 4;
        g_autofree char *text = g_strdup_printf("%d°", 90 * quarter);

        if (at >= plot->span.start && at < plot->span.end) {
            draw_grid_line(plot, at, CCD_INK_GRID);
            label_tick(ruler, at, text, CCD_FONT_TINY);
        }
    }
}

static void draw_tick(Ruler *ruler, Tick tick)
{
    const CcdPlot *plot = ruler->plot;
    const CcdRasterPlace place = ccd_plot_locate(plot, tick.time);
    g_autofree char *count = g_strdup_printf("%" G_GINT64_FORMAT, tick.count);

    draw_grid_line(plot, tick.time, tick.count == 0 ? CCD_INK_RULE : CCD_INK_GRID);
    /* A line's number stands over the line, as on a datasheet, where lines can be told apart. A
     * stretch has none. */
    if (ruler->unit == UNIT_LINE && ccd_field_shape_stretch(place.shape, place.point.line) != NULL)
        return;
    if (numbers_each_line(ruler, &place))
        label_tick(ruler, ccd_middle_of(place.line), count, CCD_FONT_SMALL);
    else if (numbers_each_field(ruler, &place))
        label_tick(ruler, ccd_middle_of(place.field), count, CCD_FONT_SMALL);
    /* A field that is too narrow to divide would have only a nought, like its neighbours. */
    else if (ruler->unit != UNIT_LINE || field_is_wider(plot, &place, MIN_DIVIDED_FIELD_PX))
        label_tick(ruler, tick.time, count, CCD_FONT_SMALL);
    if (ruler->unit == UNIT_FIELD && plot->chart == CCD_CHART_V) {
        g_autofree char *text = time_text(plot->model, tick.time);
        CcdLabel label = {text,
                          CCD_FONT_SMALL_BOLD,
                          CCD_INK_TEXT,
                          CCD_ALIGN_CENTRE,
                          ccd_plot_column(plot, tick.time) + 0.5,
                          plot->rect.y - 7 - CCD_UPPER_TIER_PX};

        draw_if_free(ruler, &label, G_MAXDOUBLE);
    }
}

/* Names a field or a line over its start, or at the left if it started out of sight. */
static void name_parent(Ruler *ruler, const CcdRasterPlace *place)
{
    const CcdPlot *plot = ruler->plot;
    CcdSpan parent = parent_of(ruler, place);
    g_autofree char *name = ruler->unit == UNIT_CLOCK
                                ? ccd_caption_of_place(*place)
                                : g_strdup_printf(_("field %ld"), (long)place->point.field);
    g_autofree char *time = time_text(plot->model, parent.start);
    g_autofree char *both = g_strconcat(name, " · ", time, NULL);
    double limit = ccd_plot_column(plot, parent.end) - (parent.end < plot->span.end ? 12 : 0);
    CcdLabel label = {both,
                      CCD_FONT_SMALL_BOLD,
                      CCD_INK_TEXT,
                      CCD_ALIGN_LEFT,
                      MAX(ccd_plot_column(plot, parent.start) - 3, plot->rect.x),
                      plot->rect.y - 7 - CCD_UPPER_TIER_PX};

    /* The stub of a field before time 0 is only a margin. */
    if (parent.end <= 0 && plot->span.end > 0 && limit - label.x < 120)
        return;
    double time_limit = limit;

    for (guint i = 1; i < plot->axis->piece_count; i += 2) {
        if (plot->axis->pieces[i].span.start > parent.start)
            time_limit = MIN(time_limit, plot->axis->pieces[i].left - FOLD_COUNT_PX);
    }
    /* A time that stood anywhere but over its own moment would be misread. */
    if (parent.start < plot->span.start || !draw_if_free(ruler, &label, time_limit)) {
        g_autofree char *number = g_strdup_printf("%ld", (long)place->point.field);

        label.text = name;
        if (draw_if_free(ruler, &label, limit) || ruler->unit != UNIT_LINE)
            return;
        label.text = number;
        ccd_draw_label_if_clear(plot->scene, &label, NULL, ruler->since, 3);
    }
}

void ccd_ruler_name_fields(const CcdPlot *plot, guint since)
{
    Ruler *ruler = &(Ruler){plot, choose_unit(plot), since, plot->rect.x};

    if (plot->chart != CCD_CHART_V || ruler->unit == UNIT_FIELD)
        return;
    for (CcdTicks time = plot->span.start; time < plot->span.end;) {
        CcdRasterPlace place = ccd_plot_locate(plot, time);

        name_parent(ruler, &place);
        time = MAX(parent_of(ruler, &place).end, time + ccd_plot_ticks(plot, time, 8));
        for (guint i = 1; i < plot->axis->piece_count; i += 2) {
            if (ccd_is_within(time, plot->axis->pieces[i].span))
                time = plot->axis->pieces[i].span.end;
        }
    }
}

static void draw_ticks(Ruler *ruler)
{
    const CcdPlot *plot = ruler->plot;

    draw_phases(ruler, plot->span.start - 1);
    for (CcdTicks time = plot->span.start - 1;;) {
        Tick tick = tick_after(ruler, time);

        if (tick.time >= plot->span.end || tick.time <= time)
            break;
        draw_tick(ruler, tick);
        draw_phases(ruler, tick.time);
        time = tick.time + ccd_plot_ticks(plot, tick.time, 8);
    }
}

void ccd_ruler_draw(const CcdPlot *plot, guint since)
{
    static const char *const unit_names[] = {NC_("ruler", "clock"), NC_("ruler", "line"),
                                             NC_("ruler", "field")};
    Ruler ruler = {plot, choose_unit(plot), since, plot->rect.x};
    const gboolean counts_scans =
        ruler.unit == UNIT_FIELD && ccd_field_shape_real_lines(&plot->model->figures.shape) == 0;
    CcdLabel unit_name = {
        counts_scans ? _("scan") : g_dpgettext2(GETTEXT_PACKAGE, "ruler", unit_names[ruler.unit]),
        CCD_FONT_SMALL,
        CCD_INK_MUTED,
        CCD_ALIGN_RIGHT,
        plot->rect.x - 10,
        plot->rect.y - 7};
    CcdAxis axis;
    CcdPlot part;

    ccd_scene_open_group(plot->scene, "ruler", NULL);
    ccd_draw_paragraph(plot->scene, unit_name, unit_name.x, 1);
    ruler.plot = &part;
    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        part = ccd_plot_part(plot, i, &axis);
        draw_ticks(&ruler);
    }
    ccd_scene_close_group(plot->scene);
}
