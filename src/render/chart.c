#include "render/chart.h"

#include "render/annotations.h"
#include "render/ruler.h"
#include "render/waveform.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NAME_GAP_PX 10
#define LEAST_GUTTER_PX 88
#define MOST_SPREAD_PX 16

/* From the top of a row to its highest level, between levels, and from its lowest to its bottom. */
typedef struct {
    double head;
    double swing;
    double readout_swing;
    double foot;
} RowSize;

/* H-rate rows leave room for a tier of clock counts above and, but for the tightest, below. */
static const RowSize row_sizes[CCD_CHART_COUNT][CCD_ROOMIEST + 1] = {
    [CCD_CHART_V] = {{2, 10, 6, 3}, {3, 11, 8, 3}, {4, 12, 9, 4}, {5, 13, 11, 5}, {6, 16, 14, 6}},
    [CCD_CHART_H] =
        {{11, 10, 10, 4}, {11, 10, 10, 12}, {13, 12, 12, 13}, {14, 15, 15, 14}, {16, 18, 18, 16}},
};

static const RowSize *row_size(const CcdChartPlan *plan)
{
    return &row_sizes[plan->chart][plan->roominess];
}

static const CcdSignal *signal_of_row(const CcdChartPlan *plan, CcdIndex row)
{
    return &plan->model->setup->device->signals[plan->view->charts[plan->chart].rows[row]];
}

static gboolean has_three_levels(const CcdSignal *signal)
{
    return signal->level_count == CCD_MOST_LEVELS;
}

static double row_height(const RowSize *size, gboolean three_levels)
{
    return size->head + size->swing + (three_levels ? size->readout_swing : 0) + size->foot;
}

static double rows_height(const CcdChartPlan *plan)
{
    double height = plan->chart == CCD_CHART_V ? row_height(row_size(plan), FALSE) + 2 : 2;

    for (CcdIndex row = 0; row < plan->view->charts[plan->chart].row_count; row++)
        height += row_height(row_size(plan), has_three_levels(signal_of_row(plan, row)));
    return height;
}

double ccd_chart_height(const CcdChartPlan *plan)
{
    return CCD_HEADING_HEIGHT_PX + ccd_ruler_height(plan->chart) + rows_height(plan) +
           plan->footer_px;
}

double ccd_chart_gutter(const CcdModel *model, const CcdView *view, double width)
{
    double widest = MAX(ccd_text_width(CCD_FONT_SIGNAL, _("Exposure")),
                        MAX(ccd_text_width(CCD_FONT_HEADING, _("V rate")),
                            ccd_text_width(CCD_FONT_HEADING, _("H rate"))));

    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        for (CcdIndex row = 0; row < view->charts[chart].row_count; row++) {
            const char *name = model->setup->device->signals[view->charts[chart].rows[row]].name;

            widest = MAX(widest, ccd_text_width(CCD_FONT_SIGNAL, name));
        }
    }
    return ceil(CLAMP(CCD_MARGIN_PX + widest + NAME_GAP_PX, LEAST_GUTTER_PX, width / 3));
}

static gboolean shows_volts(const CcdChartPlan *plan)
{
    for (CcdIndex row = 0; row < plan->view->charts[plan->chart].row_count; row++) {
        if (plan->chart == CCD_CHART_H && has_three_levels(signal_of_row(plan, row)))
            return TRUE;
    }
    return FALSE;
}

static void draw_name(const CcdPlot *plot, const char *name, double middle)
{
    CcdLabel label = {name,
                      CCD_FONT_SIGNAL,
                      CCD_INK_TEXT,
                      CCD_ALIGN_RIGHT,
                      plot->rect.x - NAME_GAP_PX,
                      floor(middle) + 5};

    if (ccd_plot_shows(plot, &label))
        ccd_draw_paragraph(plot->scene, label, label.x - 2, 1);
}

static void draw_row(const CcdPlot *plot, const CcdRow *row)
{
    CcdTarget target = {.kind = CCD_TARGET_SIGNAL, .chart = plot->chart, .signal = row->index};
    double height = row->bottom - row->top;

    ccd_scene_open_group(plot->scene, row->signal->name, NULL);
    ccd_draw_region(plot->scene, (CcdRect){plot->rect.x, row->top, plot->rect.width, height},
                    &target);
    target.kind = CCD_TARGET_SIGNAL_NAME;
    ccd_draw_region(plot->scene, (CcdRect){0, row->top, plot->rect.x, height}, &target);
    draw_name(plot, row->signal->name, (row->level_y[0] + row->level_y[1]) / 2);

    /* The row's full swing, without which a level line could be high or low, or the next row's. */
    ccd_draw_down(plot->scene, plot->rect.x - 4, row->level_y[row->signal->level_count - 1],
                  row->level_y[0], CCD_INK_RULE, CCD_STROKE_SOLID, NULL);

    if (plot->chart == CCD_CHART_V) {
        ccd_waveform_draw(plot, row, NULL);
        if (row->signal->role == CCD_ROLE_SHUTTER)
            ccd_annotate_pulse_counts(plot, row);
    } else {
        g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(CcdTarget));

        ccd_waveform_draw(plot, row, edges);
        ccd_annotate_edges(plot, row, edges);
        if (has_three_levels(row->signal))
            ccd_annotate_volts(plot, row);
    }
    ccd_scene_close_group(plot->scene);
}

static void draw_exposure_row(const CcdPlot *plot, const RowSize *size, double top)
{
    ccd_scene_open_group(plot->scene, "exposure", NULL);
    draw_name(plot, _("Exposure"), top + size->head + size->swing / 2);
    ccd_annotate_exposures(plot, top + size->head - 1, size->swing + 3);
    ccd_scene_close_group(plot->scene);
}

static void draw_rows(const CcdPlot *plot, const CcdChartPlan *plan, double top)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    double bottom = plot->rect.y + plot->rect.height;
    double spread = floor((plot->rect.height - rows_height(plan)) / (shown->row_count + 1));
    RowSize size = *row_size(plan);

    spread = CLAMP(spread, 0, MOST_SPREAD_PX);
    size.head += floor(spread / 2);
    size.foot += ceil(spread / 2);

    for (CcdIndex i = 0; i < shown->row_count && top < bottom; i++) {
        CcdRow row = {.index = shown->rows[i], .signal = signal_of_row(plan, i), .top = top};

        row.bottom = top + row_height(&size, has_three_levels(row.signal));
        row.level_y[0] = row.bottom - size.foot;
        row.level_y[1] = row.level_y[0] - size.swing;
        row.level_y[2] = row.level_y[1] - size.readout_swing;
        if (row.bottom > plot->rect.y) {
            row.trace = ccd_timeline_trace(plan->model->timeline, row.index);
            draw_row(plot, &row);
        }
        top = row.bottom;
    }
    if (plan->chart == CCD_CHART_V && top < bottom)
        draw_exposure_row(plot, &size, top);
}

/* Behind the rows, so that it hides no pulse. */
static void mark_line(const CcdPlot *plot, CcdSpan line)
{
    if (line.end <= plot->span.start || line.start >= plot->span.end)
        return;

    double left = ccd_plot_column(plot, line.start);
    double width = ccd_plot_column(plot, line.end) - left + 1;
    double padding = width < 5 ? 2 : 0;
    CcdRect rect = {left - padding, plot->rect.y - 3, width + 2 * padding, plot->rect.height + 3};

    ccd_scene_open_group(plot->scene, "selected-line", NULL);
    ccd_draw_box(plot->scene, rect, CCD_INK_SELECTION, width > 40 ? 0.08 : 0.24, 0);
    rect.height = 2;
    ccd_draw_box(plot->scene, rect, CCD_INK_SELECTION, 1, 0);
    ccd_scene_close_group(plot->scene);
}

static CcdRect plot_rect(const CcdChartPlan *plan, CcdRect area)
{
    double above = CCD_HEADING_HEIGHT_PX + ccd_ruler_height(plan->chart);
    double beside = plan->gutter_px + CCD_MARGIN_PX + (shows_volts(plan) ? CCD_VOLTS_WIDTH_PX : 0);

    return (CcdRect){area.x + plan->gutter_px, area.y + above, area.width - beside,
                     area.height - above - plan->footer_px};
}

void ccd_chart_draw(CcdScene *scene, const CcdChartPlan *plan, CcdRect area)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    CcdChartFrame *frame = &scene->charts[plan->chart];
    CcdRect rect = plot_rect(plan, area);
    CcdPlot plot = {scene, plan->model, plan->chart, &frame->axis, shown->span, rect};
    gboolean vertical = plan->chart == CCD_CHART_V;
    double ruler = ccd_ruler_height(plan->chart);

    frame->area = area;
    frame->plot = rect;
    frame->extent = ccd_view_extent(plan->view, plan->model, plan->chart);
    frame->row_overflow_px = MAX(rows_height(plan) - rect.height, 0);
    ccd_axis_init(&frame->axis, shown->span, rect.x, rect.x + rect.width);

    ccd_scene_open_group(scene, vertical ? "v" : "h", NULL);
    ccd_draw_across(scene, area.x, area.x + area.width - 1, area.y, CCD_INK_RULE);
    ccd_draw_label(scene,
                   &(CcdLabel){vertical ? _("V rate") : _("H rate"), CCD_FONT_HEADING, CCD_INK_TEXT,
                               CCD_ALIGN_LEFT, area.x + CCD_MARGIN_PX,
                               area.y + CCD_HEADING_BASELINE_PX},
                   NULL);
    ccd_draw_region(scene, (CcdRect){rect.x, rect.y - ruler, rect.width, rect.height + ruler},
                    &(CcdTarget){.kind = CCD_TARGET_PLOT, .chart = plan->chart});
    ccd_ruler_draw(&plot);
    if (vertical && plan->marks_line)
        mark_line(&plot, plan->view->line);

    CcdRect window = {area.x, rect.y, area.width, rect.height};

    ccd_scene_open_group(scene, "signal", frame->row_overflow_px > 0 ? &window : NULL);
    draw_rows(&plot, plan, rect.y - round(CLAMP(shown->row_offset_px, 0, frame->row_overflow_px)));
    ccd_scene_close_group(scene);
    ccd_scene_close_group(scene);
}
