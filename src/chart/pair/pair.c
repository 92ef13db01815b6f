#include "chart/pair/pair.h"

#include "chart/rows/ghost.h"
#include "chart/rows/words.h"
#include "chart/view/times.h"
#include "engine/meaning.h"

#include <math.h>

/* Where shared folds would leave lines narrower than this, tearing the charts gains nothing. */
#define MIN_FOLDED_LINE_PX 9

/* Two setups have twice the landmarks, and more folds than one in this width shred the charts. */
#define ROOM_FOR_A_FOLD_PX 110

/* Of the scene's width. */
#define MAX_NAME_SHARE 0.3
#define NAME_GAP_PX 12

static CcdTimeMap map_between(const CcdModel *model, const CcdModel *other)
{
    return (CcdTimeMap){0, 0, model->figures.ticks_per_second, other->figures.ticks_per_second};
}

static CcdSpan span_to_other(const CcdTimeMap *map, CcdSpan span)
{
    const CcdTicks start = ccd_time_map_to_other(map, span.start);

    return (CcdSpan){start, MAX(ccd_time_map_to_other(map, span.end), start + 1)};
}

void ccd_pair_make_room(CcdView *view, const CcdModel *model, const CcdModel *other)
{
    CcdTicks reach[CCD_CHART_COUNT] = {0};

    if (other != NULL) {
        const CcdTimeMap map = map_between(model, other);
        const CcdView own = ccd_view_default(other);
        const CcdTicks sequence_end =
            other->setup->events->len > 0 ? ccd_timeline_last_cycle(other->timeline).end : 0;

        reach[CCD_CHART_V] =
            ccd_time_map_from_other(&map, MAX(own.charts[CCD_CHART_V].span.end, sequence_end));
        reach[CCD_CHART_H] =
            ccd_time_map_from_other(&map, own.charts[CCD_CHART_H].span.end - own.line.start);
    }
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        ccd_view_set_reach(view, model, chart, reach[chart]);
}

/* The line at the same time; or, for a readout line, the nearest that reads out too. */
static CcdSpan matching_line(const CcdModel *model, CcdSpan line, const CcdModel *other)
{
    const CcdTimeMap map = map_between(model, other);
    const CcdTicks time = ccd_time_map_to_other(&map, ccd_middle_of(line));
    CcdReadout readout;
    CcdReadout earlier;

    if (!ccd_readout_next(model->timeline, line.start, &readout) ||
        readout.first.time >= line.end || !ccd_readout_next(other->timeline, time, &readout))
        return ccd_place_of(other, time).line;
    if (ccd_readout_previous(other->timeline, time, &earlier) && earlier.first.time >= 0 &&
        time - earlier.first.time < readout.first.time - time)
        readout = earlier;
    return ccd_place_of(other, readout.first.time).line;
}

/* Another part keeps its own rows, unless the user chose rows that it has too. */
static void match_rows(CcdView *view, const CcdChartPlan *plan, const CcdModel *other)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    const CcdView usual = ccd_view_default(plan->model);
    const CcdDevice *device = plan->model->setup->device;
    CcdIndex rows[CCD_MAX_ROWS];
    gsize count = 0;

    if (ccd_models_share_part(plan->model, other)) {
        view->charts[plan->chart] = *shown;
        view->signal = plan->view->signal;
        return;
    }
    for (CcdIndex i = 0; i < shown->row_count; i++) {
        rows[count] = ccd_device_find(other->setup->device, CCD_LIST_SIGNALS,
                                      device->signals[shown->rows[i]].name, NULL);
        count += rows[count] != CCD_NONE;
    }
    if (count == (gsize)shown->row_count &&
        !ccd_chart_view_same_rows(shown, &usual.charts[plan->chart]))
        ccd_view_set_rows(view, plan->chart, rows, count);
}

static CcdView view_of_other(const CcdChartPlan *plan, const CcdModel *other, CcdTimeMap *map)
{
    const CcdChartView *shown = &plan->view->charts[plan->chart];
    CcdView view = ccd_view_default(other);

    match_rows(&view, plan, other);
    view.line = matching_line(plan->model, plan->view->line, other);
    *map = map_between(plan->model, other);
    if (plan->chart == CCD_CHART_H) {
        map->origin = plan->view->line.start;
        map->other_origin = view.line.start;
    }
    view.charts[plan->chart].span = span_to_other(map, shown->span);
    view.charts[plan->chart].folded = shown->folded;
    view.charts[plan->chart].in_volts = shown->in_volts;
    view.charts[plan->chart].row_offset_px = shown->row_offset_px;
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
        const CcdMarker *marker = &plan->view->cursors[cursor];

        view.cursors[cursor] =
            (CcdMarker){marker->placed, ccd_time_map_to_other(map, marker->time), CCD_NONE};
    }
    return view;
}

/* Its count is that of the units that start within it, since it may now begin in mid-line. */
static CcdFold narrowed(const CcdModel *model, CcdSpan span, CcdFoldUnit unit)
{
    const CcdRasterPlace start = ccd_place_of(model, span.start - 1);
    const CcdRasterPlace end = ccd_place_of(model, span.end - 1);
    const gint64 counts[] = {
        [CCD_FOLD_FIELDS] = end.point.field - start.point.field,
        [CCD_FOLD_LINES] = end.total_lines - start.total_lines,
        [CCD_FOLD_CLOCKS] = end.total_clocks - start.total_clocks,
    };

    return (CcdFold){.span = span, .unit = unit, .count = counts[unit]};
}

static void add_shared_fold(CcdPair *pair, const CcdTimeMap *map, const CcdFold *first,
                            const CcdFold *second)
{
    const CcdSpan theirs = {ccd_time_map_from_other(map, second->span.start),
                            ccd_time_map_from_other(map, second->span.end)};
    const CcdSpan span = ccd_overlap_of(first->span, theirs);
    const CcdFoldUnit unit = first->unit;

    /* Whole fields of one hidden among the lines of the other would be hard to follow. */
    if (second->unit != unit || ccd_length_of(span) <= 0 || pair->folds[0].count == CCD_MAX_FOLDS)
        return;

    const CcdFold folds[] = {narrowed(pair->plans[0].model, span, unit),
                             narrowed(pair->plans[1].model, span_to_other(map, span), unit)};
    for (int i = 0; i < CCD_PAIR_SIZE && folds[0].count > 1 && folds[1].count > 1; i++)
        pair->folds[i].folds[pair->folds[i].count++] = folds[i];
}

/* Only what both would hide is hidden, so that equal times stay one above the other. */
static void share_folds(CcdPair *pair, const CcdTimeMap *map, double width_px)
{
    const CcdChartPlan *first = &pair->plans[0];
    const CcdChartView *shown = &first->view->charts[first->chart];
    const CcdFolds own = ccd_folds_find(first->model, shown, width_px);
    const CcdFolds theirs =
        ccd_folds_find(pair->plans[1].model, &pair->other_view.charts[first->chart], width_px);
    const CcdFolds *shared = &pair->folds[0];
    CcdTicks shown_ticks = ccd_length_of(shown->span);
    gboolean hides_lines = FALSE;

    for (guint i = 0; i < own.count * theirs.count; i++)
        add_shared_fold(pair, map, &own.folds[i / theirs.count], &theirs.folds[i % theirs.count]);
    for (guint i = 0; i < shared->count; i++) {
        shown_ticks -= ccd_length_of(shared->folds[i].span);
        hides_lines = hides_lines || shared->folds[i].unit == CCD_FOLD_LINES;
    }

    const double lines = (double)shown_ticks / (double)ccd_length_of(first->view->line);
    if (hides_lines && (shared->count * ROOM_FOR_A_FOLD_PX > width_px ||
                        lines * MIN_FOLDED_LINE_PX > width_px - shared->count * CCD_FOLD_GAP_PX))
        pair->folds[0].count = pair->folds[1].count = 0;
}

void ccd_pair_init(CcdPair *pair, const CcdChartPlan *plan, double width)
{
    const CcdModel *other = plan->extras->other;
    CcdTimeMap map;
    const CcdView view = view_of_other(plan, other, &map);

    *pair = (CcdPair){.plans = {*plan, *plan},
                      .other_view = ccd_view_with_wires(&view, other, width),
                      .extras = {*plan->extras}};
    pair->extras[0].reference = ccd_ghost_suits(plan->model, other) ? other : NULL;
    pair->plans[1].model = other;
    pair->plans[1].view = &pair->other_view;

    const double gutter_px =
        MAX(plan->gutter_px, ccd_chart_gutter(other, &pair->other_view, &pair->extras[1], width));
    for (int i = 0; i < CCD_PAIR_SIZE; i++) {
        pair->plans[i].extras = &pair->extras[i];
        pair->plans[i].folds = &pair->folds[i];
        pair->plans[i].name = plan->extras->names[i];
        pair->plans[i].gutter_px = gutter_px;
    }
    share_folds(pair, &map, width - gutter_px - CCD_MARGIN_PX);
}

double ccd_pair_draw_name(CcdScene *scene, const CcdChartPlan *plan, double top)
{
    g_autofree char *name = ccd_text_clean(plan->name);
    const double width =
        ceil(MIN(ccd_text_width(CCD_FONT_HEADING, name), scene->width * MAX_NAME_SHARE));

    ccd_draw_paragraph(scene,
                       (CcdLabel){name, CCD_FONT_HEADING, CCD_INK_ACCENT, CCD_ALIGN_LEFT,
                                  plan->gutter_px, top + CCD_HEADING_BASELINE_PX},
                       width + 1, 1);
    return plan->gutter_px + width + NAME_GAP_PX;
}

void ccd_pair_draw_chart(CcdScene *scene, const CcdChartPlan *plan, CcdRect area)
{
    const CcdModel *model = plan->model;
    const guint first_item = scene->items->len;
    g_autofree char *caption = plan->chart == CCD_CHART_H
                                   ? ccd_caption_of_line(model, plan->view->line.start)
                                   : ccd_meaning_of_mode(model->setup->parameters, model->values);

    ccd_scene_open_group(scene, plan->extras->other != NULL ? "first" : "second", NULL);
    ccd_chart_draw(scene, plan, area);

    const double x = ccd_pair_draw_name(scene, plan, area.y);
    ccd_draw_paragraph(scene,
                       (CcdLabel){caption, CCD_FONT_BODY, CCD_INK_MUTED, CCD_ALIGN_LEFT, x,
                                  area.y + CCD_HEADING_BASELINE_PX},
                       area.width - x - CCD_MARGIN_PX, 1);
    ccd_scene_close_group(scene);
    for (guint i = first_item; i < scene->items->len && !plan->is_export; i++) {
        CcdItem *item = &g_array_index(scene->items, CcdItem, i);

        if (item->target.kind != CCD_TARGET_PLOT)
            item->target = (CcdTarget){0};
    }
}
