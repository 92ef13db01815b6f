/* GConverterInputStream would do, but it stops silently after the first member of a gzip file. */
#include "capture/readers/unpacker.h"

#include <glib/gi18n-lib.h>

#define CHUNK_BYTES 32768 /* A GObject must be smaller than 64 KiB */

typedef struct {
    GFilterInputStream parent_instance;
    GConverter *inflater; /* NULL for stored bytes */
    gboolean is_member;
    CcdPacking packing; /* Of a member. Its packed bytes are those still to be read */
    gboolean lacks_trailer;
    gboolean is_between_members;
    guint64 max_bytes;
    guint64 bytes;
    gsize at;
    gsize end;
    guint8 chunk[CHUNK_BYTES];
} CcdUnpacker;

typedef GFilterInputStreamClass CcdUnpackerClass;
GType ccd_unpacker_get_type(void);
G_DEFINE_FINAL_TYPE(CcdUnpacker, ccd_unpacker, G_TYPE_FILTER_INPUT_STREAM)

gboolean ccd_check_unpacked_size(guint64 bytes, guint64 max_bytes, GError **error)
{
    if (bytes <= max_bytes)
        return TRUE;

    g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
    return ccd_fail(
        error, CCD_ERROR_LIMIT,
        _("a packed capture may unpack to at most %s. Record less time or fewer signals"), limit);
}

gboolean ccd_fail_to_unpack(GError **error)
{
    return ccd_fail(error, CCD_ERROR_SYNTAX,
                    _("the packed data is damaged or cut short. Copy or save the file again"));
}

/* Leaves the chunk empty at the end of the packed bytes. */
static gboolean refill(CcdUnpacker *self, GCancellable *cancellable, GError **error)
{
    const gsize wanted =
        self->is_member ? MIN(self->packing.packed_bytes, CHUNK_BYTES) : CHUNK_BYTES;
    const gssize count = g_input_stream_read(self->parent_instance.base_stream, self->chunk, wanted,
                                             cancellable, error);

    self->at = 0;
    self->end = (gsize)MAX(count, 0);
    self->packing.packed_bytes -= self->is_member ? self->end : 0;
    if (count == 0 && self->lacks_trailer) {
        const guint32 trailer[] = {GUINT32_TO_LE(self->packing.crc),
                                   GUINT32_TO_LE((guint32)self->packing.bytes)};
        memcpy(self->chunk, trailer, sizeof trailer);
        self->end = sizeof trailer;
        self->lacks_trailer = FALSE;
    }
    return count >= 0;
}

/* Takes what it can from the chunk, which may give no bytes yet. */
static gboolean unpack(CcdUnpacker *self, void *buffer, gsize room, gsize *written)
{
    gsize taken = MIN(room, self->end - self->at);

    if (self->inflater == NULL) {
        memcpy(buffer, self->chunk + self->at, taken);
        *written = taken;
    } else if (self->is_between_members && self->chunk[self->at] == 0) {
        taken = 1; /* Padding, as tapes and some instruments add */
    } else {
        g_autoptr(GError) cause = NULL;
        const GConverterResult result =
            g_converter_convert(self->inflater, self->chunk + self->at, self->end - self->at,
                                buffer, room, G_CONVERTER_NO_FLAGS, &taken, written, &cause);
        if (result == G_CONVERTER_ERROR)
            return FALSE;
        self->is_between_members = result == G_CONVERTER_FINISHED;
        if (self->is_between_members)
            g_converter_reset(self->inflater);
    }
    self->at += taken;
    return TRUE;
}

static gboolean read_some(CcdUnpacker *self, void *buffer, gsize room, gsize *written,
                          GCancellable *cancellable, GError **error)
{
    while (*written == 0) {
        if (self->at == self->end && !refill(self, cancellable, error))
            return FALSE;
        if (self->at == self->end)
            return ((self->inflater == NULL || self->is_between_members) &&
                    (!self->is_member || self->bytes == self->packing.bytes)) ||
                   ccd_fail_to_unpack(error);
        if (!unpack(self, buffer, room, written))
            return ccd_fail_to_unpack(error);
    }
    self->bytes += *written;
    return self->is_member ? self->bytes <= self->packing.bytes || ccd_fail_to_unpack(error)
                           : ccd_check_unpacked_size(self->bytes, self->max_bytes, error);
}

static gssize read_stream(GInputStream *stream, void *buffer, gsize room, GCancellable *cancellable,
                          GError **error)
{
    gsize written = 0;

    return read_some((CcdUnpacker *)stream, buffer, room, &written, cancellable, error)
               ? (gssize)written
               : -1;
}

static void finalize(GObject *object)
{
    g_clear_object(&((CcdUnpacker *)object)->inflater);
    G_OBJECT_CLASS(ccd_unpacker_parent_class)->finalize(object);
}

static void ccd_unpacker_class_init(CcdUnpackerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_INPUT_STREAM_CLASS(class)->read_fn = read_stream;
}

static void ccd_unpacker_init(G_GNUC_UNUSED CcdUnpacker *self)
{
}

static CcdUnpacker *unpacker_new(GInputStream *packed, gboolean is_deflated)
{
    CcdUnpacker *const self = g_object_new(ccd_unpacker_get_type(), "base-stream", packed,
                                           "close-base-stream", FALSE, NULL);

    if (is_deflated)
        self->inflater = G_CONVERTER(g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP));
    return self;
}

GInputStream *ccd_unpacker_new(GInputStream *packed, guint64 max_bytes)
{
    CcdUnpacker *const self = unpacker_new(packed, TRUE);

    self->max_bytes = max_bytes;
    return G_INPUT_STREAM(self);
}

GInputStream *ccd_unpacker_new_for_member(GInputStream *packed, const CcdPacking *packing)
{
    static const guint8 gzip_header[10] = {0x1F, 0x8B, 8};
    CcdUnpacker *const self = unpacker_new(packed, packing->is_deflated);

    self->is_member = TRUE;
    self->packing = *packing;
    /* Between gzip's header and trailer, zlib checks the member's CRC as well. */
    if (packing->is_deflated) {
        memcpy(self->chunk, gzip_header, sizeof gzip_header);
        self->end = sizeof gzip_header;
        self->lacks_trailer = TRUE;
    }
    return G_INPUT_STREAM(self);
}
