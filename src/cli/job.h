/* Progress for a long job: shown on a terminal, and cancelled by Ctrl+C or a request to stop, so
 * that the job can clear away its partial file. One job runs at a time. */
#pragma once

#include "base/progress.h"

typedef struct CcdJob CcdJob;

CcdJob *ccd_job_begin(void);
const CcdProgress *ccd_job_progress(const CcdJob *job);

/* If a signal cancelled the job, the program now ends by that signal, as shells expect. */
void ccd_job_end(CcdJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdJob, ccd_job_end)
