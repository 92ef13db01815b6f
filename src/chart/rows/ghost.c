#include "chart/rows/ghost.h"

#include "chart/draw/waveform.h"
#include "chart/view/times.h"

#include <math.h>

/* Two bands look alike whatever they hold, so their edges are compared in stretches this wide. */
#define STRETCH_PX 32

/* What a pixel column of a row holds. */
#define HOLD(level) (1U << (level))
#define UPRIGHT(lower_level) (8U << (lower_level))
#define BAND 32U
#define DIFFERS 64U

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    gsize width;
} Strip;

static void fill(const Strip *strip, guint8 *columns, double left, double right, guint bits)
{
    double x = strip->plot->rect.x;

    for (gsize i = (gsize)MAX(left - x, 0); i < strip->width && (double)i <= right - x; i++)
        columns[i] |= (guint8)bits;
}

static void note_item(const Strip *strip, guint8 *columns, const CcdItem *item)
{
    const double *y = strip->row->level_y;
    CcdRect rect = item->rect;
    double left = ceil(rect.x) - 1;

    if (item->kind == CCD_ITEM_BOX)
        fill(strip, columns, rect.x, rect.x + rect.width - 1, BAND);
    for (CcdLevel level = 0; item->kind == CCD_ITEM_LINE && level < strip->row->signal->level_count;
         level++) {
        double middle = round(left + rect.width / 2);

        if (rect.height == 0 && floor(rect.y) == y[level])
            fill(strip, columns, left, left + rect.width, HOLD(level));
        else if (level > 0 && rect.y < y[level - 1] - 1 && rect.y + rect.height > y[level] + 2)
            fill(strip, columns, middle, middle, UPRIGHT(level - 1));
    }
}

static guint8 *columns_of(const Strip *strip, const CcdScene *scene, guint first_item)
{
    guint8 *columns = g_malloc0(strip->width + 1);

    for (guint i = first_item; i < scene->items->len; i++)
        note_item(strip, columns, &g_array_index(scene->items, CcdItem, i));
    return columns;
}

static CcdTimeMap map_to(const CcdPlot *plot, const CcdModel *reference, CcdSpan line)
{
    const CcdModel *model = plot->model;
    CcdTimeMap map = {0, 0, model->figures.ticks_per_second, reference->figures.ticks_per_second};
    CcdRasterPlace place = ccd_place_of(model, line.start);

    if (ccd_length_of(ccd_overlap_of(line, plot->span)) <= 0 ||
        ccd_length_of(plot->span) > ccd_length_of(place.field) / 4)
        return map;

    CcdRasterPoint point = {.field = place.point.field};
    const CcdFieldShape *shape = ccd_place_of(reference, ccd_time_of(reference, point)).shape;
    CcdReadout readout;

    point.line = MIN(place.point.line, ccd_field_shape_lines(shape) - 1);
    if (place.point.line == place.shape->readout_line &&
        ccd_readout_next(model->timeline, line.start, &readout) && readout.first.time < line.end)
        point.line = shape->readout_line;
    map.origin = line.start;
    map.other_origin = ccd_time_of(reference, point);
    return map;
}

static gboolean activity_differs(const CcdRow *row, const CcdRow *former, const CcdTimeMap *map,
                                 CcdSpan span)
{
    CcdSpan other = {ccd_time_map_to_other(map, span.start), ccd_time_map_to_other(map, span.end)};

    if (ccd_length_of(span) <= 0 || ccd_length_of(other) <= 0)
        return FALSE;

    CcdActivity now = ccd_trace_activity(row->trace, span);
    CcdActivity was = ccd_trace_activity(former->trace, other);

    return now.edges != was.edges || now.levels != was.levels || now.first_hold != was.first_hold ||
           now.last_hold != was.last_hold || now.longest_hold != was.longest_hold;
}

/* Within bands and folds, where the two pictures cannot show a difference. */
static void find_hidden_differences(const Strip *strip, const CcdRow *former, const CcdTimeMap *map,
                                    guint8 *now, const guint8 *was)
{
    const CcdAxis *axis = strip->plot->axis;
    double x = strip->plot->rect.x;

    for (gsize start = 0, end = 0; start < strip->width; start = MAX(end, start + 1)) {
        for (end = start; end - start < STRETCH_PX && (now[end] & was[end] & BAND) != 0;)
            end++;
        if (end > start && activity_differs(strip->row, former, map,
                                            (CcdSpan){ccd_axis_time(axis, x + (double)start),
                                                      ccd_axis_time(axis, x + (double)end)}))
            fill(strip, now, x + (double)start, x + (double)end - 1, DIFFERS);
    }
    for (guint i = 1; i < axis->piece_count; i += 2) {
        if (activity_differs(strip->row, former, map, axis->pieces[i].span))
            fill(strip, now, axis->pieces[i].left, axis->pieces[i].right - 1, DIFFERS);
    }
}

/* Finds the next run of columns that have `bit`, going on from `*end`. */
static gboolean next_run(const Strip *strip, const guint8 *columns, guint bit, gsize *start,
                         gsize *end)
{
    for (*start = *end; *start < strip->width && (columns[*start] & bit) == 0;)
        ++*start;
    for (*end = *start; (columns[*end] & bit) != 0;)
        ++*end;
    return *end > *start;
}

void ccd_ghost_underline(const CcdPlot *plot, const CcdRow *row, double left, double right,
                         CcdInk ink)
{
    double padding = right - left < 4 ? 2 : 0;

    ccd_draw_box(plot->scene,
                 (CcdRect){left - padding, row->level_y[0] + 1, right - left + 1 + 2 * padding, 2},
                 ink, 0.6, 0);
}

static void draw_columns(const Strip *strip, const guint8 *ghost)
{
    const CcdPlot *plot = strip->plot;
    const double *y = strip->row->level_y;
    double x = plot->rect.x;
    gsize start = 0;

    for (gsize end = 0; next_run(strip, ghost, DIFFERS, &start, &end);)
        ccd_ghost_underline(plot, strip->row, x + (double)start, x + (double)end - 1,
                            CCD_INK_SELECTION);
    for (gsize end = 0; next_run(strip, ghost, BAND, &start, &end);)
        ccd_draw_box(plot->scene,
                     (CcdRect){x + (double)start, y[1], (double)(end - start), y[0] - y[1]},
                     CCD_INK_MUTED, 0.08, 0);
    for (CcdLevel level = 0; level < strip->row->signal->level_count; level++) {
        for (gsize end = 0; next_run(strip, ghost, HOLD(level), &start, &end);)
            ccd_draw_line(plot->scene, (CcdPoint){x + (double)start, y[level]},
                          (CcdPoint){x + (double)end, y[level]}, CCD_INK_TEXT, CCD_STROKE_DOTTED,
                          NULL);
        for (gsize end = 0; level > 0 && next_run(strip, ghost, UPRIGHT(level - 1), &start, &end);)
            ccd_draw_line(plot->scene, (CcdPoint){x + (double)start, y[level]},
                          (CcdPoint){x + (double)start, y[level - 1]}, CCD_INK_TEXT,
                          CCD_STROKE_DOTTED, NULL);
    }
}

void ccd_ghost_draw(const CcdPlot *plot, const CcdRow *row, guint first_item,
                    const CcdModel *reference, CcdSpan line)
{
    Strip strip = {plot, row, (gsize)plot->rect.width};
    CcdTimeMap map = map_to(plot, reference, line);
    g_autoptr(CcdScene) sketch = ccd_scene_new(plot->scene->width, plot->scene->height);
    CcdRow former = *row;
    CcdAxis axes[2];

    former.trace = ccd_timeline_trace(reference->timeline, row->index);
    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axes[0]);
        CcdPlot other = ccd_plot_mapped(&part, &map, reference, &axes[1]);

        other.scene = sketch;
        other.is_sketch = TRUE;
        ccd_waveform_draw(&other, &former, NULL);
    }

    g_autofree guint8 *now = columns_of(&strip, plot->scene, first_item);
    g_autofree guint8 *ghost = columns_of(&strip, sketch, 0);

    find_hidden_differences(&strip, &former, &map, now, ghost);
    for (gsize i = 0; i < strip.width; i++)
        ghost[i] = (guint8)((ghost[i] & ~now[i]) | (ghost[i] != now[i] ? DIFFERS : 0));
    ccd_scene_open_group(plot->scene, "ghost", NULL);
    draw_columns(&strip, ghost);
    ccd_scene_close_group(plot->scene);
}
