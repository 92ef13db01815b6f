/* The end of the vertical register in section: its electrodes, the wells under those that are high,
 * the packets in the wells, and the horizontal register that they move toward. */
#pragma once

#include "analysis/sensor/packets.h"
#include "scene/scene.h"

#define CCD_CHARGE_STRIP_HEIGHT_PX 96

#define CCD_LINE_MAP_HEIGHT_PX 76

/* What stands for the strip on a linear sensor: the parts of its line, in the order in which they
 * come out, and how far that has got. */
CcdScene *ccd_line_map_layout(const CcdSensor *sensor, const CcdSensorPackets *packets,
                              double width);

CcdScene *ccd_charge_strip_layout(const CcdSensor *sensor, const CcdSensorPackets *packets,
                                  double width);
