#include "app/shell/preferences.h"

#include "base/output_file.h"

static char *preferences_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "ccd-timing-explorer", "preferences.ini",
                            NULL);
}

GKeyFile *ccd_preferences_load(void)
{
    g_autofree char *path = preferences_path();
    g_autoptr(GKeyFile) preferences = g_key_file_new();

    if (!g_key_file_load_from_file(preferences, path, G_KEY_FILE_KEEP_COMMENTS, NULL))
        return g_key_file_new();
    return g_steal_pointer(&preferences);
}

void ccd_preferences_store(GKeyFile *preferences)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = preferences_path();
    g_autofree char *folder = g_path_get_dirname(path);
    gsize length = 0;
    g_autofree char *text = g_key_file_to_data(preferences, &length, NULL);

    g_mkdir_with_parents(folder, 0700);
    if (!ccd_output_file_save(path, text, length, &error))
        g_message("%s", error->message);
}
