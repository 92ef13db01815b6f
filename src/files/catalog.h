/* Finds parts: the built-in ones, those in the user's folder, and device files anywhere. */
#pragma once

#include "device/device.h"

/* Of CcdDevice: the built-in parts, then the user's. The array holds a reference to each. */
GPtrArray *ccd_catalog_list(void);

/* Of strings: why each file in the user's folder that the list leaves out cannot be used. */
GPtrArray *ccd_catalog_problems(void);

/* Where the user keeps device files. It need not exist. The caller frees it. */
char *ccd_catalog_user_folder(void);

/* A new reference to the part with this ID, in any letter case, or in the device file at this path.
 * The same part gives the same device, until its file changes. */
const CcdDevice *ccd_catalog_open(const char *name, GError **error);

/* Whether a name can only be a path: it has a "/", or ends in ".json". */
gboolean ccd_catalog_is_path(const char *name);

/* The name that opens this part again: its ID if it is listed, or else its path. That is relative
 * to `folder` (see ccd_path_home()), or absolute if that is NULL. The caller frees it. */
char *ccd_catalog_name_of(const CcdDevice *device, const char *folder);

/* Whether the file is meant as a device file, sound or not, rather than as a settings file. */
gboolean ccd_catalog_is_device_file(const char *path);
