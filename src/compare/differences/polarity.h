/* Finds the channels of a capture that were probed on the far side of an inverter. */
#pragma once

#include "compare/comparison.h"

/* Marks such signals, and adds one sentence with the --map option that would turn all of them
 * round, if there are any. */
void ccd_polarity_check(CcdComparison *comparison, CcdDiagnostics *warnings);
