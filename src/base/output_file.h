/* Writes a file so that it is either whole or as it was.
 *
 * The bytes go to a temporary file, which takes the target's place on commit. Symbolic links,
 * permissions and extended attributes are kept. A target with hard links is instead overwritten
 * from the finished temporary file, which a crash in that moment leaves beside it. A target that is
 * no regular file, such as a pipe or /dev/stdout, is written directly, and "-" is standard output.
 * Errors name the file. */
#pragma once

#include "base/error.h"

typedef struct CcdOutputFile CcdOutputFile;

CcdOutputFile *ccd_output_file_open(const char *path, GError **error);

/* Buffered. After a failure every later write, and the commit, fail in the same way; so a caller
 * may pass no `error` here and check only the commit. */
gboolean ccd_output_file_write(CcdOutputFile *file, const void *bytes, gsize length,
                               GError **error);
gboolean ccd_output_file_commit(CcdOutputFile *file, GError **error);

/* Throws away whatever was not committed. */
void ccd_output_file_free(CcdOutputFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdOutputFile, ccd_output_file_free)

/* Opens, writes and commits. */
gboolean ccd_output_file_save(const char *path, const void *bytes, gsize length, GError **error);
