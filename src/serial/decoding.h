/* What a series of words says: their fields, and what is wrong with them. */
#pragma once

#include "device/setup.h"
#include "serial/spelling.h"

typedef enum {
    CCD_VERDICT_NONE, /* The part has no such bits, or the word failed an earlier test */
    CCD_VERDICT_RIGHT,
    CCD_VERDICT_WRONG,
} CcdVerdict;

typedef struct {
    guint64 bits;
    guint bit_count;
    CcdIndex word; /* CCD_NONE for a wrong chip ID or category */
    CcdVerdict chip_id;
    CcdVerdict category;
    CcdVerdict checksum;
    guint64 reserved_bits; /* Those that differ from what ccd_word_encode() sends */
    gboolean refused;      /* Its checksum is wrong while the chip checks them */
} CcdDecodedWord;

typedef struct {
    CcdParameters *parameters; /* Its own copy */
    GArray *words;             /* Of CcdDecodedWord, in the order given */
    gint32 *values;            /* For each setting: the setup's, then as the words leave it */
    gboolean *given;           /* For each setting: whether a word has loaded it */
    gboolean rests_on_order;   /* Some word came as bits or bytes in the order sent */
    CcdDiagnostics *diagnostics;
} CcdDecoding;

/* With no words yet. The setup gives the parameters, and whether checksums count at first. */
CcdDecoding *ccd_decoding_new(const CcdSetup *setup);
void ccd_decoding_free(CcdDecoding *decoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdDecoding, ccd_decoding_free)

/* The word must pass ccd_word_check_size(). `where` gives its findings a place; it may be NULL. */
void ccd_decoding_add(CcdDecoding *decoding, guint64 bits, const CcdDiagnostic *where);

/* Adds all the words of a text, or fails as ccd_words_read() does and adds none. */
gboolean ccd_decoding_add_text(CcdDecoding *decoding, const char *text, CcdSpelling spelling,
                               GError **error);

/* Sets the fields that the words hold, in a setup of the same part. Says how many changed. */
guint ccd_decoding_apply(const CcdDecoding *decoding, CcdSetup *setup);

/* For people; the caller frees the text. "Mode word: chip ID right, checksum wrong, reserved D15"
 */
char *ccd_format_verdict(const CcdDecoding *decoding, const CcdDecodedWord *word);

/* "1 (High speed)", "200" */
char *ccd_format_decoded_value(const CcdDecoding *decoding, CcdIndex setting);

/* Sentences on what the reading assumes. */
GStrv ccd_decoding_notes(const CcdDecoding *decoding);
