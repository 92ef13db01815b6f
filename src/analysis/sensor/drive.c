#include "analysis/sensor/drive.h"

enum {
    RATE_SAMPLE_EDGES = 6,
    USUAL_PIXEL_HZ = 20000000,
};

CcdSensorDrive ccd_sensor_drive_connect(const CcdSensor *sensor, const CcdSensorWiring *wiring,
                                        CcdWireTapper tap_of, gconstpointer source)
{
    CcdSensorDrive drive = {
        .sensor = sensor,
        .taps = {.shutters = {tap_of(source, wiring->shutter)},
                 .mechanical_shutter = tap_of(source, wiring->mechanical_shutter)},
        .horizontal = tap_of(source, wiring->horizontal),
        .reset = tap_of(source, wiring->reset),
        .clamp = tap_of(source, wiring->clamp),
        .bias = tap_of(source, wiring->bias),
    };

    for (gint32 pin = 0; pin < ccd_sensor_all_pins(sensor); pin++) {
        drive.wells[pin] = tap_of(source, wiring->wells[pin]);
        drive.taps.gates[pin] = tap_of(source, wiring->gates[pin]);
    }
    ccd_taps_fit_kind(&drive.taps, sensor, wiring, tap_of, source);
    return drive;
}

CcdSensorDrive ccd_sensor_drive_of(const CcdTimeline *timeline, const CcdSensor *sensor,
                                   const CcdSensorWiring *wiring)
{
    CcdSensorDrive drive = ccd_sensor_drive_connect(sensor, wiring, ccd_tap_of_timeline, timeline);

    drive.taps.ticks_per_second = ccd_timeline_ticks_per_second(timeline);
    drive.taps.raster = ccd_timeline_raster(timeline);
    drive.parameters = ccd_timeline_parameters(timeline);
    return drive;
}

gsize ccd_sensor_drive_traces(const CcdSensorDrive *drive, const CcdTrace **traces)
{
    gsize count = 0;

    for (gint32 pin = 0; pin < ccd_sensor_all_pins(drive->sensor); pin++)
        traces[count++] = drive->wells[pin].trace;
    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++) {
        const CcdTrace *const gate = drive->taps.gates[pin].trace;
        if (gate != NULL && gate != drive->wells[pin].trace)
            traces[count++] = gate;
    }
    traces[count++] = drive->horizontal.trace;
    if (drive->clamp.trace != NULL)
        traces[count++] = drive->clamp.trace;
    if (drive->reset.trace != NULL)
        traces[count++] = drive->reset.trace;
    return count;
}

gboolean ccd_sensor_drive_assumes(const CcdSensorDrive *drive, const CcdOrigin *origin)
{
    return drive->parameters != NULL &&
           ccd_parameters_origin_basis(drive->parameters, origin) == CCD_BASIS_ASSUMED;
}

gint64 ccd_sensor_drive_pixels(const CcdSensorDrive *drive, CcdSpan span)
{
    const gint64 edges_per_pixel = 2 * (gint64)drive->sensor->clocks_per_pixel;

    if (span.end <= span.start)
        return 0;
    return (ccd_trace_count_edges(drive->horizontal.trace, span) + edges_per_pixel - 1) /
           edges_per_pixel;
}

CcdTicks ccd_sensor_drive_pixel_time(const CcdSensorDrive *drive, CcdSpan span, gint64 index)
{
    CcdTicks early = span.start;
    CcdTicks late = span.end;

    while (early < late) {
        const CcdTicks middle = early + (late - early) / 2;
        if (ccd_sensor_drive_pixels(drive, (CcdSpan){span.start, middle + 1}) > index)
            late = middle;
        else
            early = middle + 1;
    }
    return early;
}

CcdTicks ccd_sensor_drive_line_ticks(const CcdSensorDrive *drive, CcdTicks time)
{
    /* The shortest of a few periods, since one of them may hold a line's blanking. */
    const CcdTicks slowest = MAX(drive->taps.ticks_per_second / 1000, 1);
    CcdTicks period = slowest;
    CcdTicks times[RATE_SAMPLE_EDGES];
    CcdEdge edge = {.time = time};

    for (int i = 0;
         i < RATE_SAMPLE_EDGES && ccd_trace_next_edge(drive->horizontal.trace, edge.time, &edge);
         i++) {
        times[i] = edge.time;
        if (i >= 2)
            period = MIN(period, times[i] - times[i - 2]);
    }
    if (period == slowest)
        period = MAX(drive->taps.ticks_per_second / USUAL_PIXEL_HZ, 1);
    return period * drive->sensor->clocks_per_pixel * ccd_sensor_line_pixels(drive->sensor);
}
