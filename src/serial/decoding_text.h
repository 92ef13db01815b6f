/* A decoding, for people. The caller frees the text. */
#pragma once

#include "serial/decoding.h"

/* "Mode word: chip ID right, checksum wrong, reserved D15" */
char *ccd_format_verdict(const CcdDecoding *decoding, const CcdDecodedWord *word);

/* "1 (High speed)", "200" */
char *ccd_format_decoded_value(const CcdDecoding *decoding, CcdIndex setting);

/* Sentences on what the reading assumes. */
GStrv ccd_decoding_notes(const CcdDecoding *decoding);
