#include "base/text_file.h"
#include "support/files.h"

#include <sys/stat.h>
#include <unistd.h>

static void test_encodings(void)
{
    static const char *const charsets[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    static const char *const texts[] = {"{ 80 µs\r\n}\r", "\xEF\xBB\xBF{ 80 µs\n}\n"};
    for (gsize i = 0; i < G_N_ELEMENTS(charsets); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(texts); j++) {
            gsize length;
            g_autofree char *bytes =
                g_convert(texts[j], -1, charsets[i], "UTF-8", NULL, &length, NULL);
            assert_text(ccd_text_decode(bytes, length, "f", NULL), "{ 80 µs\n}\n");
        }
    }
    assert_text(ccd_text_decode("80 \xB5s \x93", 7, "f", NULL), "80 µs “");
    assert_text(ccd_text_decode("", 0, "f", NULL), "");
}

static void test_not_text(void)
{
    GError *error = NULL;
    g_assert_null(ccd_text_decode("{\n}\0junk", 8, "f", &error));
    assert_refused(&error, CCD_ERROR_SYNTAX, "f:2: this is not a text file");
    g_assert_null(ccd_text_decode("\xFF\xFE{\0}", 5, "f", &error));
    assert_refused(&error, CCD_ERROR_SYNTAX, "UTF-16LE");
}

static void test_paths(void)
{
    GError *error = NULL;
    g_autofree char *path = scratch_file("a.txt", "12345");
    assert_text(ccd_text_file_read(path, 5, NULL), "12345");
    g_assert_null(ccd_text_file_read(path, 4, &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "a.txt: the file is larger");
    g_assert_null(ccd_text_file_read(scratch_folder(), 5, &error));
    assert_refused(&error, CCD_ERROR_IO, "folder");

    g_autofree char *other = scratch_path("other");
    g_assert_null(ccd_text_file_read(other, 5, &error));
    assert_refused(&error, CCD_ERROR_IO, "other: cannot read");
    g_assert_cmpint(mkfifo(other, 0600), ==, 0);
    g_assert_null(ccd_text_file_read(other, 5, &error));
    assert_refused(&error, CCD_ERROR_IO, "pipe");
}

static char *read_through_pipe(gsize max_bytes, GError **error)
{
    int ends[2];
    g_assert_cmpint(pipe(ends), ==, 0);
    g_assert_cmpint(write(ends[1], "piped", 5), ==, 5);
    close(ends[1]);
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", ends[0]);
    char *text = ccd_text_file_read(path, max_bytes, error);
    close(ends[0]);
    return text;
}

static void test_pipe(void)
{
    GError *error = NULL;
    assert_text(read_through_pipe(5, NULL), "piped");
    g_assert_null(read_through_pipe(4, &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "larger");
}

static void test_excerpt(void)
{
    assert_text(ccd_text_excerpt("a\n\x1B[0m\xFF"), "a  [0m\xEF\xBF\xBD");
    g_autofree char *lengthy = g_strnfill(1000, 'x');
    g_autofree char *excerpt = ccd_text_excerpt(lengthy);
    g_assert_cmpuint(strlen(excerpt), <, 60);
    g_assert_true(g_str_has_suffix(excerpt, "…"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text-file/encodings", test_encodings);
    g_test_add_func("/text-file/not-text", test_not_text);
    g_test_add_func("/text-file/paths", test_paths);
    g_test_add_func("/text-file/pipe", test_pipe);
    g_test_add_func("/text-file/excerpt", test_excerpt);
    return g_test_run();
}
