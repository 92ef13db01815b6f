/* A setup as firmware has to carry it out: one write for each word and each change of a pin. */
#pragma once

#include "analysis/model.h"

/* In place of an event: the write sets up what is in force at time 0. */
#define CCD_WRITE_AT_START G_MAXUINT

typedef struct {
    CcdTicks at; /* For a word, its loading edge */
    guint event;
    CcdIndex setting;    /* CCD_NONE for a word */
    CcdIndex word;       /* CCD_NONE for a setting, and for a word that the part does not know */
    gboolean is_release; /* The end of a pulse */
    guint64 value;       /* The setting's, or the word's bits */
} CcdWrite;

/* Of CcdWrite, in the order in which the model takes them: those of the events alone; or after
 * those of the start, which are every word, and each pin that is changed then or later. */
GArray *ccd_writes_of_events(const CcdModel *model);
GArray *ccd_writes_list(const CcdModel *model);

/* When the write has the same effect: later than `start`, and by `end`. FALSE for one that acts at
 * once or never, and at the start. */
gboolean ccd_write_window(const CcdModel *model, const CcdWrite *write, CcdSpan *window);
