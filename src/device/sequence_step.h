/* What the user asks of one stretch of a sequence. analysis/sequence turns steps into events. */
#pragma once

#include "base/ticks.h"

#define CCD_MAX_SEQUENCE_STEPS 100

typedef enum {
    CCD_STEP_PREVIEW,
    CCD_STEP_FOCUS,
    CCD_STEP_STILL,
    CCD_STEP_LONG,
    CCD_STEP_TRIGGER,
    CCD_STEP_KIND_COUNT,
} CcdStepKind;

typedef struct {
    CcdStepKind kind;
    gint32 fields;       /* Of a preview or a focus step */
    CcdSeconds exposure; /* Of the others */
} CcdSequenceStep;

/* As files and commands spell them, in order and ending at NULL. */
extern const char *const ccd_step_kind_names[];
const char *ccd_step_kind_label(CcdStepKind kind);
gboolean ccd_step_kind_parse(const char *text, CcdStepKind *kind, GError **error);

static inline gboolean ccd_step_kind_counts_fields(CcdStepKind kind)
{
    return kind == CCD_STEP_PREVIEW || kind == CCD_STEP_FOCUS;
}

/* With the usual count or exposure. */
CcdSequenceStep ccd_sequence_step_default(CcdStepKind kind);

/* Its count of fields, or its exposure. The caller frees the text. */
gboolean ccd_sequence_step_parse_value(CcdSequenceStep *step, const char *text, GError **error);
char *ccd_sequence_step_value_to_text(const CcdSequenceStep *step);

/* KIND or KIND:VALUE. */
gboolean ccd_sequence_step_parse(const char *text, CcdSequenceStep *step, GError **error);

gboolean ccd_sequence_step_equal(const CcdSequenceStep *a, const CcdSequenceStep *b);
