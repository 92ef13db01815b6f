#include "chart/rows/volts.h"

#include "analysis/volts/circuit.h"
#include "chart/draw/waveform.h"
#include "chart/view/times.h"
#include "device/expression.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define TOLERANCE_PX 0.15

/* Curves need this much room for each edge, and for each cycle of a pixel-rate clock. */
#define MIN_EDGE_PX 4
#define MIN_CLOCK_PX 10

/* A row on its own, or at the pixel rate, has no coupling to show between its edges. */
#define PLAIN_ROW_SHARE 0.6

/* The readout step is drawn to the same scale as the transfer step, up to this many times it. */
#define MAX_READOUT_RATIO 2

/* The numbers of the scale stand half outside the levels. */
#define SCALE_OVERHANG_PX 6

#define KEY_SAMPLE_PX 18
#define ITEM_GAP_PX 6
#define GROUP_GAP_PX 16
#define CHIP_PADDING_PX 5

#define GATE_INK CCD_INK_MUTED

static const double swings_px[CCD_ROOMIEST + 1] = {16, 24, 34, 44, 56};

gboolean ccd_volts_row_applies(const CcdModel *model, const CcdChartView *shown, CcdIndex signal)
{
    return shown->in_volts && ccd_device_network_of(model->setup->device, signal) != NULL;
}

static double level_volts(const CcdModel *model, const CcdRow *row, CcdLevel level)
{
    return ccd_parameters_number(model->setup->parameters, row->signal->volts[level]);
}

void ccd_volts_row_resize(const CcdChartPlan *plan, CcdRow *row, int height, gboolean reads_out)
{
    const CcdModel *model = plan->model;
    const gboolean is_plain =
        row->signal->pixel_rate ||
        ccd_device_network_of(model->setup->device, row->index)->pins.count == 1;

    row->size.swing = round(swings_px[plan->roominess] * height * (is_plain ? PLAIN_ROW_SHARE : 1));
    row->size.head = MAX(row->size.head, SCALE_OVERHANG_PX);
    row->size.foot = MAX(row->size.foot, SCALE_OVERHANG_PX);
    row->size.readout_swing = 0;
    if (reads_out) {
        const double ratio = (level_volts(model, row, 2) - level_volts(model, row, 1)) /
                             (level_volts(model, row, 1) - level_volts(model, row, 0));
        row->size.readout_swing =
            round(row->size.swing * (ratio > 1 ? MIN(ratio, MAX_READOUT_RATIO) : 1));
    }
}

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    const double *levels; /* Volts */
    GArray *points;       /* Of CcdPoint */
} Curve;

static double pixels_per_volt(const Curve *curve, CcdLevel below)
{
    const double volts = curve->levels[below + 1] - curve->levels[below];

    return volts != 0 ? (curve->row->level_y[below] - curve->row->level_y[below + 1]) / volts : 0;
}

static void add_point(const Curve *curve, CcdTicks at, double volts)
{
    const CcdRow *row = curve->row;
    const CcdLevel below = row->size.readout_swing > 0 && volts > curve->levels[1];
    const double y =
        row->level_y[below] - (volts - curve->levels[below]) * pixels_per_volt(curve, below);
    const CcdPoint point = {
        MIN(ccd_axis_x(curve->plot->axis, at), ccd_rect_right(curve->plot->rect) - 1),
        CLAMP(y, row->top, row->bottom - 1)};

    g_array_append_val(curve->points, point);
}

/* Samples follow the fastest pin of the network, so most of them add nothing to this one. */
static void draw_curve(const Curve *curve, CcdInk ink, CcdStroke stroke)
{
    const CcdPoint *points = &g_array_index(curve->points, CcdPoint, 0);
    const guint count = curve->points->len;

    for (guint from = 0, to = 1; to < count; to++) {
        if (to + 1 < count && fabs(points[to].y - points[from].y) < TOLERANCE_PX &&
            fabs(points[to + 1].y - points[from].y) < TOLERANCE_PX)
            continue;
        ccd_draw_line(curve->plot->scene, points[from], points[to], ink, stroke, NULL);
        from = to;
    }
}

/* Faint, behind the curves: they are what the numbers belong to, and what a drag takes hold of. */
static void draw_logical_edges(const CcdPlot *plot, const CcdRow *row, GArray *edges)
{
    CcdTarget target = {.kind = CCD_TARGET_EDGE, .chart = plot->chart, .signal = row->index};
    CcdEdge *edge = &target.edge;

    for (CcdTicks time = plot->span.start - 1;
         ccd_trace_next_edge(row->trace, time, edge) && edge->time < plot->span.end;
         time = edge->time) {
        target.basis = ccd_parameters_origin_basis(plot->model->setup->parameters, &edge->origin);
        ccd_draw_down(plot->scene, ccd_plot_column(plot, edge->time),
                      row->level_y[MAX(edge->before, edge->after)],
                      row->level_y[MIN(edge->before, edge->after)], CCD_INK_RULE,
                      target.basis == CCD_BASIS_ASSUMED ? CCD_STROKE_DASHED : CCD_STROKE_SOLID,
                      &target);
        g_array_append_val(edges, target);
    }
}

static gboolean is_too_dense(const CcdPlot *plot, const CcdSignal *signal, const CcdClocks *clocks)
{
    const double edges = (double)ccd_clocks_count_edges(clocks, plot->span) / clocks->count;

    return edges * MIN_EDGE_PX > plot->rect.width ||
           (signal->pixel_rate && edges > 0 &&
            ccd_plot_ticks(plot, plot->span.start, MIN_CLOCK_PX) >
                ccd_plot_locate(plot, plot->span.start).shape->ticks_per_clock);
}

gboolean ccd_volts_row_draw(const CcdPlot *plot, const CcdRow *row, GArray *edges)
{
    const CcdWaveforms waveforms = ccd_waveforms_of(plot->model->timeline, CCD_TICKS_HORIZON);
    const CcdNetwork *network = ccd_device_network_of(waveforms.device, row->index);
    const CcdIndex place = ccd_pin_list_find(&network->pins, row->index);
    CcdCircuit circuit;

    ccd_circuit_init(&circuit, &waveforms, plot->model->setup->parameters, network);
    if (is_too_dense(plot, row->signal, &circuit.clocks))
        return ccd_waveform_draw(plot, row, edges);

    g_auto(CcdResponse) response = ccd_response_of(&circuit, plot->span, FALSE);
    if (response.is_cut_short)
        return ccd_waveform_draw(plot, row, edges);

    g_autoptr(GArray) pin_points = g_array_new(FALSE, FALSE, sizeof(CcdPoint));
    g_autoptr(GArray) gate_points = g_array_new(FALSE, FALSE, sizeof(CcdPoint));
    const Curve pin = {plot, row, circuit.clocks.volts[place], pin_points};
    const Curve gate = {plot, row, pin.levels, gate_points};
    const double tolerance = TOLERANCE_PX / MAX(fabs(pixels_per_volt(&pin, 0)), 1) /
                             (circuit.driver_ohms + network->series_ohms);
    const CcdTicks pixel = ccd_plot_ticks(plot, plot->span.start, 1);
    CcdSample sample;

    for (CcdTicks at = plot->span.start;;) {
        ccd_response_sample(&response, at, &sample);
        add_point(&pin, at, sample.pin_volts[place]);
        add_point(&gate, at, sample.gate_volts[place]);
        if (at == plot->span.end)
            break;
        /* Only a corner is worth a point within the same pixel. */
        at = MAX(ccd_sample_next(&sample, tolerance), MIN(at + pixel, sample.corner));
        at = MIN(at, plot->span.end);
    }
    draw_logical_edges(plot, row, edges);
    if (network->series_ohms > 0)
        draw_curve(&gate, GATE_INK, CCD_STROKE_SOLID);
    draw_curve(&pin, (CcdInk)(CCD_INK_SYNC + row->signal->group), CCD_STROKE_HEAVY);
    return circuit.driver_is_assumed || network->basis == CCD_BASIS_ASSUMED;
}

/* The row under the clocks: the key to the curves, and the drivers' numbers. */

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    double x;
} Flow;

static gboolean has_room(const Flow *flow, double width)
{
    return flow->x + width <= flow->plot->scene->width - CCD_MARGIN_PX;
}

static void add_text(Flow *flow, const char *text, CcdFont font, CcdInk ink, double gap)
{
    const CcdLabel label = {text,           font,    ink,
                            CCD_ALIGN_LEFT, flow->x, ccd_row_middle(flow->row) + 4};
    const double width = ceil(ccd_text_width(font, text));

    if (has_room(flow, width) && ccd_plot_shows(flow->plot, &label))
        ccd_draw_label(flow->plot->scene, &label, NULL);
    flow->x += width + gap;
}

static void add_key(Flow *flow, const char *text, CcdInk ink, CcdStroke stroke)
{
    const double y = ccd_row_middle(flow->row);

    ccd_draw_line(flow->plot->scene, (CcdPoint){flow->x, y}, (CcdPoint){flow->x + KEY_SAMPLE_PX, y},
                  ink, stroke, NULL);
    flow->x += KEY_SAMPLE_PX + ITEM_GAP_PX;
    add_text(flow, text, CCD_FONT_SMALL, CCD_INK_MUTED, GROUP_GAP_PX);
}

static char *explain_driver(const CcdModel *model, const CcdTarget *target)
{
    const CcdIndex index = (CcdIndex)target->index;
    const CcdParameters *parameters = model->setup->parameters;

    return g_strdup_printf(_("%s (%s)\n%s\nDrag sideways to change it, or click to type it."),
                           model->setup->device->parameters[index].label,
                           ccd_basis_label(ccd_parameters_basis(parameters, index)),
                           ccd_parameters_source(parameters, index));
}

static void add_number(Flow *flow, const CcdNetwork *network, CcdNumber number, CcdUnit unit)
{
    const CcdParameters *parameters = flow->plot->model->setup->parameters;
    const CcdIndex index = ccd_number_parameter(number, parameters);
    const CcdBasisMark *mark = ccd_basis_mark(
        index != CCD_NONE ? ccd_parameters_basis(parameters, index) : network->basis);
    g_autofree char *value =
        ccd_format_with_unit(ccd_parameters_number(parameters, number), 4, ccd_unit_label(unit));
    g_autofree char *text = g_strconcat(mark->prefix, value, mark->suffix, NULL);
    const CcdRect chip = {flow->x, flow->row->level_y[1],
                          ceil(ccd_text_width(mark->font, text)) + 2 * CHIP_PADDING_PX,
                          flow->row->size.swing};

    if (index != CCD_NONE && !flow->plot->is_export && has_room(flow, chip.width)) {
        ccd_draw_box(flow->plot->scene, chip, CCD_INK_GRID, 1, 4);
        ccd_draw_region(flow->plot->scene, chip,
                        &(CcdTarget){.kind = CCD_TARGET_PARAMETER,
                                     .chart = flow->plot->chart,
                                     .index = (guint)index,
                                     .explain = explain_driver});
    }
    flow->x += CHIP_PADDING_PX;
    add_text(flow, text, mark->font, mark->ink, CHIP_PADDING_PX + ITEM_GAP_PX / 2.0);
}

/* Whether the chart shows the network, and no earlier one with the same driver. */
static gboolean needs_entry(const CcdPlot *plot, const CcdNetwork *network)
{
    const CcdChartView *shown = &plot->view->charts[plot->chart];
    gboolean is_shown = FALSE;

    for (CcdIndex i = 0; i < shown->row_count; i++) {
        const CcdNetwork *other = ccd_device_network_of(plot->model->setup->device, shown->rows[i]);

        if (other != NULL && other < network &&
            ccd_numbers_equal(other->driver_ohms, network->driver_ohms) &&
            ccd_numbers_equal(other->driver_edge_ns, network->driver_edge_ns))
            return FALSE;
        is_shown |= other == network;
    }
    return is_shown;
}

static gboolean shades_any(const CcdPlot *plot)
{
    const CcdChartView *shown = &plot->view->charts[plot->chart];
    const CcdWaveforms waveforms = ccd_waveforms_of(plot->model->timeline, CCD_TICKS_HORIZON);
    CcdClocks clocks;

    for (CcdIndex i = 0; i < shown->row_count; i++) {
        const CcdNetwork *network = ccd_device_network_of(waveforms.device, shown->rows[i]);

        if (network != NULL &&
            ccd_clocks_connect(&clocks, &waveforms, waveforms.device, &network->pins) &&
            is_too_dense(plot, &waveforms.device->signals[shown->rows[i]], &clocks))
            return TRUE;
    }
    return FALSE;
}

static void draw_drivers(const CcdPlot *plot, const CcdRow *row)
{
    const CcdElectrical *electrical = plot->model->setup->device->electrical;
    Flow flow = {plot, row, plot->rect.x};

    /* It is not laid out in time, so the grid and the folds stop behind it. */
    ccd_draw_box(plot->scene,
                 (CcdRect){plot->rect.x, row->top, plot->rect.width, row->bottom - row->top + 3},
                 CCD_INK_PAPER, 1, 0);
    for (CcdIndex i = 0; i < electrical->network_count; i++) {
        const CcdNetwork *network = &electrical->networks[i];
        if (!needs_entry(plot, network))
            continue;

        g_autofree char *label = ccd_text_clean(network->label);
        add_text(&flow, label, CCD_FONT_SMALL, CCD_INK_TEXT, ITEM_GAP_PX);
        add_number(&flow, network, network->driver_ohms, CCD_UNIT_OHMS);
        add_number(&flow, network, network->driver_edge_ns, CCD_UNIT_NANOSECONDS);
        flow.x += GROUP_GAP_PX;
    }
    if (has_room(&flow, 2 * (KEY_SAMPLE_PX + ITEM_GAP_PX) + GROUP_GAP_PX +
                            ccd_text_width(CCD_FONT_SMALL, _("pin")) +
                            ccd_text_width(CCD_FONT_SMALL, _("gate")))) {
        add_key(&flow, _("pin"), CCD_INK_TEXT, CCD_STROKE_HEAVY);
        add_key(&flow, _("gate"), GATE_INK, CCD_STROKE_SOLID);
    }
    if (shades_any(plot))
        add_text(&flow, _("Zoom in for the volts of shaded clocks."), CCD_FONT_SMALL, CCD_INK_MUTED,
                 0);
}

static void list_drivers(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->view->charts[plan->chart].in_volts &&
        ccd_device_has_circuit(plan->model->setup->device))
        ccd_rows_add(rows, &ccd_driver_row, _("Drivers"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_driver_row = {
    .id = "drivers", .list = list_drivers, .draw = draw_drivers, .is_pinned = TRUE};
