/* Exports a timeline as a value change dump. docs/files.md describes the form. */
#pragma once

#include "base/progress.h"
#include "engine/timeline.h"

#define CCD_VCD_MAX_BYTES ((guint64)2 << 30)

typedef enum {
    CCD_VCD_1_NS,
    CCD_VCD_100_PS,
    CCD_VCD_10_PS,
    CCD_VCD_1_PS,
} CcdVcdTimescale;

/* "1ns", "100ps", "10ps" or "1ps". */
gboolean ccd_vcd_timescale_parse(const char *text, CcdVcdTimescale *timescale, GError **error);

/* All but the span may be left zero. */
typedef struct {
    CcdSpan span;
    const CcdIndex *signals; /* In order; NULL for all but the pixel-rate ones */
    CcdIndex signal_count;
    CcdVcdTimescale timescale;
    const char *title;
    gboolean force; /* Write even more than CCD_VCD_MAX_BYTES */
} CcdVcdOptions;

/* About how large the file would be. It walks no span, so it is quick for any. */
guint64 ccd_vcd_estimate_bytes(const CcdTimeline *timeline, const CcdVcdOptions *options);

/* Fails with CCD_ERROR_LIMIT, before writing, only when `force` would let it go on; the message
 * gives the size and how to narrow it, and the caller adds how to force it. `warnings`
 * learns of pulses too short for the timescale. It and `progress` may be NULL.
 */
gboolean ccd_vcd_write(const CcdTimeline *timeline, const CcdVcdOptions *options, const char *path,
                       const CcdProgress *progress, CcdDiagnostics *warnings, GError **error);
