/* What a check finds: the faults, and how each limit stands whether it is kept or not. */
#pragma once

#include "base/diagnostics.h"

typedef enum {
    CCD_STANDING_KEPT,
    CCD_STANDING_BROKEN,
    CCD_STANDING_UNJUDGED, /* It could not be measured well enough; `margin` says why */
    CCD_STANDING_UNUSED,   /* The waveform holds nothing that it applies to */
} CcdStanding;

/* "kept", "broken", "unjudged" or "unused", as JSON spells it. */
const char *ccd_standing_name(CcdStanding standing);

/* Texts are for people. */
typedef struct {
    CcdStanding standing;
    const char *code;
    const char *label;
    const char *value; /* The worst case; NULL when there is none */
    const char *limit;
    const char *margin; /* May be NULL */
    gboolean assumed;
} CcdMargin;

typedef struct {
    CcdDiagnostics *diagnostics;
    GArray *margins;         /* Of CcdMargin */
    gint64 ticks_per_second; /* Of the diagnostics' times: the timeline's, or the capture's */
    GStringChunk *texts;
} CcdVerdicts;

CcdVerdicts *ccd_verdicts_new(gint64 ticks_per_second);
void ccd_verdicts_free(CcdVerdicts *verdicts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdVerdicts, ccd_verdicts_free)

/* Copies the margin and its texts. */
void ccd_verdicts_add(CcdVerdicts *verdicts, const CcdMargin *margin);

/* Adds the one note that names each limit that could not be judged, if there is any. */
void ccd_verdicts_note_unjudged(CcdVerdicts *verdicts);

/* Whether any limit was found to be kept or broken. */
gboolean ccd_verdicts_judged_any(const CcdVerdicts *verdicts);
