#include "chart/chart.h"

#include "chart/draw/marks.h"
#include "chart/row.h"
#include "chart/ruler.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MIN_GUTTER_PX 92
#define MAX_NAME_PX 140
#define ASSUMED_MARK_PX 4 /* Beyond what the margin gives it */
#define MAX_SPREAD_PX 16

/* Pinned rows take no more of a plot's height than this, but for the first. */
#define MAX_PINNED_SHARE 0.4

/* Any width will do for learning whether a row draws anything. */
#define TRIAL_PX 1000

static CcdPlot plot_of(CcdScene *scene, const CcdChartPlan *plan, const CcdAxis *axis, CcdRect rect)
{
    return (CcdPlot){scene,
                     plan->model,
                     plan->chart,
                     axis,
                     plan->view->charts[plan->chart].span,
                     rect,
                     plan->view,
                     plan->extras,
                     .is_export = plan->is_export};
}

static gboolean draws_nothing(const CcdChartPlan *plan, const CcdFolds *folds, const CcdRow *row)
{
    g_autoptr(CcdScene) trial = ccd_scene_new(TRIAL_PX, TRIAL_PX);
    CcdAxis axis;
    CcdPlot plot = plot_of(trial, plan, &axis, (CcdRect){0, 0, TRIAL_PX, TRIAL_PX});

    plot.is_export = TRUE; /* So that it does not say that it has nothing */
    ccd_folds_to_axis(folds, plot.span, 0, TRIAL_PX, &axis);
    row->kind->draw(&plot, row);
    return trial->items->len == 0;
}

static void drop_empty_rows(const CcdChartPlan *plan, GArray *rows)
{
    const CcdFolds folds = ccd_folds_find(plan->model, &plan->view->charts[plan->chart], TRIAL_PX);

    for (guint i = rows->len; i-- > 0;) {
        const CcdRow *row = &g_array_index(rows, CcdRow, i);

        if (row->signal == NULL && draws_nothing(plan, &folds, row))
            g_array_remove_index(rows, i);
    }
}

static GArray *list_rows(const CcdChartPlan *plan)
{
    GArray *rows = ccd_rows_list(plan);

    if (plan->is_export)
        drop_empty_rows(plan, rows);
    return rows;
}

static double height_of(const GArray *rows)
{
    double height = 2;

    for (guint i = 0; i < rows->len; i++)
        height += ccd_row_height(&g_array_index(rows, CcdRow, i));
    return height;
}

double ccd_chart_height(const CcdChartPlan *plan)
{
    g_autoptr(GArray) rows = list_rows(plan);

    return CCD_HEADING_HEIGHT_PX + ccd_ruler_height(plan->chart) + height_of(rows) +
           plan->footer_px;
}

double ccd_chart_gutter(const CcdModel *model, const CcdView *view, const CcdExtras *extras,
                        double width)
{
    double widest = MAX(ccd_text_width(CCD_FONT_HEADING, _("V rate")),
                        ccd_text_width(CCD_FONT_HEADING, _("H rate")));

    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        g_autoptr(GArray) rows = ccd_rows_list(
            &(CcdChartPlan){.model = model, .view = view, .extras = extras, .chart = chart});

        for (guint i = 0; i < rows->len; i++) {
            const char *name = g_array_index(rows, CcdRow, i).name;

            if (name != NULL)
                widest = MAX(widest, MIN(ccd_text_width(CCD_FONT_SIGNAL, name), MAX_NAME_PX));
        }
    }
    return ceil(CLAMP(CCD_MARGIN_PX + ASSUMED_MARK_PX + widest + CCD_NAME_GAP_PX, MIN_GUTTER_PX,
                      width / 3));
}

static gboolean shows_volts(const CcdChartPlan *plan)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];

    /* Two setups' plots are equally wide, even if only one has volts to show. */
    for (CcdIndex row = 0; plan->chart == CCD_CHART_H && row < shown->row_count; row++) {
        if (plan->name != NULL || shown->in_volts ||
            plan->model->setup->device->signals[shown->rows[row]].level_count == CCD_MAX_LEVELS)
            return TRUE;
    }
    return FALSE;
}

/* Draws the pinned rows at the plot's foot, and takes them out of `rows`. Returns their height. */
static double pin_rows(const CcdPlot *plot, GArray *rows)
{
    g_autoptr(GArray) pinned = g_array_new(FALSE, FALSE, sizeof(guint));
    double height = 2;

    for (guint i = 0; i < rows->len; i++) {
        const CcdRow *row = &g_array_index(rows, CcdRow, i);

        if (row->kind->is_pinned &&
            (pinned->len == 0 ||
             height + ccd_row_height(row) <= plot->rect.height * MAX_PINNED_SHARE)) {
            g_array_append_val(pinned, i);
            height += ccd_row_height(row);
        }
    }
    if (pinned->len == 0)
        return 0;

    double top = plot->rect.y + plot->rect.height - height;

    ccd_draw_across(plot->scene, CCD_MARGIN_PX, ccd_rect_right(plot->rect) - 1, top, CCD_INK_RULE);
    for (guint i = 0; i < pinned->len; i++) {
        const guint place = g_array_index(pinned, guint, i) - i;
        const CcdRow *row = &g_array_index(rows, CcdRow, place);

        ccd_row_draw(plot, *row, top + 1, 0);
        top += ccd_row_height(row);
        g_array_remove_index(rows, place);
    }
    return height;
}

static void draw_rows(CcdPlot plot, GArray *rows, CcdChartFrame *frame)
{
    double spread = floor((plot.rect.height - height_of(rows)) / MAX(rows->len, 1));
    double offset = plot.view->charts[plot.chart].row_offset_px;
    double top = plot.rect.y - round(CLAMP(offset, 0, frame->row_overflow_px));
    gboolean scrolls = frame->row_overflow_px > 0;

    spread = CLAMP(spread, 0, MAX_SPREAD_PX);
    frame->pinned_px = scrolls ? pin_rows(&plot, rows) : 0;
    plot.rect.height -= frame->pinned_px;

    CcdRect window = {frame->area.x, plot.rect.y, frame->area.width, plot.rect.height};

    ccd_scene_open_group(plot.scene, "signal", scrolls ? &window : NULL);
    for (guint i = 0; i < rows->len; i++) {
        const CcdRow *row = &g_array_index(rows, CcdRow, i);

        ccd_row_draw(&plot, *row, top, spread);
        top += ccd_row_height(row) + spread;
    }
    ccd_scene_close_group(plot.scene);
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
    ccd_draw_box(plot->scene, rect, CCD_INK_SELECTION, width > 16 ? 0.11 : 0.24, 0);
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

static CcdFolds find_folds(const CcdChartPlan *plan, double width_px)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    const CcdModel *before = plan->extras->before_drag;

    if (plan->folds != NULL)
        return *plan->folds;
    if (plan->chart == CCD_CHART_V && before != NULL &&
        before->first_frame_ticks == plan->model->first_frame_ticks) {
        const CcdFolds former = ccd_folds_find(before, shown, width_px);
        CcdFolds held;

        if (ccd_folds_hold(plan->model, shown, &former, &held))
            return held;
    }
    return ccd_folds_find(plan->model, shown, width_px);
}

/* In the window, the roomiest that fit once each has only the room that its numbers need. */
static GArray *fit_rows(CcdChartPlan plan, double height)
{
    plan.is_fitted = TRUE;
    for (plan.roominess = plan.is_export ? plan.roominess : CCD_ROOMIEST;; plan.roominess--) {
        g_autoptr(GArray) rows = list_rows(&plan);

        if (plan.roominess == 0 && plan.chart == CCD_CHART_H && height_of(rows) > height)
            drop_empty_rows(&plan, rows);
        if (plan.roominess == 0 || height_of(rows) <= height)
            return g_steal_pointer(&rows);
    }
}

void ccd_chart_draw(CcdScene *scene, const CcdChartPlan *plan, CcdRect area)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    CcdChartFrame *frame = &scene->charts[plan->chart];
    CcdRect rect = plot_rect(plan, area);
    CcdPlot plot = plot_of(scene, plan, &frame->axis, rect);
    g_autoptr(GArray) rows = fit_rows(*plan, rect.height);
    CcdFolds folds = find_folds(plan, rect.width);
    gboolean vertical = plan->chart == CCD_CHART_V;
    double ruler = ccd_ruler_height(plan->chart);

    frame->area = area;
    frame->plot = rect;
    frame->shares_folds = plan->folds != NULL;
    frame->extent = ccd_view_extent(plan->view, plan->model, plan->chart);
    frame->row_overflow_px = MAX(height_of(rows) - rect.height, 0);
    ccd_folds_to_axis(&folds, shown->span, rect.x, rect.x + rect.width, &frame->axis);

    ccd_scene_open_group(scene, vertical ? "v" : "h", NULL);
    if (area.y > 0)
        ccd_draw_across(scene, area.x, area.x + area.width - 1, area.y, CCD_INK_RULE);
    ccd_draw_label(scene,
                   &(CcdLabel){vertical ? _("V rate") : _("H rate"), CCD_FONT_HEADING, CCD_INK_TEXT,
                               CCD_ALIGN_LEFT, area.x + CCD_MARGIN_PX,
                               area.y + CCD_HEADING_BASELINE_PX},
                   NULL);
    ccd_draw_region(scene, (CcdRect){rect.x, rect.y - ruler, rect.width, rect.height + ruler},
                    &(CcdTarget){.kind = CCD_TARGET_PLOT, .chart = plan->chart});

    /* The ruler's numbers give way to flags and counts. */
    guint since = scene->items->len;

    ccd_marks_draw_flags(&plot, plan->view, since);
    ccd_ruler_name_fields(&plot, since);
    ccd_marks_draw_folds(&plot, &folds, since);
    ccd_ruler_draw(&plot, since);
    if (vertical && !plan->is_export)
        mark_line(&plot, plan->view->line);
    ccd_marks_draw_lines(&plot, plan->view);
    draw_rows(plot, rows, frame);
    ccd_scene_close_group(scene);
}
