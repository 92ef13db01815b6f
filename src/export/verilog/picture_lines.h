/* When the usable pixels of a readout come out, by the sensor model. */
#pragma once

#include "analysis/sensor/drive.h"

/* Lines at equal distances. Times are whole pixel clocks of the raster. */
typedef struct {
    CcdTicks start; /* Of the first line's first usable pixel */
    CcdTicks period;
    gint32 count;
    CcdTicks pixel_ticks;
    gint32 bins; /* In a line, from one output */
    gint32 binning;
} CcdPictureLines;

/* Of CcdPictureLines, in order of time. `drive` is a timeline's. */
GArray *ccd_picture_lines_of(const CcdSensorDrive *drive, const CcdReadout *readout);
