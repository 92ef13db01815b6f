/* Edits of a document's steps. Each writes their events afresh, and is one step to undo. */
#pragma once

#include "document/document.h"

/* At the end, with the usual count or exposure; or a longer exposure, if the part needs that. */
gboolean ccd_document_add_step(CcdDocument *document, CcdStepKind kind, GError **error);

/* `text` is its count of fields, or its exposure. */
gboolean ccd_document_set_step_value(CcdDocument *document, guint index, const char *text,
                                     GError **error);
gboolean ccd_document_swap_steps(CcdDocument *document, guint first, guint second, GError **error);
gboolean ccd_document_remove_step(CcdDocument *document, guint index, GError **error);

/* For events that were edited, or written for other settings. */
gboolean ccd_document_rewrite_steps(CcdDocument *document, GError **error);
