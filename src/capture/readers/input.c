#include "capture/readers/input.h"

#include "capture/capture.h"
#include "capture/readers/unpacker.h"

#include <glib/gi18n-lib.h>

#define BUFFER_BYTES (CCD_CAPTURE_MAX_LINE_BYTES + 2)
#define SNIFFED_BYTES 512
#define FST_CONVERTER "fst2vcd"

gboolean ccd_input_fail(CcdInput *input, CcdError code, const char *format, ...)
{
    va_list arguments;

    if (input->error != NULL)
        return FALSE;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (input->line > 0)
        ccd_fail(&input->error, code, "%s:%" G_GINT64_FORMAT ": %s", input->name, input->line,
                 message);
    else
        ccd_fail(&input->error, code, "%s: %s", input->name, message);
    return FALSE;
}

gboolean ccd_input_refuse(CcdInput *input, const char *message, const char *text)
{
    g_autofree char *excerpt = ccd_text_excerpt(text);
    g_autoptr(GString) whole = g_string_new(message);

    g_string_replace(whole, "%s", excerpt, 1);
    return ccd_input_fail(input, CCD_ERROR_SYNTAX, "%s", whole->str);
}

gboolean ccd_input_fail_to_read(CcdInput *input, const GError *cause)
{
    if (cause->domain == CCD_ERROR)
        return ccd_input_fail(input, (CcdError)cause->code, "%s", cause->message);

    /* GIO puts the path before the reason, and ours has it already. */
    const char *const colon = g_strrstr(cause->message, ": ");

    return ccd_input_fail(input, CCD_ERROR_IO, _("cannot read the file: %s"),
                          colon != NULL ? colon + 2 : cause->message);
}

/* For a fault at `place` in the buffer, which the reader has not come to. */
static void move_to_line_of(CcdInput *input, const char *place)
{
    input->line = input->lines_passed + 1;
    for (const char *at = input->buffer; at < place; at++)
        input->line += *at == '\n';
}

static gint64 count_lines(const char *at, const char *end)
{
    const guint64 ones = G_GUINT64_CONSTANT(0x0101010101010101);
    gint64 count = 0;

    /* Eight bytes at a time, since a VCD has a line end every few bytes. */
    for (guint64 bytes = 0; end - at >= 8; at += 8) {
        memcpy(&bytes, at, 8);
        bytes ^= ones * '\n';
        const guint64 others = ((bytes & ones * 0x7F) + ones * 0x7F) | bytes;
        count += (gint64)((~others >> 7 & ones) * ones >> 56);
    }
    for (; at < end; at++)
        count += *at == '\n';
    return count;
}

static gboolean check_size(CcdInput *input, guint64 size)
{
    return size <= CCD_CAPTURE_MAX_BYTES ||
           ccd_input_fail(input, CCD_ERROR_LIMIT,
                          _("a capture may be at most %d GiB. Record less time or fewer signals"),
                          (int)(CCD_CAPTURE_MAX_BYTES >> 30));
}

gboolean ccd_input_report(CcdInput *input, double done)
{
    const double share = (1 - input->fraction_start) * (input->expects_reread ? 0.5 : 1);

    input->fraction = MAX(input->fraction, input->fraction_start + done * share);
    return ccd_progress_update(input->progress, input->fraction, &input->error);
}

static gboolean report_progress(CcdInput *input)
{
    const goffset place = input->size > 0 ? g_seekable_tell(G_SEEKABLE(input->file)) : 0;

    return ccd_input_report(input, (double)place / (double)MAX(input->size, 1));
}

/* What a converter wrote is only whole if it ends well. */
static gboolean check_converter(CcdInput *input)
{
    g_autoptr(GError) cause = NULL;

    if (!ccd_check_unpacked_size(input->bytes_read, CCD_CAPTURE_MAX_UNPACKED_BYTES, &cause))
        return ccd_input_fail_to_read(input, cause);
    if (!input->exhausted ||
        (g_subprocess_wait_check(input->converter, NULL, NULL) && input->bytes_read > 0))
        return TRUE;
    input->line = 0;
    return ccd_input_fail(input, CCD_ERROR_SYNTAX,
                          _("%s cannot read this FST dump. It may be damaged, or the simulator may "
                            "not have closed it"),
                          FST_CONVERTER);
}

static gboolean read_more(CcdInput *input)
{
    g_autoptr(GError) cause = NULL;
    const gsize room = BUFFER_BYTES - (gsize)(input->filled - input->buffer);
    gsize count = 0;

    if (!report_progress(input))
        return FALSE;
    if (!g_input_stream_read_all(input->stream, input->filled, room, &count,
                                 input->progress != NULL ? input->progress->cancellable : NULL,
                                 &cause))
        return report_progress(input) && ccd_input_fail_to_read(input, cause);

    const char *const zero = memchr(input->filled, '\0', count);
    if (zero != NULL) {
        move_to_line_of(input, zero);
        return ccd_input_fail(input, CCD_ERROR_SYNTAX,
                              _("this is not VCD or CSV text, or it is damaged: it holds a zero "
                                "byte. Export the capture as VCD or CSV"));
    }
    input->filled += count;
    input->bytes_read += count;
    input->exhausted = count < room;
    return input->converter != NULL ? check_converter(input) : check_size(input, input->bytes_read);
}

/* A CR before an LF becomes a blank, which both readers skip. A last CR waits for what follows. */
static void mend_line_ends(CcdInput *input)
{
    const char *const end = input->filled - !input->exhausted;

    for (char *at = input->buffer; (at = memchr(at, '\r', (gsize)(end - at))) != NULL; at++)
        *at = at + 1 < input->filled && at[1] == '\n' ? ' ' : '\n';
}

gboolean ccd_input_refill(CcdInput *input)
{
    if (input->error != NULL)
        return FALSE;

    const gsize kept = (gsize)(input->filled - input->end);
    memmove(input->buffer, input->end, kept);
    input->at = input->end = input->buffer;
    input->filled = input->buffer + kept;
    if ((!input->exhausted && !read_more(input)) || input->filled == input->buffer)
        return FALSE;

    mend_line_ends(input);
    input->end = input->filled;
    while (input->end > input->buffer && input->end[-1] != '\n')
        input->end--;
    input->lines_passed += count_lines(input->buffer, input->end);
    if (input->end > input->buffer)
        return TRUE;
    if (!input->exhausted) {
        move_to_line_of(input, input->buffer);
        return ccd_input_fail(input, CCD_ERROR_LIMIT, _("a line may be at most %d MiB long"),
                              (int)(CCD_CAPTURE_MAX_LINE_BYTES >> 20));
    }
    *input->filled++ = '\n';
    input->end = input->filled;
    input->is_cut = TRUE;
    return TRUE;
}

static const char *wide_encoding(const char *bytes, gsize length)
{
    if (length < 4)
        return NULL;
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0)
        return "UTF-16";
    if (g_ascii_isprint(bytes[0]) && bytes[1] == '\0' && bytes[2] != '\0' && bytes[3] == '\0')
        return "UTF-16LE";
    return NULL;
}

/* Takes `stream`, which may read from the one before it. */
static void read_from(CcdInput *input, GInputStream *stream)
{
    g_clear_object(&input->stream);
    input->stream = g_buffered_input_stream_new(stream);
    g_object_unref(stream);
}

/* The stream's first bytes, which stay in it. */
static GBytes *sniff(CcdInput *input, GError **cause)
{
    GBufferedInputStream *const buffered = G_BUFFERED_INPUT_STREAM(input->stream);
    gssize added = 1;
    gsize length = 0;

    while (added > 0 && g_buffered_input_stream_get_available(buffered) < SNIFFED_BYTES)
        added = g_buffered_input_stream_fill(
            buffered, SNIFFED_BYTES, input->progress != NULL ? input->progress->cancellable : NULL,
            cause);

    const char *const bytes = g_buffered_input_stream_peek_buffer(buffered, &length);
    return added >= 0 ? g_bytes_new(bytes, length) : NULL;
}

#define STARTS_WITH(start, magic)                                                                  \
    (g_bytes_get_size(start) >= sizeof(magic) - 1 &&                                               \
     memcmp(g_bytes_get_data(start, NULL), magic, sizeof(magic) - 1) == 0)

/* It starts with a header block of 329 bytes, or with a block that wraps all the others. */
static gboolean is_fst(GBytes *start)
{
    return STARTS_WITH(start, "\0\0\0\0\0\0\0\x01\x49") || STARTS_WITH(start, "\xFE\0\0\0");
}

static gboolean start_converter(CcdInput *input, const char *path, GError **cause)
{
    g_autofree char *program = g_find_program_in_path(FST_CONVERTER);
    /* Our standard input is not the converter's, so it needs the file's real name. */
    g_autofree char *real_path = realpath(path, NULL);

    if (program == NULL)
        return ccd_input_fail(input, CCD_ERROR_IO,
                              _("this is an FST dump, which is read with %s, and that is not "
                                "installed. Install GTKWave, or have the simulator write VCD"),
                              FST_CONVERTER);
    input->converter =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, cause,
                         program, "-f", real_path != NULL ? real_path : path, NULL);
    if (input->converter == NULL)
        return FALSE;
    input->size = 0;
    read_from(input, g_object_ref(g_subprocess_get_stdout_pipe(input->converter)));
    return TRUE;
}

static gboolean choose_encoding(CcdInput *input, const char *path, GBytes *start, GError **cause)
{
    gsize length = 0;
    const char *const bytes = g_bytes_get_data(start, &length);
    const char *const advice = length > 0 ? ccd_foreign_format_advice(path, bytes, length) : NULL;
    const char *const encoding = wide_encoding(bytes, length);

    if (advice != NULL)
        return ccd_input_fail(input, CCD_ERROR_SYNTAX, "%s", advice);
    if (encoding == NULL)
        return TRUE;

    g_autoptr(GCharsetConverter) converter = g_charset_converter_new("UTF-8", encoding, cause);
    if (converter != NULL)
        read_from(input, g_converter_input_stream_new(input->stream, G_CONVERTER(converter)));
    return converter != NULL;
}

static gboolean choose_decoding(CcdInput *input, const char *path, GError **cause)
{
    g_autoptr(GBytes) start = sniff(input, cause);
    gboolean can_seek = input->can_reread;

    if (start != NULL && STARTS_WITH(start, "\x1F\x8B")) {
        read_from(input, ccd_unpacker_new(input->stream, CCD_CAPTURE_MAX_UNPACKED_BYTES));
        g_bytes_unref(start);
        start = sniff(input, cause);
        can_seek = FALSE;
    }
    if (start == NULL)
        return FALSE;

    const gboolean is_zip = STARTS_WITH(start, "PK\x03\x04");
    if (!can_seek && (is_zip || is_fst(start)))
        return ccd_input_fail(
            input, CCD_ERROR_SYNTAX,
            _("a sigrok session, a ZIP archive or an FST dump cannot be read from "
              "a pipe or from inside gzip. Name the file itself"));
    if (is_fst(start))
        return start_converter(input, path, cause);
    if (is_zip) {
        g_autoptr(CcdZip) zip = ccd_zip_open(input->file, input->size);
        if (zip != NULL && ccd_zip_find(zip, "version") != NULL &&
            ccd_zip_find(zip, "metadata") != NULL) {
            input->session = g_steal_pointer(&zip);
            return TRUE;
        }
    }
    return choose_encoding(input, path, start, cause);
}

static gboolean open_stream(CcdInput *input, const char *path, GError **cause)
{
    g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), path);
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, cause);

    if (stream == NULL)
        return FALSE;

    g_autoptr(GFileInfo) info =
        g_file_input_stream_query_info(stream, G_FILE_ATTRIBUTE_STANDARD_SIZE, NULL, NULL);
    input->file = g_object_ref(stream);
    input->stream = g_buffered_input_stream_new(G_INPUT_STREAM(stream));
    input->can_reread = g_file_test(path, G_FILE_TEST_IS_REGULAR);
    input->size = input->can_reread && info != NULL ? (guint64)g_file_info_get_size(info) : 0;
    return check_size(input, input->size) && choose_decoding(input, path, cause);
}

CcdInput *ccd_input_open(const char *path, const CcdProgress *progress, double fraction_start)
{
    CcdInput *const input = g_new0(CcdInput, 1);
    g_autoptr(GError) cause = NULL;

    input->name = g_filename_display_name(path);
    input->progress = progress;
    input->fraction_start = fraction_start;
    input->at = input->end = input->filled = input->buffer = g_malloc(BUFFER_BYTES + 1);
    if (!open_stream(input, path, &cause) && cause != NULL && report_progress(input))
        ccd_input_fail_to_read(input, cause);
    if (input->session == NULL && !ccd_input_refill(input))
        ccd_input_fail(input, CCD_ERROR_SYNTAX, _("the file is empty"));
    while (input->end - input->at > 3 && memcmp(input->at, "\xEF\xBB\xBF", 3) == 0)
        input->at += 3;
    return input;
}

void ccd_input_free(CcdInput *input)
{
    if (input->converter != NULL) {
        g_subprocess_force_exit(input->converter);
        g_subprocess_wait(input->converter, NULL, NULL);
    }
    g_clear_object(&input->converter);
    g_clear_pointer(&input->session, ccd_zip_free);
    g_clear_object(&input->stream);
    g_clear_object(&input->file);
    g_clear_error(&input->error);
    g_free(input->buffer);
    g_free(input->name);
    g_free(input);
}
