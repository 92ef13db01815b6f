/* The figures and settings in which two setups differ, as a table with a row for each setup. */
#pragma once

#include "chart/extras.h"

/* Of string vectors, each a label and then the two values. Of two different parts only the figures
 * and the modes are compared, since their settings mean different things. */
GPtrArray *ccd_differences_list(const CcdModel *model, const CcdModel *other);

/* Against the extras' other setup. Columns that do not fit the width go on in a band below, up to
 * `max_bands`; the rest are counted. Returns its bottom. */
double ccd_differences_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras,
                            double top, guint max_bands);
