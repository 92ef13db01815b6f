/* The table sequencer, for parts that are described by data alone. Settings choose a mode, a mode
 * is a cycle of fields, and a field is a list of regions. docs/own-part.md gives the file's keys.
 *
 * Not modelled: latch points other than the start of a field, triggers, resets that clear the
 * settings, and a pixel clock that differs from the oscillator. */
#pragma once

#include "engine/sequencer.h"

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

typedef struct {
    const CcdTableMode *modes; /* The first that fits is used, and one always does */
    CcdIndex mode_count;
    CcdTableRegions regions; /* In every field, beneath its own */
    const CcdTableForcing *forcings;
    CcdIndex forcing_count;
    CcdIndex shutter;        /* A pattern, or CCD_NONE */
    CcdIndex shutter_pulses; /* Settings, or CCD_NONE */
    CcdIndex extra_fields;
} CcdTablePart;

typedef struct {
    gint32 mode;
    gint32 field;
    gint32 reads_out;      /* It is not an extra field */
    gint32 carried_pulses; /* Shutter pulses from line 0, left over from the field before */
    gint32 pulses;         /* Shutter pulses from the line after the readout line */
} CcdTableLook;

extern const CcdSequencer ccd_table_sequencer;

/* draw.c */
gboolean ccd_table_holds(const CcdTableCondition *condition, const gint32 *values);
CcdIndex ccd_table_find_mode(const CcdTablePart *table, const gint32 *values); /* Or CCD_NONE */
gint32 ccd_table_count(const CcdState *state, CcdIndex setting);               /* 0 for CCD_NONE */
const CcdTableField *ccd_table_field(const CcdState *state);
CcdFieldShape ccd_table_field_shape(const CcdState *state, const CcdTableField *field);
CcdFieldShape ccd_table_shape(const CcdState *state);
void ccd_table_draw(const CcdState *state, CcdPainter *painter);

/* check.c. On failure `*culprit` is the mode, field, region or pattern that does not fit. */
gboolean ccd_table_find_misfit(const CcdState *state, gconstpointer *culprit, GError **error);
gboolean ccd_table_check(const CcdState *state, GError **error);

/* shutter.c */
void ccd_table_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);

/* describe.c */
char *ccd_table_describe_mode(const CcdState *state);
char *ccd_table_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
