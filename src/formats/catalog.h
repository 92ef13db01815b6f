/* Finds parts by name. */
#pragma once

#include "engine/device.h"

/* Of CcdDevice: the built-in parts. The array holds a reference to each. */
GPtrArray *ccd_catalog_list(void);

/* A new reference to the part with this ID, in any letter case. */
const CcdDevice *ccd_catalog_open(const char *id, GError **error);
