#include "analysis/sensor/drive.h"

enum {
    RATE_SAMPLE_EDGES = 6,
    USUAL_PIXEL_HZ = 20000000,
};

static CcdTap tap_of(const CcdTimeline *timeline, CcdSensorWire wire)
{
    if (wire.levels == 0)
        return (CcdTap){0};
    return (CcdTap){ccd_timeline_trace(timeline, wire.signal), wire.levels,
                    ccd_timeline_device(timeline)->signals[wire.signal].name};
}

CcdSensorDrive ccd_sensor_drive_of(const CcdTimeline *timeline, const CcdSensor *sensor,
                                   const CcdSensorWiring *wiring)
{
    CcdSensorDrive drive = {
        .sensor = sensor,
        .taps = {.ticks_per_second = ccd_timeline_ticks_per_second(timeline),
                 .raster = ccd_timeline_raster(timeline),
                 .shutters = {tap_of(timeline, wiring->shutter)},
                 .mechanical_shutter = tap_of(timeline, wiring->mechanical_shutter)},
        .horizontal = tap_of(timeline, wiring->horizontal),
        .clamp = tap_of(timeline, wiring->clamp),
        .bias = tap_of(timeline, wiring->bias),
        .parameters = ccd_timeline_parameters(timeline),
    };

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        drive.wells[pin] = tap_of(timeline, wiring->wells[pin]);
        drive.taps.gates[pin] = tap_of(timeline, wiring->gates[pin]);
    }
    return drive;
}

gsize ccd_sensor_drive_traces(const CcdSensorDrive *drive, const CcdTrace **traces)
{
    gsize count = 0;

    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++)
        traces[count++] = drive->wells[pin].trace;
    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++) {
        const CcdTrace *const gate = drive->taps.gates[pin].trace;
        if (gate != NULL && gate != drive->wells[pin].trace)
            traces[count++] = gate;
    }
    traces[count++] = drive->horizontal.trace;
    if (drive->clamp.trace != NULL)
        traces[count++] = drive->clamp.trace;
    return count;
}

gboolean ccd_sensor_drive_assumes(const CcdSensorDrive *drive, const CcdOrigin *origin)
{
    return drive->parameters != NULL &&
           ccd_parameters_origin_basis(drive->parameters, origin) == CCD_BASIS_ASSUMED;
}

gint64 ccd_sensor_drive_pixels(const CcdSensorDrive *drive, CcdSpan span)
{
    if (span.end <= span.start)
        return 0;
    return (ccd_trace_count_edges(drive->horizontal.trace, span) + 1) / 2;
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
    return period * ccd_sensor_line_pixels(drive->sensor);
}
