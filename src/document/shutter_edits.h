/* Edits that put the solver's answers in force. Each is one step to undo. */
#pragma once

#include "analysis/solver/hold.h"
#include "document/document.h"

/* At the moment pointed at, as ccd_document_set_values() does. */
gboolean ccd_document_set_shutter(CcdDocument *document, const CcdShutterPoint *point,
                                  GError **error);

/* The plan's length holds only if nothing else happens, so it takes the place of the starting
 * settings and of all events. `exposure` is then the long exposure. */
gboolean ccd_document_use_hold(CcdDocument *document, const CcdShutter *shutter,
                               const CcdHoldPlan *plan, CcdSpan *exposure, GError **error);
