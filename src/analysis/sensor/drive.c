#include "analysis/sensor/drive.h"

#include "analysis/sensor/columns.h"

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

#define DRAINED (-1)

/* Steps through the pixels of a line. */
typedef struct {
    const CcdSensorDrive *drive;
    CcdTicks end;
    CcdEdge clock;
    CcdEdge coming_reset;
    gboolean is_resetting;
    gint64 resets;
} Reader;

static void look_for_reset(Reader *reader, CcdTicks time)
{
    if (!ccd_trace_next_edge(reader->drive->reset.trace, time, &reader->coming_reset))
        reader->coming_reset.time = G_MAXINT64;
}

/* The resets that came before the next pixel, which name its bin; or DRAINED. The pixel arrives
 * with the last of its clock edges at which the output is not being reset. */
static gint64 next_bin(Reader *reader)
{
    const CcdSensorDrive *const drive = reader->drive;
    gint64 bin = DRAINED;

    for (gint32 i = 0;
         i < 2 * drive->sensor->clocks_per_pixel &&
         ccd_trace_next_edge(drive->horizontal.trace, reader->clock.time, &reader->clock) &&
         reader->clock.time < reader->end;
         i++) {
        if (reader->coming_reset.time <= reader->clock.time) {
            reader->is_resetting = ccd_tap_acts(&drive->reset, reader->clock.time);
            reader->resets++;
            look_for_reset(reader, reader->clock.time);
        }
        if (!reader->is_resetting)
            bin = reader->resets;
    }
    return bin;
}

/* Only the largest bins count: a smaller one was cut off by the end of the region. */
static void add_bin(CcdColumns *columns, gint32 first, gint32 size)
{
    if (size > columns->binning)
        *columns = (CcdColumns){0, first, size};
    columns->count += size == columns->binning;
}

/* The usual case, which needs no walk through the line. */
static gboolean resets_each_pixel(const CcdSensorDrive *drive, CcdSpan window)
{
    const gint32 start = ccd_sensor_picture_start(drive->sensor);
    const gint32 end = ccd_sensor_picture_end(drive->sensor);
    const CcdSpan picture = {ccd_sensor_drive_pixel_time(drive, window, start),
                             ccd_sensor_drive_pixel_time(drive, window, end)};

    return ccd_trace_count_edges(drive->reset.trace, picture) == 2 * (gint64)(end - start);
}

CcdColumns ccd_columns_measure(const CcdSensorDrive *drive, CcdSpan window)
{
    const CcdSensor *const sensor = drive->sensor;
    const gint32 start = ccd_sensor_picture_start(sensor);
    const gint32 end = ccd_sensor_picture_end(sensor);

    if (drive->reset.trace == NULL || resets_each_pixel(drive, window))
        return (CcdColumns){sensor->columns.effective, 0, 1};

    Reader reader = {drive, window.end, .clock.time = window.start - 1,
                     .is_resetting = ccd_tap_acts(&drive->reset, window.start - 1)};
    CcdColumns columns = {0};
    gint64 bin = DRAINED;
    gint32 first = 0;

    look_for_reset(&reader, window.start - 1);
    for (gint32 pixel = 0; pixel <= end; pixel++) {
        const gint64 next = next_bin(&reader);

        /* Dummy pixels after the picture add nothing to its last bin. */
        if (next == bin && (pixel < end || sensor->columns.rear_black > 0))
            continue;
        if (bin != DRAINED && first >= start)
            add_bin(&columns, first - start, pixel - first);
        bin = next;
        first = pixel;
    }
    columns.count *= sensor->outputs;
    columns.binning = MAX(columns.binning, 1);
    return columns;
}

gboolean ccd_columns_are_drained(const CcdSensorDrive *drive, CcdSpan window)
{
    CcdEdge release;

    return ccd_tap_acts(&drive->reset, window.start) &&
           (!ccd_trace_next_edge(drive->reset.trace, window.start, &release) ||
            release.time >= window.end ||
            ccd_sensor_drive_pixels(drive, (CcdSpan){window.start, release.time}) >=
                ccd_sensor_picture_end(drive->sensor));
}
