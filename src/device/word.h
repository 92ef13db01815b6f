/* Serial words. D00 is the least significant bit. */
#pragma once

#include "device/parameters.h"

/* The values of a checksum's rule parameter. Each is made from the bytes below the checksum. */
typedef enum {
    CCD_CHECKSUM_ZERO_SUM, /* All bytes, the checksum too, add up to 0 */
    CCD_CHECKSUM_SUM,
    CCD_CHECKSUM_INVERTED_SUM,
    CCD_CHECKSUM_XOR,
    CCD_CHECKSUM_RULE_COUNT,
} CcdChecksumRule;

/* The D number of a field's lowest bit. It is a parameter where the order of fields is assumed. */
guint8 ccd_word_first_bit(const CcdParameters *parameters, CcdIndex setting);

/* Refuses parameters that put a field outside its word or over other bits. */
gboolean ccd_word_check_layout(const CcdParameters *parameters, GError **error);

/* `values` has one entry for each of the device's settings. */
guint64 ccd_word_encode(const CcdParameters *parameters, CcdIndex word, const gint32 *values);

/* The same bits with their checksum, if the word has one, put right. */
guint64 ccd_word_with_checksum(const CcdParameters *parameters, CcdIndex word, guint64 bits);

/* The word's first bits of that kind; NULL when it has none. */
const CcdFixedBits *ccd_word_fixed(const CcdWord *word, CcdFixedKind kind);

/* The length in bits of the part's longest word; 0 for a part with none. */
guint8 ccd_word_longest(const CcdDevice *device);

/* Reserved bits whose value the datasheet does not fix. */
guint64 ccd_word_unspecified_bits(const CcdWord *word);

/* "D03, D17": the bits that are set. The caller frees it. */
char *ccd_word_name_bits(guint64 bits);

/* As in "0x001400000081". The caller frees it. */
char *ccd_word_hex(const CcdWord *word, guint64 bits);

typedef enum {
    CCD_WORD_KNOWN,
    CCD_WORD_TOO_LONG,
    CCD_WORD_WRONG_CHIP_ID,
    CCD_WORD_WRONG_CATEGORY,
} CcdWordVerdict;

typedef struct {
    CcdWordVerdict verdict;
    CcdIndex word;         /* CCD_NONE unless the word is known */
    guint64 reserved_bits; /* Those that differ from what ccd_word_encode() sends */
    gboolean checksum_ok;  /* TRUE too where there is no checksum */
    guint64 bits;          /* A known word, as it was sent */
} CcdWordReading;

/* Tells which word `bits` is. If it is known and `values` is not NULL, stores its fields there. */
CcdWordReading ccd_word_decode(const CcdParameters *parameters, guint64 bits, gint32 *values);

/* Refuses a number that is longer than the part's words, or any at all for a part with none. */
gboolean ccd_word_check_size(const CcdDevice *device, guint64 bits, GError **error);

/* Reports what is wrong with a word. `where` gives the findings their place in time, if any. */
void ccd_word_diagnose(const CcdParameters *parameters, guint64 bits, const CcdDiagnostic *where,
                       CcdDiagnostics *diagnostics);
