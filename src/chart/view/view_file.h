/* A view as the settings file's "view" object. Every key may be left out; docs/files.md lists
 * them.
 *
 *   { "line": "1:1:0",
 *     "v": { "from": "0:0:0", "to": "40ms", "rows": ["VD", "HD", "V1A"] },
 *     "h": { "from": "1:1:0", "to": "1:1:300", "rows": ["HD", "H1"] } }
 */
#pragma once

#include "chart/view/view.h"

/* `text` is a CcdSetup's `view`, and may be NULL. What is missing or cannot be used keeps its
 * default; each fault adds a "bad-view" warning to `warnings`, which may be NULL. */
CcdView ccd_view_read(const CcdModel *model, const char *text, CcdDiagnostics *warnings);

/* Whether it was saved with the drivers' inputs on show. A view that is read has the pins of the
 * model that it is read for, so ask this first. */
gboolean ccd_view_text_has_driver_pins(const char *text);

/* Adds that warning, for an error located in the text. Takes the error. */
void ccd_view_warn(CcdDiagnostics *warnings, GError *error);

/* Text for a CcdSetup's `view`; the caller frees it. What is at its default is left out, so that
 * it follows the settings. Keys of `former` (may be NULL) that we do not know are kept. */
char *ccd_view_write(const CcdView *view, const CcdModel *model, const char *former);
