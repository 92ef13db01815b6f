/* The parameters that a user keeps for a part, as a settings file that holds nothing else. */
#pragma once

#include "device/setup.h"

/* $XDG_CONFIG_HOME/ccd-timing-explorer/values/ID.json. The caller frees it. */
char *ccd_own_values_path(const CcdDevice *device);
gboolean ccd_own_values_exist(const CcdDevice *device);

/* For new documents and presets, never for an opened file. Parameters that `setup` already sets
 * stay. TRUE when there are no kept values. On failure, which includes values that give no
 * timeline with this setup, `setup` is unchanged. */
gboolean ccd_own_values_apply(CcdSetup *setup, GError **error);

/* Writes the parameters that `setup` sets to any file, or to the part's own. */
gboolean ccd_own_values_export(const CcdSetup *setup, const char *path, GError **error);
gboolean ccd_own_values_keep(const CcdSetup *setup, GError **error);

/* Keeps them beside those that are kept already, which give way only where both are set. */
gboolean ccd_own_values_add(const CcdSetup *setup, GError **error);

/* How many values `setup` sets that are neither in `former` nor kept. */
guint ccd_own_values_count_new(const CcdSetup *setup, const CcdParameters *former);

gboolean ccd_own_values_forget(const CcdDevice *device, GError **error);
