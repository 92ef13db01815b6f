/* Reads the "table" of a device file, as reader.h does the rest. */
#pragma once

#include "chips/table/table.h"
#include "files/device/reader.h"

typedef enum {
    CCD_USE_LINES,
    CCD_USE_STAGES,
    CCD_USE_READOUT,
} CcdPatternUse;

gboolean ccd_read_condition(CcdDeviceReader *reader, CcdJson json, CcdTableCondition *condition);

/* The name of a pattern, which has to suit its use. */
gboolean ccd_read_pattern_use(CcdDeviceReader *reader, CcdJson json, CcdPatternUse use,
                              CcdIndex *index);

/* The object's "regions". */
gboolean ccd_read_regions(CcdDeviceReader *reader, CcdJson object, CcdTableRegions *regions);

/* The field's "sections", and with them its readout. */
gboolean ccd_read_sections(CcdDeviceReader *reader, CcdJson json, CcdTableField *field);

/* After every other section but the charts. */
gboolean ccd_read_table(CcdDeviceReader *reader);

/* Last of all, for a user's file: builds each mode and each chart, so that none fails later. */
void ccd_try_device(CcdDeviceReader *reader);
