/* Puts one signal's trace together. */
#pragma once

#include "engine/machine_private.h"

/* From the drawings that the schedule shows. */
CcdTrace ccd_assemble_output(CcdWavePool *pool, const CcdRaster *schedule, CcdIndex signal);

/* From an input pin's level before time 0, and its changes (of CcdPinChange). */
CcdTrace ccd_assemble_input(CcdWavePool *pool, CcdLevel initial, const GArray *changes);
