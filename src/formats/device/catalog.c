#include "formats/catalog.h"

#include "engine/error.h"
#include "formats/device/bundle.h"
#include "formats/device/device_file.h"

#include <glib/gi18n-lib.h>

/* Each is read once, so that setups of the same part share one device. */
static const CcdDevice *open_built_in(const char *id)
{
    static GMutex lock;
    static GHashTable *opened;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);

    if (opened == NULL)
        opened = g_hash_table_new(g_str_hash, g_str_equal);

    const CcdDevice *device = g_hash_table_lookup(opened, id);
    if (device == NULL) {
        g_autoptr(GError) error = NULL;
        device = ccd_device_file_parse_built_in(ccd_bundle_text("devices", id), id, &error);
        if (device == NULL)
            g_error("%s", error->message);
        g_hash_table_insert(opened, (gpointer)device->id, (gpointer)device);
    }
    return ccd_device_ref(device);
}

GPtrArray *ccd_catalog_list(void)
{
    GPtrArray *const devices = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_device_unref);
    g_auto(GStrv) ids = ccd_bundle_list("devices");

    for (GStrv id = ids; *id != NULL; id++)
        g_ptr_array_add(devices, (gpointer)open_built_in(*id));
    return devices;
}

const CcdDevice *ccd_catalog_open(const char *id, GError **error)
{
    g_auto(GStrv) ids = ccd_bundle_list("devices");

    for (GStrv known = ids; *known != NULL; known++) {
        if (g_ascii_strcasecmp(*known, id) == 0)
            return open_built_in(*known);
    }

    g_autofree char *problem = g_strdup_printf(_("there is no part “%s”"), id);
    ccd_error_unknown_name(error, problem, id, (const char *const *)ids);
    return NULL;
}
