#include "app/shell/files/recent.h"

#include <gtk/gtk.h>

#include "app/shell/preferences.h"
#include "base/paths.h"

#define MAX_RECENT_FILES 8

static gboolean is_enabled(void)
{
    gboolean enabled = TRUE;

    g_object_get(gtk_settings_get_default(), "gtk-recent-files-enabled", &enabled, NULL);
    return enabled;
}

void ccd_recent_add(const char *path)
{
    if (!is_enabled() || ccd_path_is_special(path))
        return;

    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    g_auto(GStrv) former = g_key_file_get_string_list(preferences, "recent", "files", NULL, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autofree char *uri = g_file_get_uri(file);
    const char *uris[MAX_RECENT_FILES] = {uri};
    gsize count = 1;

    for (char **each = former; each && *each && count < MAX_RECENT_FILES; each++) {
        if (!g_str_equal(*each, uri))
            uris[count++] = *each;
    }
    g_key_file_set_string_list(preferences, "recent", "files", uris, count);
    ccd_preferences_store(preferences);
}

void ccd_recent_clear(void)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();

    g_key_file_remove_group(preferences, "recent", NULL);
    ccd_preferences_store(preferences);
}

GStrv ccd_recent_list(void)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    g_auto(GStrv) uris = g_key_file_get_string_list(preferences, "recent", "files", NULL, NULL);
    g_autoptr(GStrvBuilder) present = g_strv_builder_new();

    for (char **uri = uris; is_enabled() && uri && *uri; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(present, *uri);
    }
    return g_strv_builder_end(present);
}
