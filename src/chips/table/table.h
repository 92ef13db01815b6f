/* The table sequencer, which runs a device/table.h.
 *
 * Not modelled: latch points other than the start of a field, triggers, resets that clear the
 * settings, and a pixel clock that differs from the oscillator. */
#pragma once

#include "device/table.h"
#include "engine/sequencer.h"

typedef struct {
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
