#include "files/device/user_parts.h"

#include "base/json.h"
#include "base/paths.h"
#include "base/text_file.h"
#include "files/catalog.h"
#include "files/device/device_file.h"

#include <glib/gi18n-lib.h>

typedef struct {
    char *text;
    const CcdDevice *device;
} Opened;

static void opened_free(gpointer data)
{
    Opened *const opened = data;

    g_free(opened->text);
    ccd_device_unref(opened->device);
    g_free(opened);
}

/* Setups are only equal when they share one device. */
static const CcdDevice *device_of_text(const char *text, const char *name, const char *path,
                                       GError **error)
{
    static GMutex lock;
    static GHashTable *by_path;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);

    if (by_path == NULL)
        by_path = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, opened_free);

    const Opened *const known = g_hash_table_lookup(by_path, path);
    if (known != NULL && g_str_equal(known->text, text))
        return ccd_device_ref(known->device);

    const CcdDevice *const device = ccd_device_file_parse(text, name, path, error);
    if (device != NULL) {
        Opened *const opened = g_new(Opened, 1);
        *opened = (Opened){g_strdup(text), ccd_device_ref(device)};
        g_hash_table_insert(by_path, g_strdup(path), opened);
    }
    return device;
}

const CcdDevice *ccd_user_part_open(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);

    if (ccd_path_is_special(path)) {
        ccd_fail(error, CCD_ERROR_IO,
                 _("%s: a device file must be an ordinary file, so that it can be found again"),
                 name);
        return NULL;
    }

    g_autofree char *text = ccd_text_file_read(path, CCD_JSON_MAX_BYTES, error);
    g_autofree char *absolute = ccd_path_absolute(path);
    return text == NULL ? NULL : device_of_text(text, name, absolute, error);
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static gboolean has_id(gconstpointer device, gconstpointer id)
{
    return g_ascii_strcasecmp(((const CcdDevice *)device)->id, id) == 0;
}

static void add_part(const char *path, GPtrArray *devices, GPtrArray *problems)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = ccd_user_part_open(path, &error);
    guint twin;

    if (device == NULL) {
        g_ptr_array_add(problems, g_strdup(error->message));
    } else if (g_ptr_array_find_with_equal_func(devices, device->id, has_id, &twin)) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *other =
            g_filename_display_basename(((const CcdDevice *)devices->pdata[twin])->path);
        g_ptr_array_add(problems, g_strdup_printf(_("%s: id: “%s” is already the ID in %s"), name,
                                                  device->id, other));
    } else {
        g_ptr_array_add(devices, (gpointer)g_steal_pointer(&device));
    }
}

void ccd_user_parts_scan(GPtrArray *devices, GPtrArray *problems)
{
    g_autofree char *folder = ccd_catalog_user_folder();
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);

    if (listing == NULL) {
        if (g_file_test(folder, G_FILE_TEST_EXISTS))
            g_ptr_array_add(problems, g_strdup(error->message));
        return;
    }
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
        if (name[0] != '.' && ccd_path_is_json(name))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_names);
    for (guint i = 0; i < paths->len; i++)
        add_part(paths->pdata[i], devices, problems);
}
