/* Settings in words, for panels, captions and reports. The caller frees the text. */
#pragma once

#include "device/parameters.h"

/* As in "Draft mode, NTSC, high-speed shutter". `values` has one entry for each setting. */
char *ccd_meaning_of_mode(const CcdParameters *parameters, const gint32 *values);

/* The first clause of that, as in "Draft mode". */
char *ccd_meaning_of_drive(const CcdParameters *parameters, const gint32 *values);

/* What one value means, as in "3 fields in all"; or, when `*inactive` comes back TRUE, why the
 * setting has no effect just now. NULL when the value or its choice's label says it all. */
char *ccd_meaning_of_setting(const CcdParameters *parameters, const gint32 *values,
                             CcdIndex setting, gboolean *inactive);
