#include "export/verilog/picture_lines.h"

#include "analysis/sensor/columns.h"
#include "analysis/sensor/stream.h"

GArray *ccd_picture_lines_of(const CcdSensorDrive *drive, const CcdReadout *readout)
{
    const CcdSensor *const sensor = drive->sensor;
    g_autoptr(CcdSensorField) field = ccd_sensor_field_new(drive, readout);
    GArray *const runs = g_array_new(FALSE, FALSE, sizeof(CcdPictureLines));

    for (guint i = 0; i < field->spans->len; i++) {
        const CcdSensorSpan *const span = &g_array_index(field->spans, CcdSensorSpan, i);
        if (span->content != CCD_CONTENT_EFFECTIVE || span->flaw != CCD_FLAW_NONE)
            continue;

        const CcdSpan line = ccd_sensor_span_line(span, 0).span;
        const CcdColumns columns = ccd_columns_measure(drive, line);
        const CcdTicks edge = ccd_sensor_drive_pixel_time(
            drive, line, ccd_sensor_picture_start(sensor) + columns.first);
        const CcdPictureLines run = {
            .start = edge - ccd_raster_locate(drive->taps.raster, edge).past_clock,
            .period = span->period,
            .count = span->count,
            .pixel_ticks =
                ccd_sensor_drive_line_ticks(drive, edge) / ccd_sensor_line_pixels(sensor),
            .bins = columns.count / sensor->outputs,
            .binning = columns.binning,
        };
        if (run.bins > 0)
            g_array_append_val(runs, run);
    }
    return runs;
}
