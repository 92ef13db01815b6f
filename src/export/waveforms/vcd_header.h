/* The declarations at the top of a value change dump, and the names that its changes use. */
#pragma once

#include "export/waveforms/vcd_writer.h"

typedef enum {
    CCD_VCD_ABOVE_LOWEST, /* The only one that a two-level pin has */
    CCD_VCD_AT_HIGHEST,
    CCD_VCD_VOLTS,
    CCD_VCD_VARIABLE_COUNT,
} CcdVcdVariable;

/* Appends the identifier of one variable of the `place`th exported signal. */
void ccd_vcd_append_code(GString *text, guint place, CcdVcdVariable variable);

/* All up to the first time stamp. `signals` is of CcdIndex. */
GString *ccd_vcd_header(const CcdTimeline *timeline, const CcdVcdOptions *options,
                        const GArray *signals);
