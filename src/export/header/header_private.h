/* What the sections of a C header share. */
#pragma once

#include "base/output_file.h"
#include "export/header/header.h"

typedef struct {
    const CcdModel *model;
    const CcdDevice *device;
    const CcdParameters *parameters;
    char *macro;  /* The prefix of macros, in capitals */
    char *symbol; /* That of types and tables */
    /* For each setting and each word: a part of an identifier that no other of its kind has */
    GStrv setting_names;
    GStrv word_names;
    GString *text; /* Not yet in `file` */
    CcdOutputFile *file;
} CcdHeader;

/* ", {MSB first}, {LSB first}": the initialisers of a word's SPI bytes. */
void ccd_header_append_bytes(CcdHeader *header, CcdIndex word, guint64 bits);

/* Whole nanoseconds from time 0. */
long long ccd_header_ns(const CcdHeader *header, CcdTicks time);

gboolean ccd_header_add_writes(CcdHeader *header, const CcdProgress *progress, GError **error);
void ccd_header_add_exposures(CcdHeader *header);
