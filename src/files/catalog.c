#include "files/catalog.h"

#include "base/json.h"
#include "base/paths.h"
#include "base/text_file.h"
#include "files/device/bundle.h"
#include "files/device/device_file.h"

#include <glib/gi18n-lib.h>

/* Each is read once, so that setups of the same part share one device. */
static const CcdDevice *open_built_in(const char *id)
{
    static GMutex lock;
    static GHashTable *opened;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);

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

/* It is the same device for as long as the file's text stays the same. */
static const CcdDevice *open_file(const char *path, GError **error)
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
    g_autoptr(CcdDeviceRef) device = open_file(path, &error);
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

/* Adds the parts in the user's folder, and a message for each file there that cannot be used. */
static void scan_user_folder(GPtrArray *devices, GPtrArray *problems)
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

static GPtrArray *new_device_array(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)ccd_device_unref);
}

GPtrArray *ccd_catalog_list(void)
{
    GPtrArray *const devices = new_device_array();
    g_autoptr(GPtrArray) problems = g_ptr_array_new_with_free_func(g_free);
    g_auto(GStrv) ids = ccd_bundle_list("devices");

    for (GStrv id = ids; *id != NULL; id++)
        g_ptr_array_add(devices, (gpointer)open_built_in(*id));
    scan_user_folder(devices, problems);
    return devices;
}

GPtrArray *ccd_catalog_problems(void)
{
    g_autoptr(GPtrArray) devices = new_device_array();
    GPtrArray *const problems = g_ptr_array_new_with_free_func(g_free);

    scan_user_folder(devices, problems);
    return problems;
}

char *ccd_catalog_user_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "ccd-timing-explorer", "devices", NULL);
}

gboolean ccd_catalog_is_path(const char *name)
{
    return strchr(name, '/') != NULL || ccd_path_is_json(name);
}

/* The part that was meant may be in a file that cannot be read, so those are named too. */
static void refuse_id(const char *id, const char *const *known, const GPtrArray *problems,
                      GError **error)
{
    g_autoptr(GError) unknown = NULL;

    ccd_error_unknown_name(&unknown, id, known, _("there is no part “%s”"), id);

    g_autoptr(GString) message = g_string_new(unknown->message);
    for (guint i = 0; i < problems->len; i++) {
        g_string_append_c(message, '\n');
        g_string_append_printf(message, _("This device file is left out: %s"),
                               (const char *)problems->pdata[i]);
    }
    ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, "%s", message->str);
}

static const CcdDevice *open_by_id(const char *id, GError **error)
{
    g_auto(GStrv) built_in = ccd_bundle_list("devices");
    g_autoptr(GPtrArray) known = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) devices = new_device_array();
    g_autoptr(GPtrArray) problems = g_ptr_array_new_with_free_func(g_free);

    for (GStrv each = built_in; *each != NULL; each++) {
        if (g_ascii_strcasecmp(*each, id) == 0)
            return open_built_in(*each);
        g_ptr_array_add(known, *each);
    }
    scan_user_folder(devices, problems);
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *const device = devices->pdata[i];
        if (g_ascii_strcasecmp(device->id, id) == 0)
            return ccd_device_ref(device);
        g_ptr_array_add(known, (gpointer)device->id);
    }
    if (ccd_catalog_is_device_file(id))
        return open_file(id, error);
    refuse_id(id, (const char *const *)known->pdata, problems, error);
    return NULL;
}

const CcdDevice *ccd_catalog_open(const char *name, GError **error)
{
    return ccd_catalog_is_path(name) ? open_file(name, error) : open_by_id(name, error);
}

static gboolean is_listed(const CcdDevice *device)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();

    for (guint i = 0; i < devices->len; i++) {
        if (g_strcmp0(((const CcdDevice *)devices->pdata[i])->path, device->path) == 0)
            return TRUE;
    }
    return FALSE;
}

char *ccd_catalog_name_of(const CcdDevice *device, const char *folder)
{
    if (device->built_in || is_listed(device))
        return g_strdup(device->id);
    return folder == NULL ? g_strdup(device->path) : ccd_path_relative(folder, device->path);
}

gboolean ccd_catalog_is_device_file(const char *path)
{
    g_autoptr(CcdJsonDocument) document =
        ccd_path_is_special(path) ? NULL : ccd_json_read(path, NULL);

    if (document == NULL)
        return FALSE;

    const CcdJson root = ccd_json_root(document);
    const char *const format = ccd_json_text(ccd_json_member(root, "format"));
    return format != NULL ? g_ascii_strcasecmp(format, CCD_DEVICE_FORMAT) == 0
                          : ccd_json_has(root, "signals") && !ccd_json_has(root, "device");
}
