/* A map of the sensor's rows for one frame: the whole array, a few rows close up, and a legend. */
#pragma once

#include "analysis/sensor/output.h"
#include "analysis/sensor/packets.h"
#include "scene/scene.h"

#define CCD_ARRAY_MAP_HEIGHT_PX 226

/* `rows` is what ccd_sensor_output_map() gave. The close-up follows the charge that is leaving, as
 * `packets` has it; or else it starts at the picture's first line. */
CcdScene *ccd_array_map_layout(const CcdSensor *sensor, const GArray *rows,
                               const CcdSensorPackets *packets, double width);

/* When the row at a point of the scene leaves the sensor, or the next row that does. */
gboolean ccd_array_map_time_at(const CcdScene *scene, const GArray *rows, double x, double y,
                               CcdTicks *time);

/* Moves `time` on by that many of the moments at which rows leave the sensor, or back for a
 * negative count, and stops at the frame's last or first. FALSE when there is none that way. */
gboolean ccd_array_map_step(const GArray *rows, gint32 count, CcdTicks *time);

/* "Added 516, Skipped 1034": the legend's counts of effective rows. The caller frees it. */
char *ccd_array_map_describe(const CcdSensor *sensor, const GArray *rows);
