/* The solver's answers, for people. The caller frees the text. */
#pragma once

#include "analysis/solver/solver.h"

/* "SMD=1 SHD=200" */
char *ccd_format_assignments(const CcdDevice *device, const CcdAssignment *assignments,
                             CcdIndex count);

/* "0.9% short", "2% long" or "exact". */
char *ccd_format_exposure_error(double exposure_s, double target_s);

/* Says that the target is out of reach; NULL when it is not. */
char *ccd_format_reach(const CcdSolution *solution);
