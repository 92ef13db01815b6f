/* The numbers written along rows. Each stays within its row, clear of the waveform and of the
 * others; one that has no room is left out. */
#pragma once

#include "chart/plot.h"

/* The clock count, or close up the phase, at each of `edges` (of CcdTarget, in order of time). */
void ccd_annotate_edges(const CcdPlot *plot, const CcdRow *row, const GArray *edges);

/* "201 pulses", for the shutter pulses between each two readouts. */
void ccd_annotate_pulse_counts(const CcdPlot *plot, const CcdRow *row);

/* Each level's voltage, to the right of the plot and in at most CCD_VOLTS_WIDTH_PX. */
#define CCD_VOLTS_WIDTH_PX 44
void ccd_annotate_volts(const CcdPlot *plot, const CcdRow *row);

/* A bar for each exposure, with its length. The one that is `selected` gets an outline. */
void ccd_annotate_exposures(const CcdPlot *plot, CcdSpan selected, double top, double height);
