#include "chart/rows/ghost.h"

#include "chart/view/times.h"
#include "trace/trace_mismatch.h"

#include <glib/gi18n-lib.h>

#define TINT_OPACITY 0.28

/* A tint reaches this far past a difference, so that an edge moved by one clock is seen. */
#define TINT_MARGIN_PX 2

/* Edges that are closer on average would make a smudge of dots. */
#define MIN_DOTTED_GAP_PX 6

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    const CcdTrace *trace; /* The reference's */
    CcdTicks delay;        /* From its times to the model's */
    gboolean dotted;
} Ghost;

static gboolean same_line(const CcdFigures *a, const CcdFigures *b)
{
    return a->pixel_clock_hz == b->pixel_clock_hz &&
           a->shape.ticks_per_clock == b->shape.ticks_per_clock &&
           a->shape.clocks_per_line == b->shape.clocks_per_line;
}

gboolean ccd_ghost_suits(const CcdModel *model, const CcdModel *reference)
{
    return same_line(&model->figures, &reference->figures) &&
           ccd_field_shape_clocks(&model->figures.shape) ==
               ccd_field_shape_clocks(&reference->figures.shape);
}

/* The selected line meets the line of the same number; or, if fields differ in length, a readout
 * line meets the reference's. */
static CcdTicks delay_at_line(const CcdModel *model, const CcdModel *reference, CcdSpan line)
{
    const CcdRasterPlace place = ccd_place_of(model, line.start);
    CcdRasterPoint point = {.field = place.point.field};
    const CcdFieldShape *shape = ccd_place_of(reference, ccd_time_of(reference, point)).shape;

    point.line = MIN(place.point.line, ccd_field_shape_lines(shape) - 1);
    if (place.point.line == place.shape->readout_line &&
        shape->full_lines != place.shape->full_lines)
        point.line = shape->readout_line;
    return line.start - ccd_time_of(reference, point);
}

static CcdTicks next_difference(const Ghost *ghost, CcdSpan span)
{
    return ccd_trace_first_mismatch(ghost->trace, ghost->row->trace,
                                    (CcdTraceRelation){.delay = ghost->delay}, span);
}

static CcdTicks next_edge_time(const CcdTrace *trace, CcdTicks time)
{
    CcdEdge edge;

    return ccd_trace_next_edge(trace, time, &edge) ? edge.time : CCD_TICKS_HORIZON;
}

static void draw_dots(const Ghost *ghost, CcdPoint from, CcdPoint to)
{
    ccd_draw_line(ghost->plot->scene, from, to, CCD_INK_MUTED, CCD_STROKE_DOTTED, NULL);
}

/* Only the pieces that the waveform itself will not cover. */
static void draw_dotted(const Ghost *ghost, CcdSpan span)
{
    const double *y = ghost->row->level_y;
    CcdLevel was[2] = {ccd_trace_level_at(ghost->trace, span.start - 1 - ghost->delay),
                       ccd_trace_level_at(ghost->row->trace, span.start - 1)};

    for (CcdTicks time = span.start; time < span.end;) {
        const CcdLevel former = ccd_trace_level_at(ghost->trace, time - ghost->delay);
        const CcdLevel present = ccd_trace_level_at(ghost->row->trace, time);
        const CcdTicks former_end =
            next_edge_time(ghost->trace, time - ghost->delay) + ghost->delay;
        const CcdTicks present_end = next_edge_time(ghost->row->trace, time);
        const double x = ccd_plot_column(ghost->plot, time);

        time = MIN(former_end, present_end);
        if (former != was[0] && (former != present || was[0] != was[1]))
            draw_dots(ghost, (CcdPoint){x, y[MAX(former, was[0])]},
                      (CcdPoint){x, y[MIN(former, was[0])]});
        if (former != present)
            draw_dots(ghost, (CcdPoint){x, y[former]},
                      (CcdPoint){ccd_plot_column(ghost->plot, MIN(time, span.end)), y[former]});
        was[0] = former;
        was[1] = present;
    }
}

static gboolean has_room_for_dots(const Ghost *ghost, CcdSpan span)
{
    const CcdSpan former = {span.start - ghost->delay, span.end - ghost->delay};
    const gint64 gaps = ccd_trace_count_edges(ghost->trace, former) +
                        ccd_trace_count_edges(ghost->row->trace, span) - 2;

    return (double)gaps * MIN_DOTTED_GAP_PX <=
           ccd_plot_column(ghost->plot, span.end) - ccd_plot_column(ghost->plot, span.start);
}

static void draw_stretch(const Ghost *ghost, CcdSpan span)
{
    const CcdPlot *plot = ghost->plot;
    const CcdRow *row = ghost->row;
    const double top = MAX(row->level_y[row->signal->level_count - 1] - 3, row->top);
    const double bottom = MIN(row->level_y[0] + 4, row->bottom);
    const double left = MAX(ccd_plot_column(plot, span.start) - TINT_MARGIN_PX, plot->rect.x);
    const double right =
        MIN(ccd_plot_column(plot, span.end) + TINT_MARGIN_PX, ccd_rect_right(plot->rect));
    CcdAxis axis;

    ccd_draw_box(plot->scene, (CcdRect){left, top, right - left, bottom - top}, CCD_INK_EXPOSURE,
                 TINT_OPACITY, 0);
    if (plot->extras->other != NULL)
        ccd_scene_add_to_legend(plot->scene, _("differs from the setup below"));
    else
        ccd_scene_add_to_legend(plot->scene, ghost->dotted ? _("changed; the reference is dotted")
                                                           : _("changed from the reference"));
    for (guint i = 0; ghost->dotted && i < ccd_plot_part_count(plot); i++) {
        const CcdSpan part = ccd_overlap_of(span, ccd_plot_part(plot, i, &axis).span);

        if (ccd_length_of(part) > 0 && has_room_for_dots(ghost, part))
            draw_dotted(ghost, part);
    }
}

/* What one difference tints: its line, or else its pixel. */
static CcdSpan tinted_around(const Ghost *ghost, CcdTicks time)
{
    const CcdPlot *plot = ghost->plot;
    const CcdSpan line = ccd_plot_locate(plot, time).line;
    const CcdTicks next_pixel = ccd_axis_time(plot->axis, ccd_axis_x(plot->axis, time) + 1);

    if (plot->chart == CCD_CHART_V)
        return ccd_overlap_of((CcdSpan){line.start, MAX(line.end, next_pixel)}, plot->span);
    return ccd_overlap_of((CcdSpan){time, MAX(time + 1, next_pixel)}, plot->span);
}

void ccd_ghost_draw(const CcdPlot *plot, const CcdRow *row)
{
    const CcdModel *model = plot->model;
    const CcdModel *reference = ccd_extras_reference(plot->extras, model);

    if (reference == NULL || reference->timeline == model->timeline)
        return;

    const gboolean suits = ccd_ghost_suits(model, reference);
    if (!suits && (plot->chart == CCD_CHART_V || !same_line(&model->figures, &reference->figures)))
        return;

    const Ghost ghost = {
        plot, row, ccd_timeline_trace(reference->timeline, row->index),
        plot->chart == CCD_CHART_H ? delay_at_line(model, reference, plot->view->line) : 0,
        suits && plot->extras->other == NULL &&
            model->figures.reads_out == reference->figures.reads_out};
    CcdSpan stretch = {plot->span.start, plot->span.start};

    ccd_scene_open_group(plot->scene, "ghost", NULL);
    for (CcdTicks time; (time = next_difference(&ghost, (CcdSpan){stretch.end, plot->span.end})) <
                        plot->span.end;) {
        const CcdSpan next = tinted_around(&ghost, time);
        const gboolean joins =
            ccd_length_of(stretch) > 0 &&
            ccd_plot_column(plot, next.start) - ccd_plot_column(plot, stretch.end) <=
                2 * TINT_MARGIN_PX;

        if (!joins && ccd_length_of(stretch) > 0)
            draw_stretch(&ghost, stretch);
        stretch = (CcdSpan){joins ? stretch.start : next.start, next.end};
    }
    if (ccd_length_of(stretch) > 0)
        draw_stretch(&ghost, stretch);
    ccd_scene_close_group(plot->scene);
}
