/* The desktop's own dialogs for choosing a file. */
#pragma once

#include "app/shell/window.h"

/* The desktop opens such files with this program, which it cannot do for every ".json". */
#define CCD_DOCUMENT_EXTENSION "ccd.json"

typedef struct {
    const char *title;
    const char *kind;                     /* "Settings files" */
    const char *extension;                /* "json" */
    const char *const *listed_extensions; /* Listed too, up to a NULL; may be NULL */
    gboolean saving;                      /* A name typed with no extension then gets this one */
    gboolean is_document; /* Nothing else may take the place of the document's own file */
    gboolean is_part;     /* Nor of its part's */
} CcdFileRequest;

/* `path` is NULL when the user chose nothing. */
typedef void (*CcdFileChosenFunc)(CcdWindow *window, const char *path, gpointer data);

/* Starts from the document's folder and name, and calls `chosen` exactly once. */
void ccd_file_chooser_ask(CcdWindow *window, const CcdFileRequest *request,
                          CcdFileChosenFunc chosen, gpointer data);

/* The file's path, for the caller to free; or NULL, once the user has been told why. */
char *ccd_file_chooser_local_path(CcdWindow *window, GFile *file);
