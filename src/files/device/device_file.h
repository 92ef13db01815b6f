/* The device file: a CcdDevice as JSON. */
#pragma once

#include "device/sensor.h"

#define CCD_DEVICE_FORMAT "ccd-timing-device"
#define CCD_DEVICE_VERSION 1

/* One of the files that are compiled in; its texts are translated. `name` is for messages. */
const CcdDevice *ccd_device_file_parse_built_in(const char *text, const char *name, GError **error);

/* A user's file, which is tried out as well as read. `path` is absolute. */
const CcdDevice *ccd_device_file_parse(const char *text, const char *name, const char *path,
                                       GError **error);

/* A built-in sensor, by ID in any letter case. It lasts as long as the program. */
const CcdSensor *ccd_sensor_catalog_open(const char *id, GError **error);
