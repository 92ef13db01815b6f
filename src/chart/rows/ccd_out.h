/* The "CCD out" row: what leaves the sensor, as lines in the V-rate chart and as pixels in the
 * H-rate chart. */
#pragma once

#include "chart/providers.h"

void ccd_sensor_provide_lanes(CcdSupply *supply, const CcdModel *model, const CcdView *view);
