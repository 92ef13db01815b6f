/* Exports a timeline for WaveDrom, with a column for each change. docs/files.md has the form. */
#pragma once

#include "export/waveforms/changes.h"

/* Fails with CCD_ERROR_LIMIT, before writing, only when `force` would let it go on. `progress` may
 * be NULL. */
gboolean ccd_wavejson_write(const CcdTimeline *timeline, const CcdChangeOptions *options,
                            const char *path, const CcdProgress *progress, GError **error);
