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

/* Sets an error in this domain. Returns FALSE. */
gboolean ccd_fail(GError **error, CcdError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Sets CCD_ERROR_UNKNOWN_NAME: the message, then the nearest of the NULL-terminated `known` names,
 * or all of them when none is near and they are few. Returns FALSE. */
gboolean ccd_error_unknown_name(GError **error, const char *name, const char *const *known,
                                const char *format, ...) G_GNUC_PRINTF(4, 5);

/* The place of a name, in any letter case, among the NULL-terminated `known`; or -1. */
int ccd_name_find(const char *const *known, const char *name);

/* The same, but with that error in place of -1. `problem` has one %s, which quotes the name. */
gboolean ccd_name_parse(const char *const *known, const char *name, const char *problem,
                        guint *place, GError **error);

/* Adds an item to a list for a message, with a comma before all but the first. */
void ccd_list_append(GString *list, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A user's text made fit to quote in a message: one line, valid UTF-8, and cut if it is long. */
char *ccd_text_excerpt(const char *text);
