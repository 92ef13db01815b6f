/* The volts at the pins as a table, in rows close enough to join with straight lines. */
#pragma once

#include "export/export.h"

/* Fails with CCD_ERROR_LIMIT, before writing, only when `force` would let it go on. */
gboolean ccd_volts_csv_write(const CcdExportRequest *request, GError **error);
