/* The offsets are those of the records in PKWARE's APPNOTE.TXT, section 4.3. */
#include "capture/readers/zip.h"

#include <glib/gi18n-lib.h>

#define END_BYTES 22
#define MAX_COMMENT_BYTES 65535
#define LOCATOR_BYTES 20
#define END64_BYTES 56
#define ENTRY_BYTES 46
#define LOCAL_HEADER_BYTES 30
#define MAX_DIRECTORY_BYTES ((guint64)64 << 20) /* About a million members */
#define ZIP64_FIELD 1
#define ENCRYPTED_FLAG 1
#define METHOD_STORED 0
#define METHOD_DEFLATED 8

static guint64 number_at(const guint8 *at, int size)
{
    guint64 number = 0;

    while (size-- > 0)
        number = number << 8 | at[size];
    return number;
}

static gboolean seek(const CcdZip *zip, guint64 offset)
{
    return offset <= G_MAXINT64 &&
           g_seekable_seek(G_SEEKABLE(zip->file), (goffset)offset, G_SEEK_SET, NULL, NULL);
}

static gboolean read_at(const CcdZip *zip, guint64 offset, guint8 *bytes, gsize size)
{
    gsize count = 0;

    return seek(zip, offset) &&
           g_input_stream_read_all(G_INPUT_STREAM(zip->file), bytes, size, &count, NULL, NULL) &&
           count == size;
}

static gboolean find_directory(const CcdZip *zip, guint64 file_size, guint64 *offset, guint64 *size)
{
    const gsize length = MIN(file_size, LOCATOR_BYTES + END_BYTES + MAX_COMMENT_BYTES);
    g_autofree guint8 *tail = g_malloc(length);
    guint8 end64[END64_BYTES];

    if (length < END_BYTES || !read_at(zip, file_size - length, tail, length))
        return FALSE;

    const guint8 *end = tail + length - END_BYTES;
    for (; memcmp(end, "PK\5\6", 4) != 0; end--) {
        if (end == tail)
            return FALSE;
    }
    *size = number_at(end + 12, 4);
    *offset = number_at(end + 16, 4);
    if (end - tail < LOCATOR_BYTES || memcmp(end - LOCATOR_BYTES, "PK\6\7", 4) != 0)
        return TRUE;
    if (!read_at(zip, number_at(end - LOCATOR_BYTES + 8, 8), end64, sizeof end64))
        return FALSE;
    *size = number_at(end64 + 40, 8);
    *offset = number_at(end64 + 48, 8);
    return TRUE;
}

/* Numbers too large for their places are in an extra field, in this order. */
static void take_large_numbers(CcdZipMember *member, const guint8 *at, const guint8 *end)
{
    guint64 *const numbers[] = {&member->packing.bytes, &member->packing.packed_bytes,
                                &member->offset};

    while (end - at >= 4 && number_at(at, 2) != ZIP64_FIELD)
        at += MIN(4 + number_at(at + 2, 2), (guint64)(end - at));
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        if (*numbers[i] == G_MAXUINT32 && end - at >= 4 + 8) {
            *numbers[i] = number_at(at + 4, 8);
            at += 8;
        }
    }
}

static gboolean read_entries(CcdZip *zip, const guint8 *at, const guint8 *end, guint64 file_size)
{
    guint64 packed_bytes = 0;

    while (end - at >= ENTRY_BYTES && memcmp(at, "PK\1\2", 4) == 0) {
        const guint64 method = number_at(at + 10, 2);
        const gsize name_bytes = number_at(at + 28, 2);
        const gsize extra_bytes = number_at(at + 30, 2);
        const gsize length = ENTRY_BYTES + name_bytes + extra_bytes + number_at(at + 32, 2);
        if (length > (gsize)(end - at))
            return FALSE;

        const guint8 *const name = at + ENTRY_BYTES;
        CcdZipMember member = {
            .packing = {.is_deflated = method == METHOD_DEFLATED,
                        .crc = (guint32)number_at(at + 16, 4),
                        .packed_bytes = number_at(at + 20, 4),
                        .bytes = number_at(at + 24, 4)},
            .is_readable = (method == METHOD_STORED || method == METHOD_DEFLATED) &&
                           (at[8] & ENCRYPTED_FLAG) == 0,
            .offset = number_at(at + 42, 4),
        };
        take_large_numbers(&member, name + name_bytes, name + name_bytes + extra_bytes);
        /* Members that share their bytes could have them read without end. */
        if (member.packing.packed_bytes > file_size - packed_bytes)
            return FALSE;
        packed_bytes += member.packing.packed_bytes;
        zip->unpacked_bytes += MIN(member.packing.bytes, G_MAXUINT64 - zip->unpacked_bytes);
        g_hash_table_insert(zip->members, g_strndup((const char *)name, name_bytes),
                            g_memdup2(&member, sizeof member));
        at += length;
    }
    return at == end;
}

CcdZip *ccd_zip_open(GFileInputStream *file, guint64 size)
{
    g_autoptr(CcdZip) zip = g_new0(CcdZip, 1);
    guint64 offset = 0;
    guint64 length = 0;

    zip->file = g_object_ref(file);
    zip->members = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (!find_directory(zip, size, &offset, &length) || length == 0 ||
        length > MIN(size, MAX_DIRECTORY_BYTES))
        return NULL;

    g_autofree guint8 *directory = g_malloc(length);
    if (!read_at(zip, offset, directory, length) ||
        !read_entries(zip, directory, directory + length, size))
        return NULL;
    return g_steal_pointer(&zip);
}

void ccd_zip_free(CcdZip *zip)
{
    g_object_unref(zip->file);
    g_hash_table_unref(zip->members);
    g_free(zip);
}

const CcdZipMember *ccd_zip_find(const CcdZip *zip, const char *name)
{
    return g_hash_table_lookup(zip->members, name);
}

guint ccd_zip_count_with_prefix(const CcdZip *zip, const char *prefix)
{
    GHashTableIter members;
    guint count = 0;

    g_hash_table_iter_init(&members, zip->members);
    for (gpointer name; g_hash_table_iter_next(&members, &name, NULL);)
        count += g_str_has_prefix(name, prefix) ? 1 : 0;
    return count;
}

GInputStream *ccd_zip_read(CcdZip *zip, const CcdZipMember *member, GError **error)
{
    guint8 header[LOCAL_HEADER_BYTES];

    if (!member->is_readable) {
        ccd_fail(error, CCD_ERROR_SYNTAX,
                 _("the archive is encrypted, or is packed by a method other than "
                   "Deflate. Save it again with PulseView"));
        return NULL;
    }
    if (!read_at(zip, member->offset, header, sizeof header) || memcmp(header, "PK\3\4", 4) != 0 ||
        !seek(zip, member->offset + sizeof header + number_at(header + 26, 2) +
                       number_at(header + 28, 2))) {
        ccd_fail_to_unpack(error);
        return NULL;
    }
    return ccd_unpacker_new_for_member(G_INPUT_STREAM(zip->file), &member->packing);
}
