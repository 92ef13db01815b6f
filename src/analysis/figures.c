#include "analysis/figures.h"

CcdTimeline *ccd_figures_timeline(const CcdParameters *parameters, const gint32 *values,
                                  GError **error)
{
    g_autoptr(GPtrArray) no_events = g_ptr_array_new();
    /* Borrowed: a timeline only reads its setup. */
    const CcdSetup setup = {.device = ccd_parameters_device(parameters),
                            .values = (gint32 *)values,
                            .parameters = (CcdParameters *)parameters,
                            .events = no_events};

    return ccd_timeline_new(&setup, error);
}

static void measure_exposure(const CcdTimeline *timeline, const CcdReadout *first,
                             CcdFigures *figures)
{
    const CcdTaps taps = ccd_taps_of(timeline);

    if (!ccd_taps_next_exposure(&taps, first->first.time - 1, &figures->exposure)) {
        figures->exposure = ccd_taps_electronic_exposure(&taps, first);
        figures->exposure.start = figures->exposure.end;
        figures->exposure.started_by = figures->exposure.ended_by = CCD_BOUND_MECHANICAL_SHUTTER;
    }
    figures->exposure_ticks = figures->exposure.end.time - figures->exposure.start.time;
    figures->exposure_clocks =
        (double)figures->exposure_ticks / (double)figures->shape.ticks_per_clock;
    figures->exposure_s = ccd_ticks_to_seconds(figures->exposure_ticks, figures->ticks_per_second);
}

gboolean ccd_figures_measure(const CcdParameters *parameters, const gint32 *values,
                             CcdFigures *figures, GError **error)
{
    g_autoptr(CcdTimeline) timeline = ccd_figures_timeline(parameters, values, error);

    if (timeline == NULL)
        return FALSE;

    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    const CcdTicks field_ticks = ccd_raster_locate(raster, 0).field.end;
    const CcdTicks cycle_ticks = -ccd_timeline_first_cycle(timeline).start;
    const gint64 second = ccd_timeline_ticks_per_second(timeline);
    *figures = (CcdFigures){
        .ticks_per_second = second,
        .shape = *ccd_raster_locate(raster, field_ticks - 1).shape,
        .field_rate_hz = (double)second / (double)field_ticks,
        .frame_ticks = field_ticks,
    };
    figures->pixel_clock_hz = (double)second / (double)figures->shape.ticks_per_clock;

    CcdReadout first;
    figures->reads_out = ccd_readout_next(timeline, 0, &first);
    if (!figures->reads_out)
        return TRUE;

    gint64 readouts = 1;
    for (CcdReadout next = first; ccd_readout_next(timeline, next.last.time, &next) &&
                                  next.last.time < first.last.time + cycle_ticks;)
        readouts++;
    figures->frame_ticks = ccd_scale(cycle_ticks, figures->shape.fields_per_picture, readouts);
    figures->frame_rate_hz = (double)second / (double)figures->frame_ticks;
    measure_exposure(timeline, &first, figures);
    return TRUE;
}
