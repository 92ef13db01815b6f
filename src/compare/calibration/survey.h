/* A survey is one round of a calibration: it reads a value for each parameter that an aligned
 * capture shows. Only this folder uses it. */
#pragma once

#include "compare/alignment/alignment.h"

typedef struct {
    gboolean shown;
    double value;
    double uncertainty;
} CcdEstimate;

typedef struct {
    const CcdAlignment *alignment;
    const CcdSetup *setup; /* That of the alignment's timeline */
    const CcdProgress *progress;
    CcdEstimate *readings; /* One for each parameter */
} CcdSurvey;

/* Whether the device file only assumes it. `parameter` may be CCD_NONE. */
gboolean ccd_survey_is_open(const CcdSurvey *survey, CcdIndex parameter);

/* Each fills in readings, and fails only when cancelled. Each needs those before it to be right. */
gboolean ccd_survey_lengths(CcdSurvey *survey, GError **error); /* Of lines and fields */
gboolean ccd_survey_lines(CcdSurvey *survey, GError **error);   /* Line numbers, counts, choices */
gboolean ccd_survey_edges(CcdSurvey *survey, GError **error);   /* Clocks and phases */
