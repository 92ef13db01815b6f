/* The members of a ZIP archive, each as a stream. */
#pragma once

#include "capture/readers/unpacker.h"

typedef struct {
    GFileInputStream *file;
    GHashTable *members;    /* By name */
    guint64 unpacked_bytes; /* The sum over all members. No member gives more than it declares */
} CcdZip;

typedef struct {
    CcdPacking packing;
    gboolean is_readable; /* Not encrypted, nor packed in another way */
    guint64 offset;
} CcdZipMember;

/* Reads the list of contents of a file of `size` bytes. NULL if that is damaged. */
CcdZip *ccd_zip_open(GFileInputStream *file, guint64 size);
void ccd_zip_free(CcdZip *zip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdZip, ccd_zip_free)

/* NULL if there is none. */
const CcdZipMember *ccd_zip_find(const CcdZip *zip, const char *name);
guint ccd_zip_count_with_prefix(const CcdZip *zip, const char *prefix);

/* Only the stream opened last may be read. */
GInputStream *ccd_zip_read(CcdZip *zip, const CcdZipMember *member, GError **error);
