/* The ways to write a word down. The caller frees returned text. */
#pragma once

#include "device/word.h"

typedef enum {
    CCD_SPELLING_NUMBER,  /* 0x001400000081, where D00 is bit 0 */
    CCD_SPELLING_WIRE,    /* Ones and noughts; the first is shifted first */
    CCD_SPELLING_SPI_MSB, /* Bytes in the order sent, for a port that shifts bit 7 first */
    CCD_SPELLING_SPI_LSB, /* The same, for a port that shifts bit 0 first */
    CCD_SPELLING_COUNT,
} CcdSpelling;

/* "hex", "wire", "spi-msb" or "spi-lsb", as commands spell it; and the same for people. */
const char *ccd_spelling_name(CcdSpelling spelling);
const char *ccd_spelling_label(CcdSpelling spelling);
gboolean ccd_spelling_parse(const char *name, CcdSpelling *spelling, GError **error);

/* A word that does not fill its bytes is padded with noughts that are shifted first. They fall off
 * the far end of the chip's register, and the last bits shifted are the word. */
guint ccd_spelling_byte_count(guint bit_count);
guint ccd_spelling_padding(guint bit_count);

/* "0x001400000081", "10000001 00000000 …" or "0x81, 0x00, …". */
char *ccd_spell_word(const CcdParameters *parameters, guint bit_count, guint64 bits,
                     CcdSpelling spelling);

/* For the screen: the same, but bytes are as in "81 00 00". */
char *ccd_spell_word_briefly(const CcdParameters *parameters, guint bit_count, guint64 bits,
                             CcdSpelling spelling);

/* For a part with a port: 0 where its clock rests low, and 3 where it rests high. */
guint ccd_spelling_spi_mode(const CcdDevice *device);

/* "SPI mode 3, SEN low during each word", and a word on what is assumed. NULL with no port. */
char *ccd_spelling_port_summary(const CcdParameters *parameters);

/* Whole sentences that must go with words in this spelling: what is assumed, the SPI mode, and
 * how bytes are padded. The notes for an SPI spelling cover every spelling. */
GStrv ccd_spelling_notes(const CcdParameters *parameters, CcdSpelling spelling);
void ccd_spelling_append_notes(GString *text, const CcdParameters *parameters,
                               CcdSpelling spelling); /* As comments */

/* For the clipboard: a line for one word, or with CCD_NONE for each, and the notes as comments.
 * ccd_words_read() takes it back. `values` has one entry for each setting. */
char *ccd_spell_settings(const CcdParameters *parameters, const gint32 *values, CcdIndex word,
                         CcdSpelling spelling);

#define CCD_ANY_SPELLING CCD_SPELLING_COUNT

/* word_reader.c. Of guint64, and never empty. Takes numbers in hex or binary, bits, and lists of
 * bytes; bare, or within C's syntax. With CCD_ANY_SPELLING, bits and bytes are read in the order
 * that makes the soundest words, and `diagnostics` is told when another order would do too. Fails
 * for text that is not words of this part's length. `*rests_on_order` is set if a word came in the
 * order sent. */
GArray *ccd_words_read(const CcdParameters *parameters, const char *text, CcdSpelling spelling,
                       CcdDiagnostics *diagnostics, gboolean *rests_on_order, GError **error);
