/* The built-in sensors, which device files name and which can be opened by themselves. */
#pragma once

#include "device/sensor.h"

/* By ID, in any letter case. It lasts as long as the program. */
const CcdSensor *ccd_sensor_catalog_open(const char *id, GError **error);
