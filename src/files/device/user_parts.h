/* The user's own device files. */
#pragma once

#include "device/device.h"

/* A new reference. It is the same device for as long as the file's text stays the same. */
const CcdDevice *ccd_user_part_open(const char *path, GError **error);

/* Adds the parts in the user's folder to `devices`, and a message for each file there that cannot
 * be used to `problems`. Each array must free what it gains. */
void ccd_user_parts_scan(GPtrArray *devices, GPtrArray *problems);
