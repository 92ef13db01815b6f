/* The clauses that a summary of an edit is made of. The caller frees all text. */
#pragma once

#include "analysis/edit/signal_change.h"
#include "analysis/model.h"

/* Takes `number`, and puts "≈" before it if it is assumed. */
char *ccd_wording_mark(char *number, gboolean assumed);

/* "A, B and C", when `before_last` is " and ". */
char *ccd_wording_list(const GPtrArray *items, const char *before_last);

/* Of signals (CcdIndex): "V1A and V2", or "V1A, V2, V3 and 5 more signals". */
char *ccd_wording_of_signals(const CcdDevice *device, const GArray *signals);

/* Describes the first of the changes together with all that are like it, as in "V1A and V2 stop",
 * and removes those. */
char *ccd_wording_take_changes(GArray *changes, const CcdTimeline *after);

/* What was edited. */
typedef struct {
    char *text;         /* "SHD 192 → 200"; NULL if nothing was that could change a waveform */
    CcdIndex setting;   /* If it was just one setting; or CCD_NONE */
    gint32 values[2];   /* That setting's, before and after */
    CcdIndex parameter; /* Likewise */
    guint first_event;  /* The two setups share their events up to this one */
    gint event;         /* The one event of `after` that is new or changed, or -1 */
    gboolean event_moved;
    gboolean is_of_steps;
} CcdEditCause;

CcdEditCause ccd_wording_of_cause(const CcdSetup *before, const CcdSetup *after);
