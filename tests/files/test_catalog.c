/* Finding the user's own parts, and finding them again from a settings file. */
#include "files/catalog.h"
#include "files/settings_file.h"
#include "support/files.h"

#include <unistd.h>

/* The guide's part under another ID. */
static void write_part(const char *path, const char *id)
{
    g_autofree char *guide =
        g_build_filename(g_getenv("CCD_SOURCE_DIR"), "docs/own-part.json", NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *sound = NULL;

    g_assert_true(g_file_get_contents(guide, &sound, NULL, NULL));

    g_autoptr(GString) text = g_string_new(sound);
    g_string_replace(text, "tiny", id, 1);
    g_mkdir_with_parents(folder, 0700);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
}

static CcdSetup *save_setup(const char *part, const char *path, const char *expected_name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(part, &error);
    g_autofree char *member = g_strdup_printf("\"device\": \"%s\"", expected_name);
    g_autofree char *text = NULL;

    g_assert_no_error(error);

    CcdSetup *const setup = ccd_setup_new(device);
    g_assert_true(ccd_parameters_set(setup->parameters, 1, 300, NULL, NULL));
    ccd_settings_file_write(setup, path, &error);
    g_assert_no_error(error);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_contains(text, member);

    g_autoptr(CcdSetup) again = ccd_settings_file_read(path, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(ccd_setup_equal(setup, again));
    return setup;
}

static void test_files_move_together(void)
{
    write_part("old/part.json", "mine");
    ccd_setup_free(save_setup("old/../old/part.json", "old/shot.json", "./part.json"));
    g_assert_cmpint(g_rename("old", "new"), ==, 0);

    g_autoptr(CcdSetup) moved = ccd_settings_file_read("new/shot.json", NULL, NULL, NULL);
    g_assert_true(g_str_has_suffix(moved->device->path, "/new/part.json"));
    g_assert_true(ccd_catalog_is_device_file("new/part.json"));
    g_assert_false(ccd_catalog_is_device_file("new/shot.json"));
    g_assert_false(ccd_catalog_is_device_file("new"));

    g_autoptr(CcdSetup) plain = ccd_setup_new(moved->device);
    g_assert_true(ccd_settings_file_take_parameters(plain, "new/shot.json", NULL, NULL));
    g_assert_true(ccd_setup_equal(plain, moved));
}

static void test_save_elsewhere(void)
{
    write_part("parts/part.JSON", "mine");
    g_mkdir_with_parents("parts-2/deep", 0700);
    g_assert_cmpint(symlink("parts-2/deep", "link"), ==, 0);
    ccd_setup_free(save_setup("parts/part.JSON", "top.json", "./parts/part.JSON"));
    ccd_setup_free(save_setup("parts/part.JSON", "parts-2/a.json", "../parts/part.JSON"));

    g_autoptr(CcdSetup) setup =
        save_setup("parts/part.JSON", "link/a.json", "../../parts/part.JSON");
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(g_remove("parts/part.JSON"), ==, 0);
    g_assert_false(ccd_settings_file_write(setup, "lost.json", &error));
    assert_refused(&error, CCD_ERROR_IO, "could not be opened again");
}

static void test_changed_file_is_read_again(void)
{
    write_part("changing.json", "before");
    g_autoptr(CcdDeviceRef) before = ccd_catalog_open("changing.json", NULL);
    write_part("changing.json", "after");
    g_autoptr(CcdDeviceRef) after = ccd_catalog_open("changing.json", NULL);

    g_assert_cmpstr(before->id, ==, "before");
    g_assert_cmpstr(after->id, ==, "after");
}

static void test_user_folder(void)
{
    g_autoptr(GPtrArray) built_in = ccd_catalog_list();
    g_autoptr(GError) error = NULL;

    write_part("data/ccd-timing-explorer/devices/a.json", "not a name");
    write_part("data/ccd-timing-explorer/devices/b.json", "kept");
    write_part("data/ccd-timing-explorer/devices/c.json", "KEPT");
    write_part("data/ccd-timing-explorer/devices/d.json.bak", "old");

    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GPtrArray) problems = ccd_catalog_problems();
    g_assert_cmpuint(devices->len, ==, built_in->len + 1);
    g_assert_cmpuint(problems->len, ==, 2);
    assert_contains(problems->pdata[0], "a.json:4:");
    assert_contains(problems->pdata[1], "already the ID in b.json");
    ccd_setup_free(save_setup("Kept", "by-id.json", "kept"));
    g_assert_null(ccd_catalog_open("lost", &error));
    assert_refused(&error, CCD_ERROR_UNKNOWN_NAME, "a.json:4:");
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);

    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_assert_cmpint(g_remove(path), ==, 0);
}

int main(int argc, char **argv)
{
    g_autofree char *home = g_dir_make_tmp("ccd-test-XXXXXX", NULL);
    g_autofree char *data = g_build_filename(home, "data", NULL);

    g_setenv("XDG_DATA_HOME", data, TRUE);
    g_test_init(&argc, &argv, NULL);
    g_assert_cmpint(g_chdir(home), ==, 0);
    g_test_add_func("/catalog/files-move-together", test_files_move_together);
    g_test_add_func("/catalog/save-elsewhere", test_save_elsewhere);
    g_test_add_func("/catalog/changed-file-is-read-again", test_changed_file_is_read_again);
    g_test_add_func("/catalog/user-folder", test_user_folder);

    const int status = g_test_run();
    remove_tree(home);
    return status;
}
