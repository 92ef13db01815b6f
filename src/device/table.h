/* The timing of a part that is described by data alone. Settings choose a mode, a mode is a cycle
 * of fields, and a field is a list of regions. docs/own-part.md gives the file's keys. */
#pragma once

#include "device/device.h"

/* The one latch point: the fall of the vertical sync. */
#define CCD_TABLE_LATCH "vd"

/* Holds while each of the settings has its value; so always, when there are none. */
typedef struct {
    const CcdIndex *settings;
    const gint32 *values;
    CcdIndex count;
} CcdTableCondition;

typedef enum {
    CCD_REGION_LINES,
    CCD_REGION_STAGES,
    CCD_REGION_HOLD,
} CcdRegionKind;

typedef struct {
    CcdRegionKind kind;
    CcdTableCondition when;
    CcdIndex pattern; /* For lines and stages */
    CcdIndex signal;  /* For a hold */
    CcdLevel level;
    CcdNumber line;
    CcdNumber clock;
    gboolean to_end; /* It reaches the end of the field, and `to_line` is unused */
    CcdNumber to_line;
    CcdNumber to_clock;
    CcdNumber count; /* Of stages */
    gint32 every;
} CcdTableRegion;

typedef struct {
    const CcdTableRegion *items;
    CcdIndex count;
} CcdTableRegions;

typedef struct {
    CcdNumber clocks_per_line;
    CcdNumber full_lines;
    CcdNumber short_lines;
    CcdNumber short_clocks;
    CcdNumber readout_line;
    CcdIndex readout; /* A pattern, or CCD_NONE */
    CcdTableRegions regions;
} CcdTableField;

typedef struct {
    const char *label;
    CcdTableCondition when;
    const CcdTableField *fields;
    CcdIndex field_count;
} CcdTableMode;

typedef struct {
    CcdIndex state;
    CcdTableCondition when;
} CcdTableForcing;

struct CcdTablePart {
    const CcdTableMode *modes; /* The first that fits is used, and one always does */
    CcdIndex mode_count;
    CcdTableRegions regions; /* In every field, beneath its own */
    const CcdTableForcing *forcings;
    CcdIndex forcing_count;
    CcdIndex shutter;        /* A pattern, or CCD_NONE */
    CcdIndex shutter_pulses; /* Settings, or CCD_NONE */
    CcdIndex extra_fields;
};
