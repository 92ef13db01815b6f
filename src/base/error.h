/* The one error domain for bad input and failed writes. */
#pragma once

#include <glib.h>

#define CCD_ERROR (ccd_error_quark())

typedef enum {
    CCD_ERROR_SYNTAX,       /* Text that cannot be read at all */
    CCD_ERROR_UNKNOWN_NAME, /* No such part, setting, parameter, signal or chart */
    CCD_ERROR_BAD_VALUE,    /* A value of the wrong kind, or one that does not fit */
    CCD_ERROR_VERSION,      /* A file from a newer release */
    CCD_ERROR_LIMIT,        /* Past a stated limit on size, count or time */
    CCD_ERROR_IO,           /* A file that cannot be read or written */
    CCD_ERROR_CANCELLED,
} CcdError;

GQuark ccd_error_quark(void);

/* Sets CCD_ERROR_UNKNOWN_NAME: `problem`, then the nearest of the NULL-terminated `known` names,
 * or all of them when none is near and they are few. */
void ccd_error_unknown_name(GError **error, const char *problem, const char *name,
                            const char *const *known);

/* A user's text made fit to quote in a message: one line, valid UTF-8, and cut if it is long. */
char *ccd_text_excerpt(const char *text);
