/* The end of the vertical register in section: its electrodes, the wells under those that are high,
 * the packets in the wells, and the horizontal register that they move toward. */
#pragma once

#include "analysis/sensor/packets.h"
#include "scene/scene.h"

#define CCD_CHARGE_STRIP_HEIGHT_PX 96

CcdScene *ccd_charge_strip_layout(const CcdSensor *sensor, const CcdSensorPackets *packets,
                                  double width);
