/* Reads a sensor's response to light. */
#pragma once

#include "device/sensor.h"
#include "files/device/reader.h"

/* Reads “response” and “areas” from a description whose kind, rows and columns are known. */
gboolean ccd_read_response(CcdDeviceReader *reader, CcdJson description, CcdSensor *sensor);
