/* Exports a timeline as a table with a row for each change. docs/files.md describes the form. */
#pragma once

#include "export/waveforms/changes.h"

/* Fails with CCD_ERROR_LIMIT, before writing, only when `force` would let it go on. `warnings`
 * learns which signals have assumed edges. It and `progress` may be
 * NULL. */
gboolean ccd_csv_write(const CcdTimeline *timeline, const CcdChangeOptions *options,
                       const char *path, const CcdProgress *progress, CcdDiagnostics *warnings,
                       GError **error);
