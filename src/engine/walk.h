/* Runs a setup's sequencer through its events in one forward pass, and fills a schedule. Once the
 * state recurs, it skips to the next event. */
#pragma once

#include "engine/machine_private.h"

/* `parameters` outlive the schedule. Fails for an event past the longest timeline. */
gboolean ccd_walk(const CcdSetup *setup, const CcdParameters *parameters, CcdRaster *schedule,
                  CcdRecord *record, const CcdProgress *progress, GError **error);
