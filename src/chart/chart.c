#include "chart/chart.h"

#include "chart/fold.h"
#include "chart/rows/annotations.h"
#include "chart/rows/events.h"
#include "chart/rows/ghost.h"
#include "chart/rows/marks.h"
#include "chart/rows/supplied.h"
#include "chart/rows/waveform.h"
#include "chart/ruler.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NAME_GAP_PX 10
#define MIN_GUTTER_PX 88
#define WIDEST_EXTRA_NAME_PX 140
#define MAX_SPREAD_PX 16
#define PINNED_SHARE 0.4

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
    return signal->level_count == CCD_MAX_LEVELS;
}

typedef enum {
    SLOT_SIGNAL,
    SLOT_EXTRA_ROW,
    SLOT_EVENTS,
    SLOT_EXPOSURE,
    SLOT_LANE,
    SLOT_MEASUREMENT,
} SlotKind;

/* One strip of a plot. */
typedef struct {
    SlotKind kind;
    guint index;  /* In the list that its kind names */
    RowSize size; /* With no `readout_swing` unless it has three levels */
} Slot;

static double slot_height(const Slot *slot)
{
    return slot->size.head + slot->size.swing + slot->size.readout_swing + slot->size.foot;
}

static void add_slot(GArray *slots, SlotKind kind, guint index, RowSize size)
{
    g_array_append_vals(slots, &(Slot){kind, index, size}, 1);
}

static RowSize wave_size(const CcdChartPlan *plan, CcdLevel levels, int height)
{
    RowSize size = *row_size(plan);

    if (height > 1)
        size.foot = MAX(size.foot, row_sizes[plan->chart][1].foot);
    size.swing *= height;
    size.readout_swing *= levels == CCD_MAX_LEVELS ? height : 0;
    return size;
}

static void add_extra_rows(GArray *slots, const CcdChartPlan *plan, CcdIndex under, int height)
{
    for (guint i = 0; i < plan->extras->row_count; i++) {
        RowSize size = wave_size(plan, plan->extras->rows[i].level_count, height);

        size.head = 3;
        size.foot = MAX(size.foot / 2, 5);
        if (plan->extras->rows[i].under == under)
            add_slot(slots, SLOT_EXTRA_ROW, i, size);
    }
}

/* Events often come close together, and then their labels stand one above the other. */
static guint event_tiers(const CcdChartPlan *plan)
{
    return MIN(plan->model->setup->events->len, MIN(plan->roominess + 1, 3));
}

/* Of Slot, from the top. */
static GArray *list_slots(const CcdChartPlan *plan)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    GArray *slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    RowSize bar = row_sizes[CCD_CHART_V][plan->roominess];

    bar.readout_swing = 0;
    for (CcdIndex row = 0; row < shown->row_count; row++) {
        int height = shown->growth[row] + 1;

        add_slot(slots, SLOT_SIGNAL, (guint)row,
                 wave_size(plan, signal_of_row(plan, row)->level_count, height));
        add_extra_rows(slots, plan, shown->rows[row], height);
    }
    add_extra_rows(slots, plan, CCD_NONE, 1);
    if (plan->chart == CCD_CHART_V && plan->model->setup->events->len > 0)
        add_slot(slots, SLOT_EVENTS, 0,
                 (RowSize){2 + CCD_EVENT_TIER_PX * event_tiers(plan), 10, 0, 3});
    if (plan->chart == CCD_CHART_V)
        add_slot(slots, SLOT_EXPOSURE, 0, bar);
    for (guint i = 0; i < plan->extras->lane_count; i++) {
        if (plan->extras->lanes[i].chart == plan->chart)
            add_slot(slots, SLOT_LANE, i, bar);
    }
    for (guint i = 0; i < plan->view->measurement_count; i++) {
        if (plan->view->measurements[i].chart == plan->chart)
            add_slot(slots, SLOT_MEASUREMENT, i, (RowSize){CCD_ARROW_LABEL_PX, 10, 0, 0});
    }
    return slots;
}

static double rows_height(const CcdChartPlan *plan)
{
    g_autoptr(GArray) slots = list_slots(plan);
    double height = 2;

    for (guint i = 0; i < slots->len; i++)
        height += slot_height(&g_array_index(slots, Slot, i));
    return height;
}

double ccd_chart_height(const CcdChartPlan *plan)
{
    return CCD_HEADING_HEIGHT_PX + ccd_ruler_height(plan->chart) + rows_height(plan) +
           plan->footer_px;
}

double ccd_chart_gutter(const CcdModel *model, const CcdView *view, const CcdExtras *extras,
                        double width)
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
    for (guint i = 0; i < extras->row_count + extras->lane_count; i++) {
        g_autofree char *name =
            ccd_text_clean(i < extras->row_count ? extras->rows[i].name
                                                 : extras->lanes[i - extras->row_count].name);

        widest = MAX(widest, MIN(ccd_text_width(CCD_FONT_SIGNAL, name), WIDEST_EXTRA_NAME_PX));
    }
    return ceil(CLAMP(CCD_MARGIN_PX + widest + NAME_GAP_PX, MIN_GUTTER_PX, width / 3));
}

static gboolean shows_volts(const CcdChartPlan *plan)
{
    for (CcdIndex row = 0; row < plan->view->charts[plan->chart].row_count; row++) {
        if (plan->chart == CCD_CHART_H && has_three_levels(signal_of_row(plan, row)))
            return TRUE;
    }
    return FALSE;
}

static void draw_name_in(const CcdPlot *plot, const char *name, CcdFont font, double middle)
{
    CcdLabel label = {
        name, font, CCD_INK_TEXT, CCD_ALIGN_RIGHT, plot->rect.x - NAME_GAP_PX, floor(middle) + 5};

    if (ccd_plot_shows(plot, &label))
        ccd_draw_paragraph(plot->scene, label, label.x - 2, 1);
}

static void draw_name(const CcdPlot *plot, const char *name, double middle)
{
    draw_name_in(plot, name, CCD_FONT_SIGNAL, middle);
}

static void mark_selected_row(const CcdPlot *plot, const CcdRow *row)
{
    CcdRect rect = {4, row->top, plot->rect.x + plot->rect.width - 4, row->bottom - row->top};

    ccd_draw_box(plot->scene, rect, CCD_INK_ACCENT, 0.07, 0);
    rect.width = 3;
    ccd_draw_box(plot->scene, rect, CCD_INK_ACCENT, 1, 0);
}

static void draw_signal(const CcdPlot *plot, const CcdChartPlan *plan, const CcdRow *row)
{
    CcdTarget target = {.kind = CCD_TARGET_SIGNAL, .chart = plot->chart, .signal = row->index};
    const CcdModel *reference = ccd_extras_reference(plan->extras, plan->model);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(CcdTarget));
    double height = row->bottom - row->top;
    CcdAxis axis;

    ccd_scene_open_group(plot->scene, row->signal->name, NULL);
    if (row->index == plan->view->signal)
        mark_selected_row(plot, row);
    ccd_draw_region(plot->scene, (CcdRect){plot->rect.x, row->top, plot->rect.width, height},
                    &target);
    target.kind = CCD_TARGET_SIGNAL_NAME;
    ccd_draw_region(plot->scene, (CcdRect){0, row->top, plot->rect.x, height}, &target);
    draw_name(plot, row->signal->name, (row->level_y[0] + row->level_y[1]) / 2);

    /* The row's full swing, without which a level line could be high or low, or the next row's. */
    ccd_draw_down(plot->scene, plot->rect.x - 4, row->level_y[row->signal->level_count - 1],
                  row->level_y[0], CCD_INK_RULE, CCD_STROKE_SOLID, NULL);

    guint first_item = plot->scene->items->len;

    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axis);

        ccd_waveform_draw(&part, row, plot->chart == CCD_CHART_H ? edges : NULL);
        ccd_annotate_edges(&part, row, edges);
        g_array_set_size(edges, 0);
    }
    if (reference != NULL && reference->timeline != plan->model->timeline)
        ccd_ghost_draw(plot, row, first_item, reference, plan->view->line);
    if (plot->chart == CCD_CHART_V && row->signal->role == CCD_ROLE_SHUTTER)
        ccd_annotate_pulse_counts(plot, row);
    if (plot->chart == CCD_CHART_H && has_three_levels(row->signal))
        ccd_annotate_volts(plot, row);
    ccd_scene_close_group(plot->scene);
}

/* All but a signal. */
static void draw_strip(const CcdPlot *plot, const CcdChartPlan *plan, const Slot *slot,
                       const CcdRow *row)
{
    static const char *const groups[] = {"", "extra", "events", "exposure", "lane", "measurement"};
    gboolean alone = slot->kind == SLOT_EVENTS || slot->kind == SLOT_EXPOSURE;
    g_autofree char *numbered = g_strdup_printf("%s-%u", groups[slot->kind], slot->index + 1);
    double middle = floor((row->level_y[0] + row->level_y[1]) / 2);
    double bar_top = row->level_y[1] - 1;
    double bar_height = slot->size.swing + 3;

    ccd_scene_open_group(plot->scene, alone ? groups[slot->kind] : numbered, NULL);
    switch (slot->kind) {
    case SLOT_EXTRA_ROW:
        draw_name_in(plot, plan->extras->rows[slot->index].name, CCD_FONT_SMALL_ITALIC, middle);
        ccd_extra_row_draw(plot, plan->extras, slot->index, *row);
        break;
    case SLOT_EVENTS:
        draw_name(plot, _("Events"), middle);
        ccd_events_draw(plot, plan->view->event, middle, event_tiers(plan));
        break;
    case SLOT_EXPOSURE:
        draw_name(plot, _("Exposure"), middle);
        ccd_annotate_exposures(plot, plan->view->exposure, bar_top, bar_height);
        break;
    case SLOT_LANE:
        draw_name(plot, plan->extras->lanes[slot->index].name, middle);
        ccd_lane_draw(plot, plan->extras, slot->index, bar_top, bar_height);
        break;
    case SLOT_MEASUREMENT:
        ccd_measurement_draw(plot, plan->view, slot->index, middle);
        break;
    case SLOT_SIGNAL:
        break;
    }
    ccd_scene_close_group(plot->scene);
}

static void draw_slot(const CcdPlot *plot, const CcdChartPlan *plan, const Slot *slot, double top,
                      double spread)
{
    CcdRow row = {.top = top, .bottom = top + slot_height(slot) + spread};

    row.level_y[0] = row.bottom - slot->size.foot - ceil(spread / 2);
    row.level_y[1] = row.level_y[0] - slot->size.swing;
    row.level_y[2] = row.level_y[1] - slot->size.readout_swing;
    if (row.bottom <= plot->rect.y || row.top >= plot->rect.y + plot->rect.height)
        return;
    if (slot->kind != SLOT_SIGNAL) {
        draw_strip(plot, plan, slot, &row);
        return;
    }
    row.index = plan->view->charts[plan->chart].rows[slot->index];
    row.signal = signal_of_row(plan, (CcdIndex)slot->index);
    row.trace = ccd_timeline_trace(plan->model->timeline, row.index);
    draw_signal(plot, plan, &row);
}

/* Takes the events, exposures and lanes out of `slots`, as far as they leave the signals room, and
 * draws them at the plot's foot. Returns their height. */
static double pin_lanes(const CcdPlot *plot, const CcdChartPlan *plan, GArray *slots)
{
    g_autoptr(GArray) pinned = g_array_new(FALSE, FALSE, sizeof(Slot));
    double height = 2;

    for (guint i = 0; i < slots->len;) {
        const Slot slot = g_array_index(slots, Slot, i);
        const gboolean fits = height + slot_height(&slot) <= plot->rect.height * PINNED_SHARE;

        if (slot.kind == SLOT_EXPOSURE ||
            (fits && (slot.kind == SLOT_EVENTS || slot.kind == SLOT_LANE))) {
            g_array_append_val(pinned, slot);
            g_array_remove_index(slots, i);
            height += slot_height(&slot);
        } else {
            i++;
        }
    }
    if (pinned->len == 0)
        return 0;

    double top = plot->rect.y + plot->rect.height - height;

    ccd_draw_across(plot->scene, CCD_MARGIN_PX, plot->rect.x + plot->rect.width - 1, top,
                    CCD_INK_RULE);
    for (guint i = 0; i < pinned->len; i++) {
        draw_slot(plot, plan, &g_array_index(pinned, Slot, i), top + 1, 0);
        top += slot_height(&g_array_index(pinned, Slot, i));
    }
    return height;
}

static void draw_rows(CcdPlot plot, const CcdChartPlan *plan, const CcdChartFrame *frame)
{
    g_autoptr(GArray) slots = list_slots(plan);
    double spread = floor((plot.rect.height - rows_height(plan)) / MAX(slots->len, 1));
    double offset = plan->view->charts[plan->chart].row_offset_px;
    double top = plot.rect.y - round(CLAMP(offset, 0, frame->row_overflow_px));
    gboolean scrolls = frame->row_overflow_px > 0;

    spread = CLAMP(spread, 0, MAX_SPREAD_PX);
    if (scrolls)
        plot.rect.height -= pin_lanes(&plot, plan, slots);

    CcdRect window = {frame->area.x, plot.rect.y, frame->area.width, plot.rect.height};

    ccd_scene_open_group(plot.scene, "signal", scrolls ? &window : NULL);
    for (guint i = 0; i < slots->len; i++) {
        const Slot *slot = &g_array_index(slots, Slot, i);

        draw_slot(&plot, plan, slot, top, spread);
        top += slot_height(slot) + spread;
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
    CcdPlot plot = {scene, plan->model, plan->chart,         &frame->axis, shown->span,
                    rect,  0,           plan->view->cursors, FALSE};
    CcdFolds folds = ccd_folds_find(plan->model, shown, rect.width);
    gboolean vertical = plan->chart == CCD_CHART_V;
    double ruler = ccd_ruler_height(plan->chart);

    frame->area = area;
    frame->plot = rect;
    frame->extent = ccd_view_extent(plan->view, plan->model, plan->chart);
    frame->row_overflow_px = MAX(rows_height(plan) - rect.height, 0);
    ccd_folds_to_axis(&folds, shown->span, rect.x, rect.x + rect.width, &frame->axis);

    ccd_scene_open_group(scene, vertical ? "v" : "h", NULL);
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
    ccd_marks_draw_folds(&plot, &folds, since);
    ccd_ruler_draw(&plot, since);
    if (vertical && plan->marks_line)
        mark_line(&plot, plan->view->line);
    ccd_marks_draw_lines(&plot, plan->view);
    draw_rows(plot, plan, frame);
    ccd_scene_close_group(scene);
}
