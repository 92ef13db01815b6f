/* Lays the words of a timeline on the three serial wires. */
#pragma once

#include "device/serial_port.h"
#include "engine/timeline.h"
#include "trace/wave.h"

/* Gives each CcdSentWord its place on the wires. */
void ccd_serial_place_words(const CcdTimeline *timeline, GArray *words);

/* The signal's trace with the words laid over it. One that words do not touch comes back as it is.
 */
CcdTrace ccd_serial_add_words(CcdWavePool *pool, const CcdTimeline *timeline, CcdIndex signal,
                              CcdTrace trace);
