/* The table sequencer, which runs a device/table.h.
 *
 * Not modelled: latch points other than the start of a field, triggers, and resets that clear the
 * settings. */
#pragma once

#include "device/table.h"
#include "engine/sequencer.h"

/* A stretch may be longer. */
#define CCD_TABLE_MAX_LINE_CLOCKS 100000000

typedef struct {
    gint32 fits; /* The numbers fit together under the settings in force, so there is a shape */
    gint32 mode;
    gint32 field;
    gint32 reads_out;      /* It is not an extra field */
    gint32 carried_pulses; /* Shutter pulses from line 0, left over from the field before */
    gint32 pulses;         /* Shutter pulses from the line after the readout line */
} CcdTablePlan;

extern const CcdSequencer ccd_table_sequencer;

/* draw.c */
gboolean ccd_table_holds(const CcdTableCondition *condition, const gint32 *values);
CcdIndex ccd_table_find_mode(const CcdTablePart *table, const gint32 *values); /* Or CCD_NONE */
gint32 ccd_table_count(const CcdState *state, CcdIndex setting);               /* 0 for CCD_NONE */
const CcdTableField *ccd_table_field(const CcdState *state);
CcdAmount ccd_table_section_clocks(const CcdState *state, const CcdTableSection *section);
CcdFieldShape ccd_table_field_shape(const CcdState *state, const CcdTableField *field);
CcdFieldShape ccd_table_shape(const CcdState *state);
void ccd_table_draw(const CcdState *state, CcdPainter *painter);

/* check.c. On failure `*culprit` is the mode, field, section, region or pattern that does not fit.
 */
gboolean ccd_table_check_mode(const CcdState *state, const CcdTableMode *mode,
                              gconstpointer *culprit, GError **error);
gboolean ccd_table_check(const CcdState *state, GError **error);

/* NULL if the settings keep the requirement; or else a sentence, which the caller frees. */
char *ccd_table_describe_breach(const CcdState *state, const CcdTableRequirement *requirement);

/* shutter.c */
void ccd_table_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);

/* describe.c */
char *ccd_table_describe_mode(const CcdState *state);
char *ccd_table_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
