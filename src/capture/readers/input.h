/* A capture's file as a stream of whole lines, whatever its packing, encoding and line ends. */
#pragma once

#include "base/progress.h"
#include "capture/readers/zip.h"

typedef struct {
    char *name;  /* For messages */
    gint64 line; /* The one being read; the reader counts */
    char *at;    /* Unread lines, each ending in '\n', which the reader may write over */
    char *end;
    gboolean is_cut; /* They are the file's last line, and it had no line end */
    gboolean can_reread;
    gboolean expects_reread; /* Then this reading is only half of the progress */
    GError *error;           /* The first failure. Nothing more is read after it */
    CcdZip *session;         /* If the file is sigrok's. It then has no lines */

    GInputStream *stream;
    GFileInputStream *file;
    GSubprocess *converter; /* If the lines are its output */
    const CcdProgress *progress;
    double fraction_start;
    double fraction;
    guint64 size;
    guint64 bytes_read;
    gint64 lines_passed; /* To the reader */
    char *buffer;
    char *filled;
    gboolean exhausted;
} CcdInput;

/* With its first lines ready, or with `error` set. Progress runs from `fraction_start` to 1. */
CcdInput *ccd_input_open(const char *path, const CcdProgress *progress, double fraction_start);
void ccd_input_free(CcdInput *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdInput, ccd_input_free)

/* Replaces the lines by the next ones. FALSE at the end of the file, or after a failure. */
gboolean ccd_input_refill(CcdInput *input);

/* Reports that this share of the file is read. FALSE if reading is cancelled. */
gboolean ccd_input_report(CcdInput *input, double done);

/* Fails with the reason that a stream gave. */
gboolean ccd_input_fail_to_read(CcdInput *input, const GError *cause);

/* Sets `error`, unless it is set, with the file and line before the message. Returns FALSE. */
gboolean ccd_input_fail(CcdInput *input, CcdError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The same, for a message with one %s, which quotes `text` from the file. */
gboolean ccd_input_refuse(CcdInput *input, const char *message, const char *text);

/* If a file that starts so is in a format that we know and do not read, how to convert it. */
const char *ccd_foreign_format_advice(const char *path, const char *bytes, gsize length);
