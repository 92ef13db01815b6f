/* The part's signals: each a waveform, with its clock numbers, pulse counts and volts. */
#include "base/quantity.h"
#include "chart/draw/edge_labels.h"
#include "chart/draw/waveform.h"
#include "chart/rows/ghost.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LABEL_GAP_PX 3

/* Pulses are counted between readouts that are at least this far apart. */
#define MIN_COUNT_PX 60

/* "201 pulses", or "12 of 201 pulses" when the plot's side cuts the train. */
static char *count_text(const CcdPlot *plot, const CcdRow *row, CcdSpan between, gint64 count)
{
    gint64 shown = ccd_trace_count_arrivals(row->trace, ccd_overlap_of(between, plot->span),
                                            row->signal->active);

    if (shown == count)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%ld pulse", "%ld pulses", (gulong)count), (long)count);
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%ld of %ld pulse", "%ld of %ld pulses", (gulong)count),
        (long)shown, (long)count);
}

/* Counts the pulses between two readouts. */
static void label_pulse_train(const CcdPlot *plot, const CcdRow *row, CcdSpan between)
{
    CcdLevel active = row->signal->active;
    gint64 count = ccd_trace_count_arrivals(row->trace, between, active);
    CcdEdge first;
    CcdEdge last;

    if (count < 2 || !ccd_trace_next_arrival(row->trace, between.start - 1, active, &first) ||
        !ccd_trace_previous_departure(row->trace, between.end, active, &last) ||
        last.time < plot->span.start || first.time >= plot->span.end || last.time <= first.time ||
        first.origin.cause != CCD_CAUSE_PATTERN || last.origin.cause != CCD_CAUSE_PATTERN)
        return;

    CcdTicks longest_rest =
        ccd_trace_activity(row->trace, (CcdSpan){first.time, last.time}).longest_hold;

    /* One count would not say which of two bursts it is for. */
    if (longest_rest > 2 * ccd_length_of(ccd_plot_locate(plot, first.time).line))
        return;

    g_autofree char *text = count_text(plot, row, between, count);
    double left = ccd_plot_column(plot, first.time);
    double right = ccd_plot_column(plot, last.time);
    double end = right;
    double limit = ccd_plot_column(plot, between.end);
    double room = ccd_text_width(CCD_FONT_TINY, text) + 4 * LABEL_GAP_PX;

    ccd_plot_widest_stretch(plot, &left, &right);
    ccd_plot_widest_stretch(plot, &end, &limit);

    CcdTicks resolution = ccd_waveform_resolution(plot, row, first.time);
    gboolean shaded = longest_rest < resolution;
    CcdLabel label = {text,
                      CCD_FONT_TINY,
                      (CcdInk)(CCD_INK_SYNC + row->signal->group),
                      CCD_ALIGN_CENTRE,
                      (left + right) / 2,
                      ccd_row_middle(row) + 4};

    if (!shaded || right - left < room) {
        /* Beside a band that holds earlier trains too, it would pass for the count of them all. */
        if (limit - end < room ||
            (shaded &&
             ccd_trace_count_edges(row->trace, (CcdSpan){first.time - resolution, first.time}) > 0))
            return;
        label.x = end + room / 2;
    }
    if (ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, NULL);
}

static void draw_pulse_counts(const CcdPlot *plot, const CcdRow *row)
{
    const CcdTimeline *timeline = plot->model->timeline;
    CcdReadout before;
    CcdReadout after;

    for (CcdTicks time = plot->span.start;
         time < plot->span.end && ccd_readout_next(timeline, time, &after);) {
        CcdTicks least = ccd_plot_ticks(plot, time, MIN_COUNT_PX);

        if (ccd_readout_previous(timeline, time, &before) &&
            after.last.time - before.last.time >= least)
            label_pulse_train(plot, row, (CcdSpan){before.last.time, after.last.time});
        time = MAX(after.last.time,
                   ccd_axis_time(plot->axis, ccd_axis_x(plot->axis, time) + MIN_COUNT_PX));
    }
}

static void draw_volts(const CcdPlot *plot, const CcdRow *row)
{
    const CcdParameters *parameters = plot->model->setup->parameters;

    for (CcdLevel level = 0; level < row->signal->level_count; level++) {
        CcdNumber number = row->signal->volts[level];
        CcdBasis basis = number.parameter == CCD_NONE
                             ? CCD_BASIS_STATED
                             : ccd_parameters_basis(parameters, number.parameter);
        const CcdBasisMark *mark = ccd_basis_mark(basis);
        double volts = ccd_parameters_number(parameters, number);
        const char *sign = volts < 0 ? "−" : "+";
        g_autofree char *size = ccd_format_number(fabs(volts), 3);
        g_autofree char *text =
            g_strconcat(mark->prefix, volts == 0 ? "" : sign, size, " V", mark->suffix, NULL);
        CcdLabel label = {text,
                          mark->font,
                          basis >= CCD_BASIS_USER ? mark->ink : CCD_INK_MUTED,
                          CCD_ALIGN_RIGHT,
                          ccd_rect_right(plot->rect) + CCD_VOLTS_WIDTH_PX,
                          row->level_y[level] + 4};

        label.x = MAX(label.x, ccd_rect_right(plot->rect) + 2 + ccd_text_width(label.font, text));
        if (ccd_plot_shows(plot, &label) && label.x <= plot->scene->width)
            ccd_draw_label(plot->scene, &label, NULL);
    }
}

static void mark_selected(const CcdPlot *plot, const CcdRow *row)
{
    CcdRect rect = {2, row->top, ccd_rect_right(plot->rect) - 2, row->bottom - row->top};

    ccd_draw_box(plot->scene, rect, CCD_INK_ACCENT, 0.07, 0);
    rect.width = 3;
    ccd_draw_box(plot->scene, rect, CCD_INK_ACCENT, 1, 0);
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    CcdTarget target = {.kind = CCD_TARGET_SIGNAL, .chart = plot->chart, .signal = row->index};
    const CcdModel *reference = ccd_extras_reference(plot->extras, plot->model);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(CcdTarget));
    double height = row->bottom - row->top;
    CcdAxis axis;

    if (!plot->is_export && row->index == plot->view->signal)
        mark_selected(plot, row);
    ccd_draw_region(plot->scene, (CcdRect){plot->rect.x, row->top, plot->rect.width, height},
                    &target);
    target.kind = CCD_TARGET_SIGNAL_NAME;
    ccd_draw_region(plot->scene, (CcdRect){0, row->top, plot->rect.x, height}, &target);

    /* The row's full swing, without which a level line could be high or low, or the next row's. */
    ccd_draw_down(plot->scene, plot->rect.x - 4, row->level_y[row->signal->level_count - 1],
                  row->level_y[0], CCD_INK_RULE, CCD_STROKE_SOLID, NULL);

    guint first_item = plot->scene->items->len;

    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axis);

        ccd_waveform_draw(&part, row, plot->chart == CCD_CHART_H ? edges : NULL);
        ccd_edge_labels_draw(&part, row, edges);
        g_array_set_size(edges, 0);
    }
    if (reference != NULL && reference->timeline != plot->model->timeline)
        ccd_ghost_draw(plot, row, first_item, reference, plot->view->line);
    if (plot->chart == CCD_CHART_V && row->signal->role == CCD_ROLE_SHUTTER)
        draw_pulse_counts(plot, row);
    if (plot->chart == CCD_CHART_H && row->signal->level_count == CCD_MAX_LEVELS)
        draw_volts(plot, row);
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];

    for (CcdIndex i = 0; i < shown->row_count; i++) {
        const CcdSignal *signal = &plan->model->setup->device->signals[shown->rows[i]];
        CcdRow *row =
            ccd_rows_add(rows, &ccd_signal_rows, signal->name,
                         ccd_row_size_of_waveform(plan, signal->level_count, shown->growth[i] + 1));

        row->index = shown->rows[i];
        row->signal = signal;
        row->trace = ccd_timeline_trace(plan->model->timeline, row->index);
    }
}

const CcdRowKind ccd_signal_rows = {.id = "signal", .list = list, .draw = draw};
