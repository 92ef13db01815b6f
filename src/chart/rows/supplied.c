#include "chart/rows/supplied.h"

#include "chart/rows/ghost.h"
#include "chart/rows/waveform.h"
#include "chart/view/times.h"

#include <math.h>

#define MIN_LABELLED_PX 9
#define MIN_OUTLINED_PX 4
#define LABEL_MARGIN_PX 2

struct CcdLaneSink {
    const CcdPlot *plot;
    guint index;
    CcdExplainer explain;
    double top;
    double height;
    double free_from;
};

static gboolean label_bar(const CcdPlot *plot, const char *text, CcdRect bar, double margin_px,
                          const CcdTarget *target)
{
    if (text == NULL || bar.width < MIN_LABELLED_PX)
        return FALSE;

    g_autofree char *clean = ccd_text_clean(text);
    CcdLabel label = {.text = clean,
                      .font = CCD_FONT_SMALL,
                      .ink = CCD_INK_TEXT,
                      .baseline = floor(bar.y + bar.height / 2) + 4};

    if (!ccd_plot_centre_label(plot, &label, bar.x + margin_px, bar.x + bar.width - margin_px) ||
        !ccd_plot_shows(plot, &label))
        return FALSE;
    ccd_draw_label(plot->scene, &label, target);
    return TRUE;
}

CcdTicks ccd_lane_add(CcdLaneSink *sink, const CcdLaneSpan *span)
{
    const CcdPlot *plot = sink->plot;
    CcdTarget target = {.kind = CCD_TARGET_LANE,
                        .chart = plot->chart,
                        .span = span->span,
                        .index = sink->index,
                        .tag = span->tag,
                        .explain = sink->explain};
    double left = MAX(ccd_plot_column(plot, span->span.start), sink->free_from);
    double right =
        MAX(ccd_plot_column(plot, span->span.end), ccd_plot_column(plot, span->span.start) + 1);
    CcdRect bar = {left, sink->top, right - left, sink->height};

    if (span->span.start >= plot->span.end)
        return CCD_TICKS_HORIZON;
    if (span->span.end > plot->span.start && right > left) {
        if (span->style == CCD_LANE_SHADE)
            ccd_draw_box(plot->scene,
                         (CcdRect){left, plot->rect.y, bar.width, MAX(bar.y - plot->rect.y, 0)},
                         span->ink, 0.07, 0);
        if (span->style != CCD_LANE_OUTLINE || bar.width < MIN_OUTLINED_PX)
            ccd_draw_box(plot->scene, bar, span->ink, bar.width < MIN_OUTLINED_PX ? 0.5 : 0.16, 0);
        if (bar.width >= MIN_OUTLINED_PX)
            ccd_draw_outline(plot->scene, bar, span->ink);
        ccd_draw_region(plot->scene, bar, &target);
        if (!label_bar(plot, span->label, bar, 2 * LABEL_MARGIN_PX, &target) &&
            !label_bar(plot, span->short_label, bar, LABEL_MARGIN_PX, &target))
            label_bar(plot, span->mark, bar, 0, &target);
        sink->free_from = right;
    }
    return ccd_axis_time(plot->axis, sink->free_from);
}

gboolean ccd_lane_stretch(const CcdLaneSink *sink, guint index, CcdSpan *stretch)
{
    CcdAxis axis;

    if (index >= ccd_plot_part_count(sink->plot))
        return FALSE;
    *stretch = ccd_plot_part(sink->plot, index, &axis).span;
    return TRUE;
}

void ccd_lane_draw(const CcdPlot *plot, const CcdExtras *extras, guint index, double top,
                   double height)
{
    const CcdLane *lane = &extras->lanes[index];
    CcdLaneSink sink = {plot, index, lane->explain, top, height, plot->rect.x};

    lane->fill(&sink, plot->model, plot->span, ccd_plot_ticks(plot, plot->span.start, 1),
               lane->data);
}

/* The first difference that ends at or after `time`. */
static gsize first_difference(const CcdExtraRow *extra, CcdTicks time)
{
    gsize low = 0;

    for (gsize high = extra->difference_count; low < high;) {
        gsize middle = low + (high - low) / 2;

        if (extra->differences[middle].end < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* One mark stands for all the differences that share its pixels. */
static gboolean all_assumed(const CcdExtraRow *extra, gsize first, gsize end)
{
    while (first < end && extra->assumed[first])
        first++;
    return first == end;
}

static void mark_differences(const CcdPlot *plot, const CcdExtraRow *extra, const CcdRow *row)
{
    for (gsize i = first_difference(extra, plot->span.start);
         i < extra->difference_count && extra->differences[i].start < plot->span.end;) {
        double left = ccd_plot_column(plot, extra->differences[i].start);
        double right = ccd_plot_column(plot, extra->differences[i].end);
        double top = row->level_y[row->signal->level_count - 1];
        const gsize next =
            MAX(i + 1, first_difference(extra, ccd_axis_time(plot->axis, right + 2)));
        const CcdInk ink = all_assumed(extra, i, next) ? CCD_INK_ASSUMED : CCD_INK_SELECTION;

        ccd_draw_box(plot->scene, (CcdRect){left, top, right - left + 1, row->level_y[0] - top},
                     ink, 0.3, 0);
        ccd_ghost_underline(plot, row, left, right, ink);
        i = next;
    }
}

/* Narrows a part to what is known of the trace. FALSE when nothing is left. */
static gboolean keep_known(CcdPlot *part, const CcdExtraRow *extra)
{
    if (ccd_length_of(extra->known) <= 0)
        return TRUE;

    CcdSpan known = {ccd_time_map_from_other(&extra->map, extra->known.start),
                     ccd_time_map_from_other(&extra->map, extra->known.end)};
    double left = ccd_plot_column(part, known.start);
    double right = ccd_plot_column(part, known.end);

    part->span = ccd_overlap_of(part->span, known);
    part->rect.x = left;
    part->rect.width = right - left + 1;
    return ccd_length_of(part->span) > 0;
}

void ccd_extra_row_draw(const CcdPlot *plot, const CcdExtras *extras, guint index, CcdRow row)
{
    const CcdExtraRow *extra = &extras->rows[index];
    CcdSignal signal = {.name = extra->name,
                        .group = CCD_GROUP_CLOCK,
                        .level_count = CLAMP(extra->level_count, 2, CCD_MAX_LEVELS),
                        .pixel_rate = extra->under != CCD_NONE &&
                                      plot->model->setup->device->signals[extra->under].pixel_rate};
    CcdAxis axes[2];

    row.index = CCD_NONE;
    row.signal = &signal;
    row.trace = extra->trace;
    ccd_draw_region(plot->scene,
                    (CcdRect){0, row.top, plot->rect.x + plot->rect.width, row.bottom - row.top},
                    &(CcdTarget){.kind = CCD_TARGET_EXTRA_ROW,
                                 .chart = plot->chart,
                                 .signal = extra->under,
                                 .index = index,
                                 .tag = extra->tag,
                                 .explain = extra->explain});
    mark_differences(plot, extra, &row);
    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axes[0]);

        if (!keep_known(&part, extra))
            continue;

        CcdPlot other = ccd_plot_mapped(&part, &extra->map, NULL, &axes[1]);

        other.resolution_px = (double)ccd_waveform_resolution(&part, &row, part.span.start) /
                              ccd_axis_ticks_per_pixel(part.axis, part.rect.x);
        ccd_waveform_draw(&other, &row, NULL);
    }
}
