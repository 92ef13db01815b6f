#include "document/own_values.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "engine/timeline.h"
#include "files/settings_file.h"

char *ccd_own_values_path(const CcdDevice *device)
{
    /* A user's device file chooses its own ID, which must not lead out of the folder. */
    g_autofree char *id = g_uri_escape_string(device->id, NULL, TRUE);
    g_autofree char *name = g_strconcat(id, ".json", NULL);

    return g_build_filename(g_get_user_config_dir(), "ccd-timing-explorer", "values", name, NULL);
}

gboolean ccd_own_values_exist(const CcdDevice *device)
{
    g_autofree char *path = ccd_own_values_path(device);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}

gboolean ccd_own_values_apply(CcdSetup *setup, GError **error)
{
    if (!ccd_own_values_exist(setup->device))
        return TRUE;

    g_autofree char *path = ccd_own_values_path(setup->device);
    g_autoptr(CcdSetup) merged = ccd_setup_copy(setup);
    if (!ccd_settings_file_take_parameters(merged, path, NULL, error))
        return FALSE;
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++)
        if (ccd_parameters_is_set(setup->parameters, i) &&
            !ccd_parameters_set(merged->parameters, i, ccd_parameters_value(setup->parameters, i),
                                ccd_parameters_source(setup->parameters, i), error))
            return FALSE;

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(merged, error);
    if (!timeline) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }
    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(merged->parameters);
    return TRUE;
}

gboolean ccd_own_values_export(const CcdSetup *setup, const char *path, GError **error)
{
    g_autoptr(CcdSetup) values = ccd_setup_new(setup->device);

    ccd_parameters_free(values->parameters);
    values->parameters = ccd_parameters_copy(setup->parameters);
    return ccd_settings_file_write(values, path, error);
}

static gboolean fail_on(const char *path, GError **error)
{
    const char *cause = g_strerror(errno);
    g_autofree char *name = g_filename_display_name(path);

    g_set_error(error, CCD_ERROR, CCD_ERROR_IO, "%s: %s", name, cause);
    return FALSE;
}

gboolean ccd_own_values_keep(const CcdSetup *setup, GError **error)
{
    g_autofree char *path = ccd_own_values_path(setup->device);
    g_autofree char *folder = g_path_get_dirname(path);

    if (g_mkdir_with_parents(folder, 0700) != 0)
        return fail_on(folder, error);
    return ccd_own_values_export(setup, path, error);
}

gboolean ccd_own_values_add(const CcdSetup *setup, GError **error)
{
    g_autoptr(CcdSetup) merged = ccd_setup_copy(setup);

    return ccd_own_values_apply(merged, error) && ccd_own_values_keep(merged, error);
}

static gboolean holds(const CcdParameters *parameters, CcdIndex index, double value)
{
    return ccd_parameters_is_set(parameters, index) &&
           ccd_parameters_value(parameters, index) == value;
}

guint ccd_own_values_count_new(const CcdSetup *setup, const CcdParameters *former)
{
    g_autoptr(CcdSetup) kept = ccd_setup_new(setup->device);
    guint count = 0;

    /* A file that cannot be read keeps nothing. */
    ccd_own_values_apply(kept, NULL);
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++) {
        const double value = ccd_parameters_value(setup->parameters, i);

        if (ccd_parameters_is_set(setup->parameters, i) && !holds(former, i, value) &&
            !holds(kept->parameters, i, value))
            count++;
    }
    return count;
}

gboolean ccd_own_values_forget(const CcdDevice *device, GError **error)
{
    g_autofree char *path = ccd_own_values_path(device);

    return g_unlink(path) == 0 || errno == ENOENT || fail_on(path, error);
}
