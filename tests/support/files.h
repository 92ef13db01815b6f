/* Shared by the tests of file formats. */
#pragma once

#include "base/error.h"

#include <glib/gstdio.h>
#include <string.h>

static inline void remove_scratch_folder(gpointer data)
{
    char **path = data;
    g_autoptr(GDir) folder = g_dir_open(*path, 0, NULL);
    for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *file = g_build_filename(*path, name, NULL);
        g_assert_cmpint(g_remove(file), ==, 0);
    }
    g_assert_cmpint(g_rmdir(*path), ==, 0);
    g_clear_pointer(path, g_free);
}

/* The running test's own. G_TEST_OPTION_ISOLATE_DIRS would do, but leaks in GLib 2.74. */
static inline const char *scratch_folder(void)
{
    static char *path;
    if (path == NULL) {
        path = g_dir_make_tmp("ccd-test-XXXXXX", NULL);
        g_test_queue_destroy(remove_scratch_folder, &path);
    }
    return path;
}

static inline char *scratch_path(const char *name)
{
    return g_build_filename(scratch_folder(), name, NULL);
}

static inline char *scratch_file(const char *name, const char *content)
{
    char *path = scratch_path(name);
    g_assert_true(g_file_set_contents(path, content, -1, NULL));
    return path;
}

static inline guint count_scratch_files(void)
{
    g_autoptr(GDir) folder = g_dir_open(scratch_folder(), 0, NULL);
    guint count = 0;
    while (g_dir_read_name(folder) != NULL)
        count++;
    return count;
}

static inline void assert_file_holds(const char *path, const char *expected)
{
    g_autofree char *content = NULL;
    g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
    g_assert_cmpstr(content, ==, expected);
}

static inline void assert_contains(const char *text, const char *part)
{
    if (strstr(text, part) == NULL)
        g_error("\"%s\" lacks \"%s\"", text, part);
}

/* Clears the error too. */
static inline void assert_refused(GError **error, CcdError code, const char *part)
{
    if (*error == NULL)
        g_error("There is no error with \"%s\"", part);
    assert_contains((*error)->message, part);
    g_assert_error(*error, CCD_ERROR, (int)code);
    g_clear_error(error);
}

/* Frees `text`. */
static inline void assert_text(char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
    g_free(text);
}
