/* The inside of a document, shared by the files that each look after one side of it. */
#pragma once

#include "document/document.h"

typedef enum {
    CCD_DRAG_NONE,
    CCD_DRAG_BEGUN,
    CCD_DRAG_HAS_STEP,
} CcdDragState;

typedef struct {
    gboolean pointed; /* Or else at the start */
    gint event;       /* The one that is followed, or -1 */
} CcdMoment;

#define CCD_THE_START ((CcdMoment){.pointed = FALSE, .event = -1})

/* A part's text that cannot be used as it is. Both are NULL when there is none. */
typedef struct {
    char *text;
    char *mistakes;
} CcdUnsound;

struct _CcdDocument {
    GObject parent_instance;
    CcdModel *model;
    CcdMoment moment;
    CcdSetup *saved;
    gboolean marked_modified;
    char *path;
    CcdUnsound unsound;
    char *saved_part_text;
    GPtrArray *undo_steps; /* The nearest last */
    GPtrArray *redo_steps;
    CcdDragState drag;
    CcdDocumentRunner run; /* May be NULL */
    gpointer runner_data;
    gboolean prepares_driver_pins;
    gboolean is_slow; /* Unless the last edit is known to have been quick */
};

/* document.c. The second takes the reference. */
void ccd_document_emit_changed(CcdDocument *self);
void ccd_document_show_model(CcdDocument *self, CcdModel *model, CcdMoment moment);

/* moment.c: where the moment goes with an edit to `setup`, and the model there. */
CcdMoment ccd_document_carried_moment(const CcdDocument *self, const CcdSetup *setup);
CcdModel *ccd_document_model_at(CcdDocument *self, const CcdSetup *setup, CcdMoment moment,
                                GError **error);

/* part_text.c */
void ccd_unsound_set(CcdUnsound *unsound, const char *text, const char *mistakes);
CcdModel *ccd_document_model_of_part(CcdDocument *self, const CcdSetup *setup, const char *text,
                                     const char *path, GError **error);

/* history.c: an empty list of steps; and a step that holds the present setup. */
GPtrArray *ccd_history_new(void);
void ccd_history_record(CcdDocument *self);
