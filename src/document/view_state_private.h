/* The inside of a view state, shared by the files that make it up. */
#pragma once

#include "document/view_state.h"

struct _CcdViewState {
    GObject parent_instance;
    CcdDocument *document;
    CcdModel *source;
    CcdModel *model;
    CcdView view;
    CcdView saved; /* As it was last opened or saved */
    gboolean arrows_unsaved;
    CcdView *before_drag; /* NULL unless rows are being dragged */
    CcdChart chart;
    CcdThumbnails *thumbnails;
    gboolean chose_lighting; /* Until then the file's own is kept, even if its PNG is missing */
    CcdModel *reference;
    gboolean pinned;
    gboolean drag_has_reference;
    CcdModel *before_edit;       /* NULL when there is no edit to tell of */
    CcdModel *after_edit;        /* NULL once it has been summarised */
    CcdModel *shown_before_edit; /* The same as `before_edit`, but with the view's pins */
    CcdEditSummary last_edit;
    char *hint;
    CcdModel *other; /* May be NULL */
    char *other_name;
    char *name; /* The document's */
    GArray *extra_rows;
    CcdMarker announced_cursors[CCD_CURSOR_COUNT];
    char *remark;
    CcdDiagnostics *warnings;
};

/* view_state.c: emits "changed", and "cursor-moved" if one has. */
void ccd_view_state_announce(CcdViewState *self);

/* references.c. The first is called before the view takes up `model`. */
void ccd_references_follow(CcdViewState *self, CcdModel *model);
void ccd_references_match_pins(CcdViewState *self);
void ccd_references_forget(CcdViewState *self);
