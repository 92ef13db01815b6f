/* The note below the panels: what the last edit changed, with a button to show it; or else what the
 * focused bit would do. It is hidden while there is nothing to tell. While the panels are
 * hidden, the status bar gets the sentence. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_EDIT_NOTE (ccd_edit_note_get_type())
G_DECLARE_FINAL_TYPE(CcdEditNote, ccd_edit_note, CCD, EDIT_NOTE, GtkBox)

GtkWidget *ccd_edit_note_new(CcdViewState *view);
