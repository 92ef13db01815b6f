/* Which shutter settings are legal in one drive mode, so that they can be searched. It says nothing
 * of the exposures that they give: those are measured on the waveform. */
#pragma once

#include "device/table.h"

#define CCD_MAX_SHUTTER_RANGES 4
#define CCD_MAX_SHUTTER_VALUES 8

/* Lists of these end at the first NULL name. */
typedef struct {
    const char *setting;
    gint32 value;
} CcdNamedValue;

#define CCD_WHOLE_FIELD G_MAXINT32

/* Unused when `setting` is NULL. It stops at the most that the setting can hold. */
typedef struct {
    const char *setting;
    gint32 minimum;
    gint32 maximum;
} CcdShutterAxis;

/* Exposure grows with `coarse`, and moves steadily one way with `fine`. Shutter settings that only
 * other ranges name are 0. */
typedef struct {
    CcdNamedValue fixed[CCD_MAX_SHUTTER_VALUES];
    CcdShutterAxis coarse;
    CcdShutterAxis fine;
    const CcdDependentSetting *dependents; /* Worked out once the others are set */
    CcdIndex dependent_count;
} CcdShutterRange;

typedef struct {
    CcdNamedValue settings[CCD_MAX_SHUTTER_VALUES];
    CcdModeUse use;
} CcdDriveMode;

typedef struct {
    CcdShutterRange ranges[CCD_MAX_SHUTTER_RANGES]; /* The first starts at no shutter pulses */
    gint32 range_count;
    CcdNamedValue running[CCD_MAX_SHUTTER_VALUES]; /* Undoes sleep, reset and a held readout */
    CcdNamedValue hold[CCD_MAX_SHUTTER_VALUES];    /* Stops readout and shutter pulses; or empty */
    CcdNamedValue pause[CCD_MAX_SHUTTER_VALUES];   /* The same, but perhaps not for ever */

    /* The allowed drive modes that settings can choose from here. */
    CcdDriveMode modes[CCD_MAX_MODES];
    gint32 mode_count;

    /* For a still that a mechanical shutter ends. */
    CcdNamedValue bias;   /* The pin that starts substrate bias control, if there is one */
    CcdSeconds bias_lead; /* How long before the exposure that has to start */
    gint32 sweep_fields;  /* Fields with no readout that have to follow the closing */

    CcdNamedValue ends_by_pin; /* Lets a pin end a triggered exposure, on a part that can */
} CcdShutterScheme;

static inline void ccd_shutter_scheme_add_mode(CcdShutterScheme *scheme, CcdDriveMode mode)
{
    scheme->modes[scheme->mode_count++] = mode;
}
