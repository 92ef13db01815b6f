/* Writes in words, for the window's table, a figure, the clipboard and the command line. */
#pragma once

#include "serial/spelling.h"
#include "serial/writes.h"

typedef struct {
    char *time;     /* "1:100:0 (23 ms)", or "at the start" */
    char *deadline; /* "by ≈ 2:8:0", "acts at once", or why it does not act; empty at the start */
    char *meaning;  /* The event's label, and the fields that the word sets */
    char *data;     /* The word's bytes as in "81 04 00", its other spellings, or "TRIG low" */
} CcdWriteText;

/* Each text is on one line. */
CcdWriteText ccd_write_text(const CcdModel *model, const CcdWrite *write, CcdSpelling spelling);
void ccd_write_text_clear(CcdWriteText *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdWriteText, ccd_write_text_clear)

/* A line for each write, with all but the words as comments, so that ccd_words_read() takes it
 * back. The caller frees it. */
char *ccd_spell_sequence(const CcdModel *model, CcdSpelling spelling);
