/* The timing of a part that is described by data alone. Settings choose a mode, a mode is a cycle
 * of fields, and a field is a list of sections and regions. docs/device-file.md gives the keys.
 */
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

#define CCD_MAX_SECTIONS 16

/* Lines of one length; or a stretch that is no line at all, such as a flush or an integration. */
typedef struct {
    const char *label;
    gboolean is_stretch;
    CcdNumber lines;          /* 1 for a stretch */
    CcdNumber clocks;         /* Of each line, or of the stretch */
    gboolean fits_stages;     /* It is as long as its stages, and `clocks` is unused */
    const CcdIndex *patterns; /* On each of its lines */
    CcdIndex pattern_count;
    CcdIndex stage; /* A pattern that runs back to back from its start, or CCD_NONE */
    CcdNumber stages;
    gboolean stages_fill; /* They run to its end, which cuts the last off; `stages` is unused */
} CcdTableSection;

/* With sections, these give its shape; and the five numbers before `readout` are unused. */
typedef struct {
    const CcdTableSection *sections;
    CcdIndex section_count;
    CcdIndex readout_section; /* The readout is on its first line */
    CcdNumber clocks_per_line;
    CcdNumber full_lines;
    CcdNumber short_lines;
    CcdNumber short_clocks;
    CcdNumber readout_line;
    CcdIndex readout; /* A pattern, or CCD_NONE */
    CcdTableRegions regions;
} CcdTableField;

#define CCD_MAX_MODES 64

/* The step of a sequence that a drive mode serves. */
typedef enum {
    CCD_USE_PREVIEW,
    CCD_USE_FOCUS,
    CCD_USE_STILL,
    CCD_USE_NONE,
} CcdModeUse;

typedef struct {
    const char *label;
    CcdTableCondition when;
    CcdModeUse use;
    const CcdTableField *fields;
    CcdIndex field_count;
} CcdTableMode;

typedef struct {
    CcdIndex state;
    CcdTableCondition when;
} CcdTableForcing;

/* What has to hold between settings. Settings that break it are still drawn, and are reported. */
typedef struct {
    const char *code;
    const char *help;
    CcdSeverity severity;
    CcdBasis basis;
    const char *source;
    CcdNumber holds;
} CcdTableRequirement;

/* A setting that the solver works out from the one that it searches. */
typedef struct {
    CcdIndex setting;
    CcdNumber value;
} CcdDependentSetting;

#define CCD_MAX_DEPENDENT_SETTINGS 4

struct CcdTablePart {
    const CcdTableMode *modes; /* The first that fits is used, and one always does */
    CcdIndex mode_count;
    CcdTableRegions regions; /* In every field, beneath its own */
    const CcdTableForcing *forcings;
    CcdIndex forcing_count;
    CcdIndex shutter;        /* A pattern, or CCD_NONE */
    CcdIndex shutter_pulses; /* Settings, or CCD_NONE */
    CcdIndex extra_fields;
    CcdIndex exposure; /* A setting with which the exposure grows, or CCD_NONE */
    CcdDependentSetting dependents[CCD_MAX_DEPENDENT_SETTINGS];
    CcdIndex dependent_count;
    const CcdTableRequirement *requirements;
    CcdIndex requirement_count;
};
