/* What `compare` prints. */
#pragma once

#include "cli/command.h"
#include "compare/calibration/calibration.h"
#include "compare/comparison.h"

/* Gives the call its result, its warnings and its verdict. `calibration` may be NULL. */
void ccd_print_comparison(const CcdComparison *comparison, const CcdCalibration *calibration,
                          gboolean list_all, CcdCall *call);
