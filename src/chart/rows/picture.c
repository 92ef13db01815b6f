/* A thumbnail of each picture of a sequence, under the time in which it comes out. */
#include "chart/row.h"
#include "chart/sensor/thumbnails.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define GAP_PX 2
#define MIN_WIDTH_PX 24
#define DENSE_SAMPLES 12
#define MAX_ASPECT 1.5
/* The picture that the figures are of stands out by being the only one of full size. */
#define OTHERS_SHARE 0.75

static const double heights_px[CCD_ROOMIEST + 1] = {32, 36, 42, 48, 56};

/* Empty if its picture is out of sight. */
static CcdRect place_of(const CcdPlot *plot, const CcdRow *row, const CcdExposure *exposure,
                        gboolean is_main)
{
    const CcdSpan span =
        ccd_thumbnails_picture(plot->extras->thumbnails, plot->model, exposure->readout.first.time)
            ->span;
    const double left = ccd_plot_column(plot, span.start);
    const double right = ccd_plot_column(plot, span.end);
    const double height = floor(row->size.swing * (is_main ? 1 : OTHERS_SHARE));
    const double widest = floor(height * MAX_ASPECT);
    const double width = is_main ? widest : MIN(MAX(right - left - GAP_PX, MIN_WIDTH_PX), widest);
    const double x = floor((left + right - width) / 2);

    if (span.end <= plot->span.start || span.start >= plot->span.end)
        return (CcdRect){0};
    return ccd_sensor_fit(plot->model->drive.sensor,
                          (CcdRect){CLAMP(x, plot->rect.x, ccd_rect_right(plot->rect) - width),
                                    floor(ccd_row_middle(row) - height / 2), width, height});
}

static void draw_one(const CcdPlot *plot, const CcdExposure *exposure, CcdRect rect)
{
    ccd_thumbnails_draw(plot->extras->thumbnails, plot->scene, plot->model,
                        exposure->readout.first.time, rect);
    ccd_draw_region(plot->scene, rect,
                    &(CcdTarget){CCD_TARGET_EXPOSURE, plot->chart,
                                 .span = {exposure->start.time, exposure->end.time}});
}

/* It moves on by a thumbnail's width at least, so its cost follows the plot's. */
static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const CcdModel *const model = plot->model;
    CcdTicks time = ccd_sensor_frame_around(&model->drive, plot->span.start);
    CcdRect main = {0};
    CcdRect last = {0};
    CcdExposure exposure;

    if (ccd_heading_picture(model, plot->view, &exposure))
        main = place_of(plot, row, &exposure, TRUE);
    if (main.width > 0)
        draw_one(plot, &exposure, main);
    for (int i = 0; i < plot->rect.width / MIN_WIDTH_PX * 2 &&
                    ccd_exposure_next(model->timeline, time, &exposure) &&
                    exposure.readout.first.time < plot->span.end;
         i++) {
        const CcdRect rect = place_of(plot, row, &exposure, FALSE);
        const double start = ccd_plot_column(plot, exposure.readout.first.time);

        if (rect.width > 0 && !ccd_rect_overlaps(rect, main) && !ccd_rect_overlaps(rect, last))
            draw_one(plot, &exposure, last = rect);

        /* Pictures that are each under a pixel wide can only be sampled, and a few will do. */
        const CcdSpan field = ccd_plot_locate(plot, exposure.readout.first.time).field;
        const gboolean is_dense =
            ccd_plot_column(plot, field.end) - ccd_plot_column(plot, field.start) <= 1;
        const double step_px =
            is_dense ? MAX(MIN_WIDTH_PX + 1, plot->rect.width / DENSE_SAMPLES) : MIN_WIDTH_PX / 2.0;

        time = exposure.readout.last.time;
        if (time > plot->span.start)
            time = MAX(time, ccd_axis_time(plot->axis, start + step_px));
    }
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->chart == CCD_CHART_V && plan->extras != NULL && plan->extras->thumbnails != NULL &&
        !plan->is_export && plan->name == NULL && plan->model->setup->events->len > 0 &&
        plan->model->drive.sensor != NULL)
        ccd_rows_add(rows, &ccd_picture_row, _("Picture"),
                     (CcdRowSize){GAP_PX, heights_px[plan->roominess], 0, GAP_PX});
}

const CcdRowKind ccd_picture_row = {"picture", list, .draw = draw};
