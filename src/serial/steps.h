/* A setup's events as firmware has to carry them out: one step for each word and each pin. */
#pragma once

#include "analysis/model.h"

typedef struct {
    CcdTicks at; /* For a word, its loading edge */
    guint event;
    guint order;
    CcdIndex setting; /* CCD_NONE for a word */
    CcdIndex word;    /* CCD_NONE for a setting, and for a word that the part does not know */
    gboolean is_release;
    guint64 value; /* The setting's, or the word's bits */
} CcdStep;

/* Of CcdStep, in the order in which the model takes them. */
GArray *ccd_steps_list(const CcdModel *model);
