/* Reports where the waveform damages the picture, as the charge model finds it. */
#pragma once

#include "analysis/sensor/field.h"

/* Of edges that parameters placed, so many readouts are looked at, and so many different ones are
 * followed; a note says where that stopped the checks. Measured edges are all followed. */
#define CCD_MAX_CHECKED_READOUTS 10000
#define CCD_MAX_CHECKED_FIELDS 500

/* Whether these checks made it. */
gboolean ccd_sensor_check_made(const CcdDiagnostic *diagnostic);

/* Checks each readout that starts within the span. */
void ccd_sensor_check(const CcdSensorDrive *drive, CcdSpan span, CcdDiagnostics *diagnostics);
