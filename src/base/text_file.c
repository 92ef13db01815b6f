#include "base/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *charset;
    const char *mark;
    gsize mark_length;
    /* With no mark: where the zeros are ('0') when the first two characters are ASCII. */
    const char *zeros;
} Encoding;

/* The UTF-32LE mark starts with the UTF-16LE one, so it comes first. */
static const Encoding encodings[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4, "x000"}, {"UTF-32BE", "\0\0\xFE\xFF", 4, "000x"},
    {"UTF-16LE", "\xFF\xFE", 2, "x0x0"},     {"UTF-16BE", "\xFE\xFF", 2, "0x0x"},
    {"UTF-8", "\xEF\xBB\xBF", 3, NULL},
};

static gboolean has_zeros(const char *bytes, gsize length, const char *zeros)
{
    if (zeros == NULL || length < strlen(zeros))
        return FALSE;
    for (gsize i = 0; zeros[i] != '\0'; i++) {
        if ((bytes[i] == '\0') != (zeros[i] == '0'))
            return FALSE;
    }
    return TRUE;
}

static const char *detect_charset(const char *bytes, gsize length)
{
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        const Encoding *encoding = &encodings[i];
        if ((length >= encoding->mark_length &&
             memcmp(bytes, encoding->mark, encoding->mark_length) == 0) ||
            has_zeros(bytes, length, encoding->zeros))
            return encoding->charset;
    }
    return g_utf8_validate_len(bytes, length, NULL) ? "UTF-8" : "WINDOWS-1252";
}

static void normalise_in_place(char *text)
{
    const char *from = text;
    char *to = text;
    while (g_str_has_prefix(from, "\xEF\xBB\xBF"))
        from += 3;
    for (; *from != '\0'; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    *to = '\0';
}

char *ccd_text_decode(const char *bytes, gsize length, const char *name, GError **error)
{
    const char *charset = detect_charset(bytes, length);
    gsize written = 0;
    g_autofree char *text =
        g_convert(length > 0 ? bytes : "", (gssize)length, "UTF-8", charset, NULL, &written, NULL);
    if (text == NULL) {
        ccd_fail(error, CCD_ERROR_SYNTAX,
                 _("%s: this is not a text file, or it is damaged: it cannot be read as %s"), name,
                 charset);
        return NULL;
    }
    if (strlen(text) != written) {
        guint line = 1;
        for (const char *at = text; *at != '\0'; at++)
            line += *at == '\n';
        ccd_fail(error, CCD_ERROR_SYNTAX,
                 _("%s:%u: this is not a text file, or it is damaged: it holds a zero byte"), name,
                 line);
        return NULL;
    }
    normalise_in_place(text);
    return g_steal_pointer(&text);
}

static gboolean fail_to_read(const char *name, int code, GError **error)
{
    if (code == EISDIR)
        return ccd_fail(error, CCD_ERROR_IO, _("%s: this is a folder, not a file"), name);
    return ccd_fail(error, CCD_ERROR_IO, _("%s: cannot read the file: %s"), name, g_strerror(code));
}

static gboolean fail_too_large(const char *name, gsize max_bytes, GError **error)
{
    g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
    return ccd_fail(error, CCD_ERROR_LIMIT, _("%s: the file is larger than the limit of %s"), name,
                    limit);
}

static gboolean read_all(int descriptor, const char *name, gsize max_bytes, GString *bytes,
                         GError **error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_to_read(name, errno, error);
    if (S_ISREG(status.st_mode) && (guint64)status.st_size > max_bytes)
        return fail_too_large(name, max_bytes, error);

    char block[1 << 16];
    ssize_t count;
    while ((count = read(descriptor, block, sizeof block)) != 0) {
        if (count > 0)
            g_string_append_len(bytes, block, count);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return fail_to_read(name, errno, error);
        if (bytes->len > max_bytes)
            return fail_too_large(name, max_bytes, error);
    }
    if (S_ISFIFO(status.st_mode) && bytes->len == 0)
        return ccd_fail(error, CCD_ERROR_IO, _("%s: this is a pipe, and nothing was written to it"),
                        name);
    return TRUE;
}

char *ccd_text_file_read(const char *path, gsize max_bytes, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    /* Without O_NONBLOCK, opening a pipe that has no writer would wait for ever. */
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0) {
        fail_to_read(name, errno, error);
        return NULL;
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    gboolean whole = read_all(descriptor, name, max_bytes, bytes, error);
    close(descriptor);
    return whole ? ccd_text_decode(bytes->str, bytes->len, name, error) : NULL;
}

/* XML bars two of these, and Cairo refuses to put any of them in a PDF. */
static gboolean is_noncharacter(gunichar character)
{
    return (character >= 0xFDD0 && character <= 0xFDEF) || (character & 0xFFFE) == 0xFFFE;
}

char *ccd_text_flatten(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *clean = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        gboolean breaks_line = character == 0x2028 || character == 0x2029;

        if (g_unichar_iscntrl(character) || breaks_line || is_noncharacter(character))
            character = ' ';
        g_string_append_unichar(clean, character);
    }
    return g_string_free(clean, FALSE);
}

char *ccd_text_clean(const char *text)
{
    return g_strstrip(ccd_text_flatten(text));
}
