/* One serial word: its name, its editable hex, and its bits. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_WORD_EDITOR (ccd_word_editor_get_type())
G_DECLARE_FINAL_TYPE(CcdWordEditor, ccd_word_editor, CCD, WORD_EDITOR, GtkBox)

/* It serves until the document is replaced. */
GtkWidget *ccd_word_editor_new(CcdViewState *view, CcdIndex word);
