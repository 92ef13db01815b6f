/* Edits that put the solver's answers in force. Each is one step to undo.
 *
 * A sequence that is one long exposure and nothing else is itself such an answer, so the next
 * answer takes its place. */
#pragma once

#include "analysis/solver/shutter.h"
#include "document/document.h"

gboolean ccd_document_is_one_long_exposure(CcdDocument *document);

/* At the moment pointed at, as ccd_document_set_values() does. At the start, steps follow suit. */
gboolean ccd_document_set_shutter(CcdDocument *document, const CcdShutterPoint *point,
                                  GError **error);

/* The document's setup with a long exposure as its last step, whose span is then `exposure`. */
CcdSetup *ccd_document_plan_long_exposure(CcdDocument *document, CcdSeconds target,
                                          CcdSpan *exposure, GError **error);
gboolean ccd_document_use_long_exposure(CcdDocument *document, CcdSeconds target, CcdSpan *exposure,
                                        GError **error);
