/* The part's signals: each a waveform, with its clock numbers, pulse counts and volts. */
#include "base/quantity.h"
#include "chart/draw/edge_labels.h"
#include "chart/draw/waveform.h"
#include "chart/rows/ghost.h"
#include "chart/rows/volts.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "trace/trace_mismatch.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LABEL_GAP_PX 3

/* A row with more edges than this in its line numbers some of them below. */
#define MAX_EDGES_IN_ONE_TIER 2

/* Comparing two rows takes a little time for each event, so a long sequence keeps them apart. */
#define MAX_EVENTS_COMPARED 32

/* A row is at least as high as its name. */
#define MIN_ROW_PX 13
#define VOLTS_OVERHANG_PX 7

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
    /* Right after the last pulse, unless a fold leaves no room there. */
    double first_end = end;
    double first_limit = MIN(limit, end + room);

    ccd_plot_widest_stretch(plot, &first_end, &first_limit);
    if (first_limit - first_end < room)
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
        label.x = end + room / 2 + LABEL_GAP_PX;

        /* On paper, since the pulses that an edit took away are dotted just there. */
        const CcdRect text_rect = ccd_label_rect(&label);

        ccd_draw_box(plot->scene,
                     (CcdRect){text_rect.x, row->level_y[1], text_rect.width, row->size.swing},
                     CCD_INK_PAPER, 1, 0);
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
    const CcdLevel shown = row->size.readout_swing > 0 ? CCD_MAX_LEVELS : CCD_MAX_LEVELS - 1;

    for (CcdLevel level = 0; level < shown; level++) {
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
        if (ccd_plot_shows(plot, &label))
            ccd_draw_label_if_clear(plot->scene, &label, NULL, 0, 0);
    }
}

/* A row's `number` is how many of the view's rows after its own it stands for. */
static gboolean holds_selection(const CcdPlot *plot, const CcdRow *row)
{
    const int own = ccd_view_find_row(plot->view, plot->chart, row->index);
    const int selected = ccd_view_find_row(plot->view, plot->chart, plot->view->signal);

    return selected >= own && selected <= own + (int)row->number;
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
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(CcdTarget));
    double height = row->bottom - row->top;
    const gboolean in_volts =
        ccd_volts_row_applies(plot->model, &plot->view->charts[plot->chart], row->index);
    gboolean hides_assumption = FALSE;
    CcdAxis axis;

    if (!plot->is_export && holds_selection(plot, row))
        mark_selected(plot, row);
    ccd_draw_region(plot->scene, (CcdRect){plot->rect.x, row->top, plot->rect.width, height},
                    &target);
    target.kind = CCD_TARGET_SIGNAL_NAME;
    ccd_draw_region(plot->scene, (CcdRect){0, row->top, plot->rect.x, height}, &target);

    /* The row's full swing, without which a level line could be high or low, or the next row's. */
    ccd_draw_down(plot->scene, plot->rect.x - 4, row->level_y[row->signal->level_count - 1],
                  row->level_y[0], CCD_INK_RULE, CCD_STROKE_SOLID, NULL);

    ccd_ghost_draw(plot, row);
    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axis);

        hides_assumption |=
            in_volts ? ccd_volts_row_draw(&part, row, edges)
                     : ccd_waveform_draw(&part, row, plot->chart == CCD_CHART_H ? edges : NULL);
        ccd_edge_labels_draw(&part, row, edges);
        g_array_set_size(edges, 0);
    }
    if (hides_assumption)
        ccd_row_mark_assumed(plot, row);
    if (plot->chart == CCD_CHART_V && row->signal->role == CCD_ROLE_SHUTTER)
        draw_pulse_counts(plot, row);
    if (in_volts || (plot->chart == CCD_CHART_H && row->signal->level_count == CCD_MAX_LEVELS))
        draw_volts(plot, row);
}

static gboolean same_in(const CcdModel *model, CcdIndex one, CcdIndex other)
{
    if (model == NULL)
        return TRUE;

    /* Before and after this, the timeline only repeats itself. */
    const CcdSpan span = {ccd_timeline_first_cycle(model->timeline).start,
                          ccd_timeline_last_cycle(model->timeline).end};

    return ccd_trace_first_mismatch(ccd_timeline_trace(model->timeline, one),
                                    ccd_timeline_trace(model->timeline, other),
                                    (CcdTraceRelation){0}, span) == span.end;
}

/* Two halves of one clock, such as V1A and V1B, share a row while they do the same at all times. */
static gboolean can_share_row(const CcdChartPlan *plan, CcdIndex one, CcdIndex other)
{
    const CcdSignal *signals = plan->model->setup->device->signals;

    for (guint i = 0; i < plan->extras->row_count; i++) {
        if (plan->extras->rows[i].under == one || plan->extras->rows[i].under == other)
            return FALSE;
    }
    return ccd_timeline_event_count(plan->model->timeline) <= MAX_EVENTS_COMPARED &&
           signals[one].group == CCD_GROUP_VERTICAL && signals[other].group == CCD_GROUP_VERTICAL &&
           signals[one].role == CCD_ROLE_READOUT && signals[other].role == CCD_ROLE_READOUT &&
           same_in(plan->model, one, other) &&
           same_in(ccd_extras_reference(plan->extras, plan->model), one, other);
}

/* "V1A/B", or "VH1AX/BX": the name of the phase, up to its number, is given once. */
static void join_name(CcdRow *row, const char *other)
{
    g_autofree char *first = row->name;
    gsize shared = 0;

    for (gsize i = 0; other[i] != '\0' && first[i] == other[i]; i++) {
        if (g_ascii_isdigit(other[i]) && g_ascii_isalpha(other[i + 1]))
            shared = i + 1;
    }
    row->name = g_strconcat(first, "/", other + shared, NULL);
}

static gboolean reaches(const CcdRow *row, CcdLevel level, CcdSpan span)
{
    return (ccd_trace_activity(row->trace, span).levels & CCD_LEVEL_BIT(level)) != 0;
}

/* The time whose edges decide an H-rate row's size. It holds the whole line, so that rows stay put
 * in a zoom. */
static CcdSpan span_to_fit(const CcdChartPlan *plan)
{
    const CcdSpan shown = plan->view->charts[plan->chart].span;

    return (CcdSpan){MIN(shown.start, plan->view->line.start),
                     MAX(shown.end, plan->view->line.end - 1)};
}

/* Counted, or else what a signal of its kind has in a usual line. */
static gint64 numbered_edges(const CcdChartPlan *plan, const CcdRow *row)
{
    if (row->signal->pixel_rate)
        return MAX_EDGES_IN_ONE_TIER;
    if (plan->is_fitted)
        return ccd_trace_count_edges(row->trace, span_to_fit(plan));
    if (row->signal->group == CCD_GROUP_VERTICAL)
        return G_MAXINT64;
    return row->signal->group == CCD_GROUP_SYNC ? MAX_EDGES_IN_ONE_TIER : 0;
}

/* Gives up the room that its clock numbers do not need. */
static void trim(const CcdChartPlan *plan, CcdRow *row)
{
    const gint64 edges = numbered_edges(plan, row);

    if (edges == 0) {
        row->size.foot = floor(row->size.foot / 3);
        row->size.head = MAX(row->size.foot, MIN_ROW_PX - row->size.swing - row->size.foot);
        /* The volts of its outer levels stand half outside them. */
        if (row->size.readout_swing > 0 && plan->roominess > 0)
            row->size.head = row->size.foot = MAX(row->size.head, VOLTS_OVERHANG_PX);
    } else if (edges <= MAX_EDGES_IN_ONE_TIER && plan->roominess < CCD_ROOMIEST / 2) {
        row->size.foot = floor(row->size.foot / 4);
    }
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    const CcdSpan always = {-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON};
    CcdRow *row = NULL;

    for (CcdIndex i = 0; i < shown->row_count; i++) {
        const CcdSignal *signal = &plan->model->setup->device->signals[shown->rows[i]];
        const gboolean in_volts = ccd_volts_row_applies(plan->model, shown, shown->rows[i]);

        if (row != NULL && !in_volts && row->number == 0 && shown->growth[i] == 0 &&
            can_share_row(plan, row->index, shown->rows[i])) {
            join_name(row, signal->name);
            row->number++;
            continue;
        }
        row =
            ccd_rows_add(rows, &ccd_signal_rows, signal->name,
                         ccd_row_size_of_waveform(plan, signal->level_count, shown->growth[i] + 1));
        row->index = shown->rows[i];
        row->signal = signal;
        row->trace = ccd_timeline_trace(plan->model->timeline, row->index);
        if (plan->chart == CCD_CHART_H && shown->growth[i] == 0)
            trim(plan, row);
        /* Where room is short, none is kept for a readout pulse that does not come. */
        if (plan->roominess == 0 &&
            !reaches(row, CCD_MAX_LEVELS - 1,
                     plan->chart == CCD_CHART_H && plan->is_fitted ? span_to_fit(plan) : always))
            row->size.readout_swing = 0;
        if (in_volts)
            ccd_volts_row_resize(plan, row, shown->growth[i] + 1,
                                 reaches(row, CCD_MAX_LEVELS - 1, span_to_fit(plan)));
    }
}

const CcdRowKind ccd_signal_rows = {.id = "signal", .list = list, .draw = draw};
