/* The sequencers that device files can name. */
#pragma once

#include "engine/sequencer.h"

/* NULL when there is none of that name. */
const CcdSequencer *ccd_sequencer_find(const char *name);
