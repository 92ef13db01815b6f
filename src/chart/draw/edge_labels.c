#include "chart/draw/edge_labels.h"

#include "base/quantity.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LABEL_GAP_PX 3

/* Labels with less space than this between them read as one run of digits. */
#define EASY_GAP_PX 10

/* A running pixel-rate clock is labelled only when a whole clock is this wide. */
#define MIN_LABELLED_CLOCK_PX 90

/* From a level to the baseline of its numbers. The tightest rows have them a pixel nearer. */
#define UPPER_TIER_PX 3
#define LOWER_TIER_PX 10

/* In its own widths: enough to clear the number before it. */
#define MAX_ELLIPSIS_SLIDE 3

typedef enum {
    SIDE_ABOVE,
    SIDE_BELOW,
    SIDE_COUNT,
} Side;

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    guint since; /* The first of the scene's items that may be one of its numbers */
    double free_from[SIDE_COUNT][CCD_MAX_LEVELS]; /* The x at which each tier is free again */
} Tiers;

static gboolean shows_phases(const CcdPlot *plot, CcdTicks time)
{
    return ccd_plot_locate(plot, time).shape->ticks_per_clock >=
           ccd_plot_ticks(plot, time, MIN_LABELLED_CLOCK_PX);
}

/* From afar, a pixel-rate clock is labelled where it is stopped and released, as on a datasheet.
 * Close up, its edges are labelled with their phases. */
static char *clock_text(const CcdPlot *plot, const CcdRow *row, const CcdTarget *target,
                        const CcdBasisMark *mark)
{
    gboolean as_phase = row->signal->pixel_rate && shows_phases(plot, target->edge.time);
    g_autofree char *number = ccd_format_number(ccd_edge_number(plot->model, target, as_phase), 9);

    return g_strconcat(mark->prefix, number, as_phase ? "°" : "", mark->suffix, NULL);
}

/* Whether the waveform reaches past `level`, into a label that lies on that side of it. */
static gboolean wave_crosses(const Tiers *tiers, CcdRect rect, Side side, CcdLevel level)
{
    if (level == (side == SIDE_ABOVE ? tiers->row->signal->level_count - 1 : 0))
        return FALSE;

    const CcdAxis *axis = tiers->plot->axis;
    CcdSpan span = {ccd_axis_time(axis, rect.x - 2),
                    ccd_axis_time(axis, ccd_rect_right(rect) + 2) + 1};
    guint levels = ccd_trace_activity(tiers->row->trace, span).levels;

    return (side == SIDE_ABOVE ? levels >> (level + 1) : levels & (CCD_LEVEL_BIT(level) - 1U)) != 0;
}

/* `slide` is the share of its width by which the label may move off centre to make room. */
static gboolean place_label(Tiers *tiers, CcdLabel label, const CcdTarget *target, Side side,
                            double slide)
{
    const CcdPlot *plot = tiers->plot;
    const CcdEdge *edge = &target->edge;
    CcdLevel level =
        side == SIDE_ABOVE ? MAX(edge->before, edge->after) : MIN(edge->before, edge->after);
    double *free_from = &tiers->free_from[side][level];
    double half = ccd_text_width(label.font, label.text) / 2;
    double centre = CLAMP(label.x, plot->rect.x + half, ccd_rect_right(plot->rect) - half);

    label.x = MAX(centre, *free_from + half);
    label.baseline =
        tiers->row->level_y[level] + (side == SIDE_ABOVE ? -UPPER_TIER_PX : LOWER_TIER_PX);
    if (tiers->row->size.head <= LOWER_TIER_PX)
        label.baseline += side == SIDE_ABOVE ? 1 : -1;

    CcdRect rect = ccd_label_rect(&label);

    if (label.x - centre > 2 * half * slide ||
        ccd_rect_right(rect) > ccd_rect_right(plot->rect) + 0.01 ||
        rect.y + rect.height > tiers->row->bottom + 0.5 || !ccd_plot_shows(plot, &label) ||
        wave_crosses(tiers, rect, side, level) ||
        !ccd_label_is_clear(plot->scene, &label, tiers->since, 0))
        return FALSE;
    ccd_draw_label(plot->scene, &label, target);
    *free_from = ccd_rect_right(rect) + LABEL_GAP_PX;
    return TRUE;
}

/* Whether more than `most` edges lie within `pixels` of this one, with some on each side. */
static gboolean is_amid(const CcdPlot *plot, const CcdRow *row, CcdTicks time, double pixels,
                        gint64 most)
{
    CcdTicks reach = ccd_plot_ticks(plot, time, pixels);
    gint64 before = ccd_trace_count_edges(row->trace, (CcdSpan){time - reach, time});
    gint64 after = ccd_trace_count_edges(row->trace, (CcdSpan){time + 1, time + 1 + reach});

    return before > 0 && after > 0 && before + after > most;
}

/* Within a tight group nobody could tell whose label is whose, and a long train such as a sweep
 * would become a wall of numbers. Both are labelled at their ends alone. */
static gboolean stands_out(const CcdPlot *plot, const CcdRow *row, CcdTicks time)
{
    if (row->signal->pixel_rate) {
        CcdTicks clock = ccd_plot_locate(plot, time).shape->ticks_per_clock;

        return shows_phases(plot, time) ||
               ccd_trace_activity(row->trace, (CcdSpan){time - 4 * clock, time + 4 * clock})
                       .longest_hold >= 4 * clock;
    }

    return !is_amid(plot, row, time, 22, 4) && !is_amid(plot, row, time, 130, 8);
}

static gboolean has_neighbour(const CcdPlot *plot, const GArray *edges, guint index, double pixels)
{
    const CcdTarget *target = &g_array_index(edges, CcdTarget, index);
    CcdTicks room = ccd_plot_ticks(plot, target->edge.time, pixels);

    return (index > 0 && target->edge.time - target[-1].edge.time < room) ||
           (index + 1 < edges->len && target[1].edge.time - target->edge.time < room);
}

/* In a crowd, rises are labelled above and falls below. */
static gboolean label_edge(Tiers *tiers, const GArray *edges, guint index)
{
    const CcdPlot *plot = tiers->plot;
    const CcdTarget *target = &g_array_index(edges, CcdTarget, index);
    const CcdBasisMark mark = ccd_edge_number_mark(plot->model, target);
    g_autofree char *text = clock_text(plot, tiers->row, target, &mark);
    const CcdLabel label = {text, mark.font, mark.ink, CCD_ALIGN_CENTRE,
                            .x = ccd_plot_column(plot, target->edge.time) + 0.5};

    return (target->edge.after == 0 &&
            has_neighbour(plot, edges, index, ccd_text_width(label.font, text) + EASY_GAP_PX) &&
            place_label(tiers, label, target, SIDE_BELOW, 0.1)) ||
           place_label(tiers, label, target, SIDE_ABOVE, 0.1) ||
           place_label(tiers, label, target, SIDE_BELOW, 0.25) ||
           place_label(tiers, label, target, SIDE_ABOVE, 0.45);
}

static void mark_unnumbered(const CcdPlot *plot, const CcdRow *row, const CcdTarget *target)
{
    const double y =
        floor((row->level_y[target->edge.before] + row->level_y[target->edge.after]) / 2);

    ccd_scene_add(plot->scene,
                  &(CcdItem){.kind = CCD_ITEM_BOX,
                             .rect = {ccd_plot_column(plot, target->edge.time) - 2, y - 2, 5, 5},
                             .ink = CCD_INK_TEXT,
                             .opacity = 1,
                             .radius = 2.5,
                             .target = *target,
                             .meaning = _("no room for this edge’s number")});
}

static gboolean draw_ellipsis(Tiers *tiers, const CcdTarget *target)
{
    const CcdLabel label = {"…", CCD_FONT_TINY, CCD_INK_TEXT, CCD_ALIGN_CENTRE,
                            .x = ccd_plot_column(tiers->plot, target->edge.time) + 0.5};

    if (!place_label(tiers, label, target, SIDE_ABOVE, MAX_ELLIPSIS_SLIDE))
        return FALSE;
    ccd_scene_add_to_legend(tiers->plot->scene, _("a train of pulses is numbered at its ends"));
    return TRUE;
}

void ccd_edge_labels_draw(const CcdPlot *plot, const CcdRow *row, const GArray *edges)
{
    Tiers tiers = {.plot = plot, .row = row, .since = plot->scene->items->len};
    gboolean is_elided = FALSE;

    for (guint i = 0; i < edges->len; i++) {
        const CcdTarget *target = &g_array_index(edges, CcdTarget, i);

        if (stands_out(plot, row, target->edge.time) || (i == 0 && !row->signal->pixel_rate)) {
            if (!label_edge(&tiers, edges, i))
                mark_unnumbered(plot, row, target);
            is_elided = FALSE;
        } else if (!is_elided && !row->signal->pixel_rate) {
            if (!draw_ellipsis(&tiers, target))
                mark_unnumbered(plot, row, target);
            is_elided = TRUE;
        }
    }
}
