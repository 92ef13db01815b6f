/* Users' text files, however their editor saved them. */
#pragma once

#include "base/error.h"

/* The whole file as ccd_text_decode() gives it. A pipe is read to its end. Errors name the file. */
char *ccd_text_file_read(const char *path, gsize max_bytes, GError **error);

/* UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with
 * any line ends. Refuses what is not text. `name` is for messages. */
char *ccd_text_decode(const char *bytes, gsize length, const char *name, GError **error);

/* A user's text as one line that is safe in XML and PDF. The caller frees it. */
char *ccd_text_flatten(const char *text);

/* The same, with no blanks at its ends. */
char *ccd_text_clean(const char *text);
