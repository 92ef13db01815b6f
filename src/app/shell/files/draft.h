/* Unsaved work on disk, in $XDG_STATE_HOME/ccd-timing-explorer/recovery.
 *
 * NAME.json is an ordinary settings file. NAME.origin says which file it came from, and its owner
 * holds a lock on it. The system drops that lock when the owner dies, so a draft that can be locked
 * is one that was left behind. */
#pragma once

#include "device/setup.h"

typedef struct {
    char *path;      /* Of NAME.json */
    char *lock_path; /* Of NAME.origin */
    char *origin;    /* The document's own file, or NULL */
    char *stamp;     /* That file's, from ccd_file_stamp() */
    int lock;
} CcdDraft;

/* `origin` may be NULL. */
CcdDraft *ccd_draft_new(const char *origin, const char *stamp, GError **error);
gboolean ccd_draft_write(const CcdDraft *draft, const CcdSetup *setup, GError **error);

/* Takes over a draft that was left behind, or gives NULL. */
CcdDraft *ccd_draft_claim(void);

/* Both free it. One that is only released will be offered again. */
void ccd_draft_release(CcdDraft *draft);
void ccd_draft_delete(CcdDraft *draft);
