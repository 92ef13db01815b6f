/* A stream of what gzip, or a member of a ZIP archive, unpacks to. Its own errors are CCD_ERROR. */
#pragma once

#include "base/error.h"

#include <gio/gio.h>

/* Reads all the members of a gzip stream, one after another, and fails past `max_bytes`. */
GInputStream *ccd_unpacker_new(GInputStream *packed, guint64 max_bytes);

typedef struct {
    gboolean is_deflated; /* Or else stored */
    guint32 crc;
    guint64 packed_bytes;
    guint64 bytes;
} CcdPacking;

/* Reads a member of an archive from where `packed` stands, and leaves that stream open. */
GInputStream *ccd_unpacker_new_for_member(GInputStream *packed, const CcdPacking *packing);

/* Fails with CCD_ERROR_LIMIT. */
gboolean ccd_check_unpacked_size(guint64 bytes, guint64 max_bytes, GError **error);

/* Sets the error for packed data that makes no sense. Returns FALSE. */
gboolean ccd_fail_to_unpack(GError **error);
