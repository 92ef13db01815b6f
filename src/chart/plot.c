#include "chart/plot.h"

#include "chart/view/times.h"

#include <math.h>

/* So that a time on a pixel's very border falls the same way by any route. */
#define ROUNDING_PX 1e-6

double ccd_plot_column(const CcdPlot *plot, CcdTicks time)
{
    double column = floor(ccd_axis_x(plot->axis, time) + ROUNDING_PX);

    return CLAMP(column, plot->rect.x, plot->rect.x + plot->rect.width - 1);
}

CcdTicks ccd_plot_ticks(const CcdPlot *plot, CcdTicks time, double pixels)
{
    guint piece = 0;

    while (piece + 2 < plot->axis->piece_count && time >= plot->axis->pieces[piece + 2].span.start)
        piece += 2;

    double ticks = pixels * ccd_axis_ticks_per_pixel(plot->axis, plot->axis->pieces[piece].left);

    return (CcdTicks)MAX(ticks, 1);
}

CcdRasterPlace ccd_plot_locate(const CcdPlot *plot, CcdTicks time)
{
    return ccd_place_of(plot->model, time);
}

gboolean ccd_plot_shows(const CcdPlot *plot, const CcdLabel *label)
{
    CcdRect rect = ccd_label_rect(label);

    return rect.y >= plot->rect.y && rect.y + rect.height <= plot->rect.y + plot->rect.height;
}

guint ccd_plot_part_count(const CcdPlot *plot)
{
    return (plot->axis->piece_count + 1) / 2;
}

CcdPlot ccd_plot_part(const CcdPlot *plot, guint part, CcdAxis *axis)
{
    const CcdAxisPiece *piece = &plot->axis->pieces[2 * (gsize)part];
    CcdPlot result = *plot;

    ccd_axis_init(axis, piece->span, piece->left, piece->right);
    result.axis = axis;
    result.span = piece->span;
    result.rect.x = piece->left;
    result.rect.width = piece->right - piece->left;
    return result;
}

void ccd_plot_widest_stretch(const CcdPlot *plot, double *left, double *right)
{
    const double from = *left;
    const double to = *right;

    *right = *left;
    for (guint i = 0; i < plot->axis->piece_count; i += 2) {
        double start = MAX(plot->axis->pieces[i].left, from);
        double end = MIN(plot->axis->pieces[i].right, to);

        if (end - start > *right - *left) {
            *left = start;
            *right = end;
        }
    }
}

CcdPlot ccd_plot_mapped(const CcdPlot *part, const CcdTimeMap *map, const CcdModel *other,
                        CcdAxis *axis)
{
    CcdPlot result = *part;
    CcdSpan span = {ccd_time_map_to_other(map, part->span.start),
                    ccd_time_map_to_other(map, part->span.end)};
    CcdSpan wider = {span.start - 1, span.end + 1};
    double left = ccd_axis_x(part->axis, ccd_time_map_from_other(map, wider.start));
    double right = ccd_axis_x(part->axis, ccd_time_map_from_other(map, wider.end));

    /* One tick of a slow capture may be many pixels wide, so its ends must not be rounded outward.
     */
    span.start += ccd_time_map_from_other(map, span.start) < part->span.start;
    span.end -= ccd_time_map_from_other(map, span.end) > part->span.end;
    ccd_axis_init(axis, wider, left, MAX(right, left + 1));
    result.model = other;
    result.axis = axis;
    result.span = span;
    return result;
}

void ccd_plot_draw_moment(const CcdPlot *plot, CcdTicks time, CcdInk ink, CcdStroke stroke)
{
    if (time >= plot->span.start && time <= plot->span.end)
        ccd_draw_down(plot->scene, ccd_plot_column(plot, time), plot->rect.y - 4,
                      plot->rect.y + plot->rect.height - 1, ink, stroke, NULL);
}
