/* Words from text, as people type or paste them. */
#pragma once

#include "serial/spelling.h"

#define CCD_ANY_SPELLING CCD_SPELLING_COUNT

/* Of guint64, and never empty. Takes numbers in hex or binary, bits, and lists of bytes; bare, or
 * within C's syntax. With CCD_ANY_SPELLING, bits and bytes are read in the order that makes the
 * soundest words, and `diagnostics` is told when another order would do too. Fails for text that is
 * not words of this part's length. `*rests_on_order` is set if a word came in the order sent. */
GArray *ccd_words_read(const CcdParameters *parameters, const char *text, CcdSpelling spelling,
                       CcdDiagnostics *diagnostics, gboolean *rests_on_order, GError **error);
