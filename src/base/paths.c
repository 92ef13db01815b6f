#include "base/paths.h"

#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

gboolean ccd_path_is_json(const char *path)
{
    const char *const extension = strrchr(path, '.');

    return extension != NULL && g_ascii_strcasecmp(extension, ".json") == 0;
}

gboolean ccd_path_is_special(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

gboolean ccd_path_is_same_file(const char *a, const char *b)
{
    GStatBuf first;
    GStatBuf second;

    return a != NULL && g_stat(a, &first) == 0 && g_stat(b, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static char *resolve(const char *path)
{
    char *const real = realpath(path, NULL);

    return real != NULL ? real : g_canonicalize_filename(path, NULL);
}

char *ccd_path_absolute(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *real = resolve(folder);
    g_autofree char *name = g_path_get_basename(path);

    return g_build_filename(real, name, NULL);
}

char *ccd_path_home(const char *path)
{
    if (g_str_equal(path, "-") || ccd_path_is_special(path))
        return NULL;

    g_autofree char *absolute = ccd_path_absolute(path);
    g_autofree char *real = resolve(absolute);
    return g_path_get_dirname(real);
}

char *ccd_path_relative(const char *folder, const char *path)
{
    g_autofree char *from = g_build_filename(folder, "/", NULL);
    GString *const way = g_string_new(NULL);
    gsize shared = 0;

    for (gsize i = 0; from[i] != '\0' && from[i] == path[i]; i++) {
        if (from[i] == '/')
            shared = i + 1;
    }
    for (const char *rest = strchr(from + shared, '/'); rest != NULL; rest = strchr(rest + 1, '/'))
        g_string_append(way, "../");
    if (way->len == 0)
        g_string_append(way, "./");
    return g_string_free(g_string_append(way, path + shared), FALSE);
}
