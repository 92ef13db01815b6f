/* Unsaved work on disk, in $XDG_STATE_HOME/ccd-timing-explorer/recovery.
 *
 * NAME.json is an ordinary settings file. NAME.origin says which file it came from, and its owner
 * holds a lock on it. The system drops that lock when the owner dies, so a draft that can be locked
 * is one that was left behind. NAME.part holds the user's own part, while that has unsaved edits.
 */
#pragma once

#include "document/document.h"

typedef struct {
    char *path;      /* Of NAME.json */
    char *lock_path; /* Of NAME.origin */
    char *part_path; /* Of NAME.part */
    char *origin;    /* The document's own file, or NULL */
    char *stamp;     /* That file's, from ccd_file_stamp() */
    int lock;
} CcdDraft;

/* `origin` may be NULL. */
CcdDraft *ccd_draft_new(const char *origin, const char *stamp, GError **error);
gboolean ccd_draft_write(const CcdDraft *draft, const CcdSetup *setup, GError **error);

typedef struct {
    char *path;       /* Of the device file; NULL if the draft has no part, and so is all else */
    char *saved_text; /* As ccd_document_saved_part_text() gave it */
    char *sound_text; /* The last that had no mistakes */
    char *text;
} CcdDraftPart;

/* Before ccd_draft_write(), since the settings need the part. */
gboolean ccd_draft_write_part(const CcdDraft *draft, CcdDocument *document, GError **error);
CcdDraftPart ccd_draft_read_part(const CcdDraft *draft);
void ccd_draft_part_clear(CcdDraftPart *part);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdDraftPart, ccd_draft_part_clear)

/* Takes over a draft that was left behind, or gives NULL. */
CcdDraft *ccd_draft_claim(void);

/* Both free it. One that is only released will be offered again. */
void ccd_draft_release(CcdDraft *draft);
void ccd_draft_delete(CcdDraft *draft);
