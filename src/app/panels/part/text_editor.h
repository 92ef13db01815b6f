/* The text of the user's own part. What is typed reaches the document at each pause, and the lines
 * that have mistakes are marked. Its history is the document's. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

#define CCD_TYPE_TEXT_EDITOR (ccd_text_editor_get_type())
G_DECLARE_FINAL_TYPE(CcdTextEditor, ccd_text_editor, CCD, TEXT_EDITOR, GtkBox)

CcdTextEditor *ccd_text_editor_new(CcdDocument *document);

/* Both count from 1. */
void ccd_text_editor_go_to(CcdTextEditor *self, guint line, guint column);
