/* Which columns of a line reach the user. The reset gate decides: pixels between two of its pulses
 * are binned on the output, and those that arrive while it is held on are thrown away. */
#pragma once

#include "analysis/sensor/drive.h"

typedef struct {
    gint32 count;   /* Whole bins of effective pixels, from all outputs together */
    gint32 first;   /* The effective column at which the first output's first bin starts, from 0 */
    gint32 binning; /* Pixels in each bin */
} CcdColumns;

/* Of the line whose pixels come out within `window`. */
CcdColumns ccd_columns_measure(const CcdSensorDrive *drive, CcdSpan window);

/* Whether the reset gate is held on from the window's start until the line has passed. */
gboolean ccd_columns_are_drained(const CcdSensorDrive *drive, CcdSpan window);
