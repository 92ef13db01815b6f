/* The sensor's edges one at a time, and what each does to the charge, in words. */
#pragma once

#include "analysis/sensor/packets.h"

/* The nearest edge of a vertical clock, a readout pulse or a shutter pulse that is later, or else
 * earlier, than `*time`, which is moved to it. Returns its tap, or NULL when there is none. */
const CcdTap *ccd_sensor_step(const CcdSensorDrive *drive, gboolean later, CcdTicks *time);

/* What the edges at exactly `time` do; with none, what goes on then. The caller frees it. */
char *ccd_sensor_story(const CcdSensorDrive *drive, CcdTicks time);

/* "7+9", "7–40", "OB" or ""; and "rows 7 and 9", "optical black" or "no charge". Rows count from 1
 * at the first effective one. The caller frees them. */
char *ccd_charge_label(const CcdSensor *sensor, const CcdCharge *charge);
char *ccd_charge_describe(const CcdSensor *sensor, const CcdCharge *charge);

/* "1536 × 1024 effective pixels, full frame". The caller frees it. */
char *ccd_sensor_describe(const CcdSensor *sensor);

/* "V1A, V1B and V2", for bit N as pin N. The caller frees it. */
char *ccd_sensor_pin_names(const CcdSensor *sensor, guint32 pins);
