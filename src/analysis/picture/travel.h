/* How long the packets of one readout stay at each stage of the vertical register, on their way in
 * from its far end and out to the horizontal register. That is where smear comes from. */
#pragma once

#include "analysis/sensor/field.h"

/* A stretch at a steady pace. Packet S stands at stage S - N for each N from `first` to before
 * `end`, which count transfers from the readout. */
typedef struct {
    gint64 first;
    gint64 end;
    double lit_s; /* At each stage, with the mechanical shutter open */
    double total_s;
} CcdTravelLeg;

/* Stages that lie beside, or are, the sensor's rows. */
gint32 ccd_travel_stages(const CcdSensor *sensor);

/* Of CcdTravelLeg. A full-frame sensor's rest around the readout is its exposure, so it is no leg:
 * `*rest` gives it. */
GArray *ccd_travel_find(const CcdSensorDrive *drive, const CcdSensorField *field, CcdSpan *rest);

/* How long the mechanical shutter is open within the span, or all of it where there is none. */
double ccd_travel_lit_s(const CcdSensorDrive *drive, CcdSpan span);
