/* Exports a setup as a Verilog module, or as that module's test bench. docs/fpga.md describes both.
 * The text is for programs as much as for people, so it is in English in every locale. */
#pragma once

#include "analysis/model.h"

#define CCD_MAX_CLOCK_MULTIPLE 64

/* All may be left zero. */
typedef struct {
    gint32 clock_multiple; /* 0 for the least up to 8 that holds every edge, or else a modest one */
    gboolean force;        /* Write even a setup that fails its check */
    gboolean is_bench;
    CcdTicks end;            /* Of the bench's run; 0 for a frame after the last event */
    const CcdIndex *signals; /* That the bench dumps; NULL for all */
    CcdIndex signal_count;
} CcdVerilogOptions;

/* The caller frees it. Fails with CCD_ERROR_LIMIT only where `force` would let it go on.
 * `warnings` may be NULL. */
char *ccd_verilog_text(const CcdModel *model, const CcdVerilogOptions *options,
                       CcdDiagnostics *warnings, GError **error);
