/* The pictures that a sequence takes, each measured on its own stretch of the waveform. */
#pragma once

#include "analysis/sensor/output.h"

/* The exposure that the sequence is there for. In this order: a triggered one, one that the
 * mechanical shutter ends, the longest of those that span several fields, one in another drive mode
 * than the starting one, the one that takes longest to read, and the first after the last event.
 * Empty when there are no events, or nothing is read out after them. */
CcdSpan ccd_pictures_find_main(const CcdSetup *setup, const CcdTimeline *timeline);

/* The time from this exposure's picture to the next, if pictures come at that rate there; or 0 for
 * one that stands alone. */
CcdTicks ccd_picture_period(const CcdTimeline *timeline, const CcdExposure *exposure);

/* These need a sensor: what comes out, and when its last effective line has. */
CcdSensorOutput ccd_picture_output(const CcdSensorDrive *drive, const CcdExposure *exposure);
CcdTicks ccd_picture_end(const CcdSensorDrive *drive, const CcdExposure *exposure);
