/* Edits of a document's events. Each is one step to undo. */
#pragma once

#include "document/document.h"

typedef enum {
    CCD_EVENT_WRITE,
    CCD_EVENT_WORD,
    CCD_EVENT_PIN_CHANGE,
    CCD_EVENT_PULSE,
    CCD_EVENT_KIND_COUNT,
} CcdEventKind;

gboolean ccd_event_kind_suits(CcdEventKind kind, const CcdDevice *device);

/* Something for the user to start from, with the values in force at that time. */
CcdEvent *ccd_event_draft(CcdEventKind kind, const CcdModel *model, CcdTicks time);

/* Puts `event` in place of `former`; or, if that is NULL or gone, before the first event that is
 * sent later. Gives its index, or -1. */
gint ccd_document_put_event(CcdDocument *document, const CcdEvent *former, CcdEvent *event,
                            GError **error);

gboolean ccd_document_remove_event(CcdDocument *document, guint index, GError **error);

/* The order of the list decides between events that are sent at the same moment. */
gboolean ccd_document_swap_events(CcdDocument *document, guint first, guint second, GError **error);

/* To the same line and clock of another field. One that is placed by time stays so. */
gboolean ccd_document_shift_event(CcdDocument *document, guint index, int fields, GError **error);
