#include "chart/curve_plot.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "base/quantity.h"
#include "scene/draw.h"

#define LEFT_PX 56
#define RIGHT_PX 16
#define MARKS_TOP_PX 210
#define MARK_ROW_PX 16
#define MARK_SIZE_PX 7
#define RULER_BASELINE_PX 256
#define SNAP_PX 2
#define STRAIGHT_PX 0.25

typedef struct {
    double low;
    double high;
    gboolean logarithmic;
} Scale;

/* One of the two stacked graphs. */
typedef struct {
    gboolean is_rate;
    double top;
    double bottom;
    Scale scale;
} Graph;

gboolean ccd_curve_point_is_steady(const CcdCurvePoint *point, CcdMains mains)
{
    return mains == CCD_MAINS_50_HZ ? point->steady_at_50_hz : point->steady_at_60_hz;
}

static const CcdCurvePoint *nth_point(const CcdCurvePlot *plot, guint index)
{
    return &g_array_index(plot->curve->points, CcdCurvePoint, index);
}

static double share_of(const Scale *scale, double value)
{
    if (scale->logarithmic)
        return log(MAX(value, scale->low) / scale->low) / log(scale->high / scale->low);
    return (value - scale->low) / (scale->high - scale->low);
}

/* A count of fields spans decades, and its first few values are the ones most wanted. */
static gboolean is_logarithmic(const CcdCurvePlot *plot)
{
    return plot->curve->is_slow && plot->curve->points->len > 32;
}

static double x_of(const CcdCurvePlot *plot, gint32 value)
{
    const Scale scale = {1, plot->curve->points->len, is_logarithmic(plot)};

    return LEFT_PX + (plot->width - LEFT_PX - RIGHT_PX) *
                         share_of(&scale, value - plot->curve->range.fine.minimum + 1);
}

static double figure_of(const Graph *graph, const CcdCurvePoint *point)
{
    return graph->is_rate ? point->frame_rate_hz : point->exposure_s;
}

static double y_of(const Graph *graph, double figure)
{
    return graph->bottom - (graph->bottom - graph->top) * share_of(&graph->scale, figure);
}

static CcdPoint place_of(const CcdCurvePlot *plot, const Graph *graph, const CcdCurvePoint *point)
{
    return (CcdPoint){x_of(plot, point->value), y_of(graph, figure_of(graph, point))};
}

/* The least of 1, 2 and 5 times a power of ten that is no smaller. */
static double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    const double leading = least / decade;

    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static Graph graph_of(const CcdCurvePlot *plot, gboolean is_rate)
{
    Graph graph = {is_rate, is_rate ? 156 : 22, is_rate ? 202 : 128, {.low = G_MAXDOUBLE}};
    Scale *scale = &graph.scale;

    for (guint i = 0; i < plot->curve->points->len; i++) {
        const double figure = figure_of(&graph, nth_point(plot, i));
        scale->low = MIN(scale->low, figure);
        scale->high = MAX(scale->high, figure);
    }
    scale->logarithmic = is_logarithmic(plot) && scale->low > 0 && scale->high > 10 * scale->low;
    scale->low = scale->logarithmic ? scale->low / 1.3 : 0;
    scale->high = scale->high > 0 ? scale->high * (scale->logarithmic ? 1.3 : 1.08) : 1;
    return graph;
}

static char *figure_text(const Graph *graph, double figure)
{
    if (graph->is_rate || figure == 0)
        return ccd_format_number(figure, 3);
    return ccd_format_duration(figure, 3);
}

static void draw_grid(CcdScene *scene, const CcdCurvePlot *plot, const Graph *graph)
{
    const Scale *scale = &graph->scale;
    const double step = round_step(scale->high * 18 / (graph->bottom - graph->top));
    const double first_decade = scale->logarithmic ? ceil(log10(scale->low)) : 0;

    for (int i = 0;; i++) {
        const double figure = scale->logarithmic ? pow(10, first_decade + i) : i * step;
        if (figure > scale->high)
            break;

        const double y = round(y_of(graph, figure));
        g_autofree char *text = figure_text(graph, figure);
        const CcdLabel label = {text,        CCD_FONT_TINY, CCD_INK_MUTED, CCD_ALIGN_RIGHT,
                                LEFT_PX - 8, y + 3};
        ccd_draw_across(scene, LEFT_PX, plot->width - RIGHT_PX, y, CCD_INK_GRID);
        ccd_draw_label_if_clear(scene, &label, NULL, 0, 0);
    }
    ccd_draw_across(scene, LEFT_PX, plot->width - RIGHT_PX, graph->bottom, CCD_INK_RULE);
}

/* As few strokes as will do, since each one starts its dashes afresh. */
static void draw_stretch(CcdScene *scene, const CcdCurvePlot *plot, const Graph *graph, guint first,
                         guint last, CcdStroke stroke)
{
    const CcdPoint from = place_of(plot, graph, nth_point(plot, first));
    const CcdPoint to = place_of(plot, graph, nth_point(plot, last));
    double worst_px = STRAIGHT_PX;
    guint bend = first;

    for (guint i = first + 1; i < last; i++) {
        const CcdPoint at = place_of(plot, graph, nth_point(plot, i));
        const double off_px =
            fabs(from.y + (to.y - from.y) * (at.x - from.x) / (to.x - from.x) - at.y);
        if (off_px > worst_px) {
            worst_px = off_px;
            bend = i;
        }
    }
    if (bend == first) {
        ccd_draw_line(scene, from, to, CCD_INK_VERTICAL, stroke, NULL);
        return;
    }
    draw_stretch(scene, plot, graph, first, bend, stroke);
    draw_stretch(scene, plot, graph, bend, last, stroke);
}

static void draw_graph(CcdScene *scene, const CcdCurvePlot *plot, const Graph *graph)
{
    const gboolean assumed = graph->is_rate ? plot->frame_rate_assumed : plot->exposure_assumed;
    const CcdLabel title = {graph->is_rate ? _("Frames a second") : _("Exposure time"),
                            CCD_FONT_SMALL_BOLD,
                            CCD_INK_TEXT,
                            CCD_ALIGN_LEFT,
                            LEFT_PX,
                            graph->top - 7};
    const CcdLabel caveat = {_("≈ assumed"),  CCD_FONT_SMALL_ITALIC,  CCD_INK_ASSUMED,
                             CCD_ALIGN_RIGHT, plot->width - RIGHT_PX, title.baseline};

    ccd_scene_open_group(scene, graph->is_rate ? "frame-rate" : "exposure", NULL);
    ccd_draw_label(scene, &title, NULL);
    if (assumed)
        ccd_draw_label_if_clear(scene, &caveat, NULL, 0, 4);
    draw_grid(scene, plot, graph);
    draw_stretch(scene, plot, graph, 0, plot->curve->points->len - 1,
                 assumed ? CCD_STROKE_HEAVY_DASHED : CCD_STROKE_HEAVY);
    ccd_scene_close_group(scene);
}

/* A triangle for 50 Hz and a square for 60 Hz. */
static void draw_mark(CcdScene *scene, CcdMains mains, CcdPoint centre)
{
    const double x = round(centre.x);
    const double top = round(centre.y) - 3;

    if (mains == CCD_MAINS_60_HZ) {
        ccd_draw_box(scene, (CcdRect){x - 3, top, MARK_SIZE_PX, MARK_SIZE_PX}, CCD_INK_SHUTTER, 1,
                     0);
        return;
    }
    for (int half = 0; half < 4; half++)
        ccd_draw_box(scene, (CcdRect){x - half, top - 1 + 2 * half, 2 * half + 1, 2},
                     CCD_INK_HORIZONTAL, 1, 0);
}

static void draw_marks(CcdScene *scene, const CcdCurvePlot *plot, const Graph *exposure,
                       CcdMains mains)
{
    const double y = MARKS_TOP_PX + MARK_ROW_PX * ((int)mains + 0.5);
    g_autofree char *name = ccd_format_frequency(mains == CCD_MAINS_50_HZ ? 50 : 60, 2);
    CcdLabel label = {name, CCD_FONT_TINY, CCD_INK_MUTED, CCD_ALIGN_RIGHT, LEFT_PX - 8, y + 4};
    double clear_x = 0;

    ccd_scene_open_group(scene, mains == CCD_MAINS_50_HZ ? "50-hz" : "60-hz", NULL);
    ccd_draw_label(scene, &label, NULL);
    for (guint i = 0; i < plot->curve->points->len; i++) {
        const CcdCurvePoint *point = nth_point(plot, i);
        const double x = x_of(plot, point->value);
        if (!ccd_curve_point_is_steady(point, mains) || x < clear_x)
            continue;
        draw_mark(scene, mains, (CcdPoint){x, y});
        if (!plot->curve->is_slow)
            draw_mark(scene, mains, place_of(plot, exposure, point));
        clear_x = x + MARK_SIZE_PX + 2;
    }
    if (clear_x == 0) {
        label = (CcdLabel){_("No setting here avoids flicker"),
                           CCD_FONT_TINY_ITALIC,
                           CCD_INK_MUTED,
                           CCD_ALIGN_LEFT,
                           LEFT_PX,
                           label.baseline};
        ccd_draw_label_if_clear(scene, &label, NULL, 0, 0);
    }
    ccd_scene_close_group(scene);
}

static void draw_tick(CcdScene *scene, const CcdCurvePlot *plot, gint32 value)
{
    g_autofree char *text = g_strdup_printf("%d", value);
    const double x = round(x_of(plot, value));
    const CcdLabel label = {text, CCD_FONT_TINY,    CCD_INK_MUTED, CCD_ALIGN_CENTRE,
                            x,    RULER_BASELINE_PX};

    if (ccd_draw_label_if_clear(scene, &label, NULL, 0, 6))
        ccd_draw_down(scene, x, RULER_BASELINE_PX - 13, RULER_BASELINE_PX - 10, CCD_INK_MUTED,
                      CCD_STROKE_SOLID, NULL);
}

static void draw_ruler(CcdScene *scene, const CcdCurvePlot *plot)
{
    const CcdShutterAxis *axis = &plot->curve->range.fine;
    const gint64 step = (gint64)round_step(MAX(1, (axis->maximum - axis->minimum) / 6.0));
    g_autofree char *name = ccd_text_clean(axis->setting);
    const CcdLabel label = {name,
                            CCD_FONT_SMALL,
                            CCD_INK_TEXT,
                            CCD_ALIGN_CENTRE,
                            (LEFT_PX + plot->width - RIGHT_PX) / 2,
                            RULER_BASELINE_PX + 15};

    ccd_draw_across(scene, LEFT_PX, plot->width - RIGHT_PX, RULER_BASELINE_PX - 13, CCD_INK_RULE);
    draw_tick(scene, plot, axis->minimum);
    draw_tick(scene, plot, axis->maximum);
    for (gint64 value = is_logarithmic(plot) ? 1 : step; value < axis->maximum;
         value = is_logarithmic(plot) ? value * 10 : value + step)
        if (value > axis->minimum)
            draw_tick(scene, plot, (gint32)value);
    ccd_draw_label(scene, &label, NULL);
}

static void draw_rule(CcdScene *scene, const CcdCurvePlot *plot, const Graph graphs[2],
                      const CcdCurvePoint *point, CcdInk ink, CcdStroke stroke)
{
    const double x = round(x_of(plot, point->value));

    ccd_draw_down(scene, x, graphs[0].top, graphs[0].bottom, ink, stroke, NULL);
    ccd_draw_down(scene, x, graphs[1].top, RULER_BASELINE_PX - 14, ink, stroke, NULL);
}

static void draw_ring(CcdScene *scene, CcdPoint centre)
{
    const double x = round(centre.x);
    const double y = round(centre.y);

    ccd_draw_box(scene, (CcdRect){x - 5, y - 5, 11, 11}, CCD_INK_TEXT, 1, 5.5);
    ccd_draw_box(scene, (CcdRect){x - 3, y - 3, 7, 7}, CCD_INK_PAPER, 1, 3.5);
}

CcdScene *ccd_curve_plot_layout(const CcdCurvePlot *plot)
{
    CcdScene *scene = ccd_scene_new(plot->width, CCD_CURVE_PLOT_HEIGHT);
    const Graph graphs[] = {graph_of(plot, FALSE), graph_of(plot, TRUE)};

    draw_graph(scene, plot, &graphs[0]);
    draw_graph(scene, plot, &graphs[1]);
    draw_ruler(scene, plot);
    if (plot->hover)
        draw_rule(scene, plot, graphs, plot->hover, CCD_INK_MUTED, CCD_STROKE_DOTTED);
    if (plot->present)
        draw_rule(scene, plot, graphs, plot->present, CCD_INK_MUTED, CCD_STROKE_SOLID);
    for (CcdMains mains = 0; mains < CCD_MAINS_COUNT; mains++)
        draw_marks(scene, plot, &graphs[0], mains);
    if (plot->present) {
        ccd_scene_open_group(scene, "present", NULL);
        draw_ring(scene, place_of(plot, &graphs[0], plot->present));
        draw_ring(scene, place_of(plot, &graphs[1], plot->present));
        ccd_scene_close_group(scene);
    }
    return scene;
}

const CcdCurvePoint *ccd_curve_plot_point_at(const CcdCurvePlot *plot, double x, double y)
{
    const double row = floor((y - MARKS_TOP_PX) / MARK_ROW_PX);
    const gboolean in_row = row >= 0 && row < CCD_MAINS_COUNT;
    const CcdCurvePoint *nearest = NULL;
    const CcdCurvePoint *mark = NULL;
    double nearest_px = G_MAXDOUBLE;
    double mark_px = in_row ? G_MAXDOUBLE : SNAP_PX;

    for (guint i = 0; i < plot->curve->points->len; i++) {
        const CcdCurvePoint *point = nth_point(plot, i);
        const double distance_px = fabs(x_of(plot, point->value) - x);
        const gboolean marked = in_row ? ccd_curve_point_is_steady(point, (CcdMains)row)
                                       : point->steady_at_50_hz || point->steady_at_60_hz;
        if (distance_px < nearest_px) {
            nearest_px = distance_px;
            nearest = point;
        }
        if (marked && distance_px < mark_px) {
            mark_px = distance_px;
            mark = point;
        }
    }
    return mark ? mark : nearest;
}
