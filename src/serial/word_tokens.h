/* The numbers in pasted text, without the comments, names and punctuation around them. */
#pragma once

#include "serial/spelling.h"

typedef enum {
    CCD_TOKEN_BARE, /* Hexadecimal, unless its neighbours show it to be bits */
    CCD_TOKEN_HEX,
    CCD_TOKEN_BINARY,
    CCD_TOKEN_DECIMAL, /* Only within brackets, as in a C array */
} CcdTokenBase;

typedef struct {
    char *digits; /* Hexadecimal ones at least, with no prefix, suffix or separator */
    CcdTokenBase base;
    guint line;           /* From 1 */
    guint group;          /* Numbers on one line, or within one pair of brackets, share it */
    CcdSpelling spelling; /* As a comment on its line tags it; otherwise CCD_SPELLING_COUNT */
} CcdWordToken;

/* Of CcdWordToken. Fails, naming the line, at anything that is not a number. */
GArray *ccd_word_tokens_scan(const char *text, GError **error);

/* FALSE for a number of more than 64 bits. */
gboolean ccd_word_token_value(const CcdWordToken *token, guint64 *value);
