#include "base/output_file.h"
#include "support/files.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

static void test_keeps_link_and_mode(void)
{
    g_autofree char *real = scratch_path("real");
    g_autofree char *link = scratch_path("link");
    g_assert_cmpint(symlink("real", link), ==, 0);
    g_assert_true(ccd_output_file_save(link, "first", 5, NULL));
    g_assert_cmpint(chmod(real, 0640), ==, 0);
    g_assert_true(ccd_output_file_save(link, "new", 3, NULL));

    struct stat status;
    g_assert_cmpint(stat(real, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    assert_file_holds(real, "new");
    g_assert_cmpuint(count_scratch_files(), ==, 2);
}

static void test_keeps_hard_links(void)
{
    g_autofree char *path = scratch_file("file", "the old text");
    g_autofree char *other = scratch_path("other");
    g_assert_cmpint(link(path, other), ==, 0);
    g_assert_true(ccd_output_file_save(path, "new", 3, NULL));
    assert_file_holds(path, "new");
    assert_file_holds(other, "new");
    g_assert_cmpuint(count_scratch_files(), ==, 2);
}

/* Where the file system has none, it has none afterwards either. */
static void test_keeps_extended_attributes(void)
{
    g_autofree char *path = scratch_file("file", "old");
    const gboolean is_set = setxattr(path, "user.board", "rev B", 5, 0) == 0;
    char value[8] = "";
    g_assert_true(ccd_output_file_save(path, "new", 3, NULL));
    g_assert_cmpint(getxattr(path, "user.board", value, sizeof value - 1), ==, is_set ? 5 : -1);
    g_assert_cmpstr(value, ==, is_set ? "rev B" : "");
}

static void test_abandoned(void)
{
    g_autofree char *path = scratch_file("file", "old");
    CcdOutputFile *file = ccd_output_file_open(path, NULL);
    g_assert_true(ccd_output_file_write(file, "new", 3, NULL));
    ccd_output_file_free(file);
    assert_file_holds(path, "old");
    g_assert_cmpuint(count_scratch_files(), ==, 1);
}

/* A limit on file size stands in for a full disk. It would stop the test's own log too. */
static void test_failed_write(void)
{
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, 0);
        g_test_trap_assert_passed();
        return;
    }
    g_autofree char *path = scratch_file("file", "old");
    g_autofree char *bytes = g_strnfill(100000, 'x');
    struct rlimit usual;
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});

    GError *error = NULL;
    CcdOutputFile *file = ccd_output_file_open(path, NULL);
    ccd_output_file_write(file, bytes, strlen(bytes), NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(ccd_output_file_commit(file, &error));
    ccd_output_file_free(file);
    assert_refused(&error, CCD_ERROR_IO, "file: cannot write");
    assert_file_holds(path, "old");
    g_assert_cmpuint(count_scratch_files(), ==, 1);
}

static void test_refused_targets(void)
{
    g_autofree char *locked = scratch_file("locked", "old");
    g_autofree char *lost = scratch_path("no-folder/file");
    g_autofree char *loop = scratch_path("loop");
    g_assert_cmpint(chmod(locked, 0444), ==, 0);
    g_assert_cmpint(symlink("loop", loop), ==, 0);
    const char *paths[] = {locked, lost, loop, scratch_folder(), ""};
    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        GError *error = NULL;
        g_assert_false(ccd_output_file_save(paths[i], "new", 3, &error));
        assert_refused(&error, CCD_ERROR_IO, paths[i]);
    }
    assert_file_holds(locked, "old");
    g_assert_cmpuint(count_scratch_files(), ==, 2);
}

static void test_written_directly(void)
{
    g_autofree char *log = scratch_file("log", "old ");
    int appender = open(log, O_WRONLY | O_APPEND);
    g_autofree char *descriptor = g_strdup_printf("/dev/fd/%d", appender);
    g_assert_true(ccd_output_file_save(descriptor, "new", 3, NULL));
    close(appender);
    assert_file_holds(log, "old new");

    g_autofree char *fifo = scratch_path("fifo");
    g_assert_cmpint(mkfifo(fifo, 0600), ==, 0);
    int reader = open(fifo, O_RDONLY | O_NONBLOCK);
    char received[8] = "";
    g_assert_true(ccd_output_file_save(fifo, "new", 3, NULL));
    g_assert_cmpint(read(reader, received, sizeof received - 1), ==, 3);
    g_assert_cmpstr(received, ==, "new");
    close(reader);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/output-file/keeps-link-and-mode", test_keeps_link_and_mode);
    g_test_add_func("/output-file/keeps-hard-links", test_keeps_hard_links);
    g_test_add_func("/output-file/keeps-attributes", test_keeps_extended_attributes);
    g_test_add_func("/output-file/abandoned", test_abandoned);
    g_test_add_func("/output-file/failed-write", test_failed_write);
    g_test_add_func("/output-file/refused-targets", test_refused_targets);
    g_test_add_func("/output-file/written-directly", test_written_directly);
    return g_test_run();
}
