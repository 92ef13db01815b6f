/* The parts of a view that are the user's work, and so can be undone: the rows with their heights,
 * and the kept measurements. */
#pragma once

#include "chart/view/view.h"

gboolean ccd_arrangement_same_rows(const CcdView *a, const CcdView *b);
gboolean ccd_arrangement_same_measurements(const CcdView *a, const CcdView *b);

/* Both views must be of the same setup, and show the same kind of pins. */
void ccd_arrangement_copy(CcdView *to, const CcdView *from);
