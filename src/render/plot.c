#include "render/plot.h"

#include <math.h>

double ccd_plot_column(const CcdPlot *plot, CcdTicks time)
{
    double column = floor(ccd_axis_x(plot->axis, time));

    return CLAMP(column, plot->rect.x, plot->rect.x + plot->rect.width - 1);
}

CcdTicks ccd_plot_ticks(const CcdPlot *plot, CcdTicks time, double pixels)
{
    double ticks = pixels * ccd_axis_ticks_per_pixel(plot->axis, ccd_plot_column(plot, time));

    return (CcdTicks)MAX(ticks, 1);
}

CcdRasterPlace ccd_plot_locate(const CcdPlot *plot, CcdTicks time)
{
    return ccd_raster_locate(ccd_timeline_raster(plot->model->timeline), time);
}

gboolean ccd_plot_shows(const CcdPlot *plot, const CcdLabel *label)
{
    CcdRect rect = ccd_label_rect(label);

    return rect.y >= plot->rect.y && rect.y + rect.height <= plot->rect.y + plot->rect.height;
}

CcdTarget ccd_plot_edge_target(const CcdPlot *plot, const CcdRow *row, const CcdEdge *edge)
{
    return (CcdTarget){
        .kind = CCD_TARGET_EDGE,
        .chart = plot->chart,
        .signal = row->index,
        .edge = *edge,
        .basis = ccd_parameters_origin_basis(plot->model->setup->parameters, &edge->origin),
    };
}
