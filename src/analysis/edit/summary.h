/* One sentence on what an edit changed, or on why it changed nothing. It is worked out from the two
 * models alone, so it serves every part, and an edit that is only being considered as well. */
#pragma once

#include "analysis/model.h"

typedef struct {
    /* "LDAD 90° → 270°: ADCLK comes half a pixel later." NULL for an edit that could not have
     * changed a waveform, such as a new title. */
    char *sentence;
    CcdIndex signal; /* The row that shows the change best; CCD_NONE when no waveform changed */
    CcdTicks time;   /* Where to look, in the model after the edit */
    CcdTicks detail_ticks; /* For a change within a line, the time that holds it; otherwise 0 */
} CcdEditSummary;

/* The two are of one part. */
CcdEditSummary ccd_edit_summarise(const CcdModel *before, const CcdModel *after);

void ccd_edit_summary_clear(CcdEditSummary *summary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdEditSummary, ccd_edit_summary_clear)
