#include "analysis/sensor/columns.h"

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
