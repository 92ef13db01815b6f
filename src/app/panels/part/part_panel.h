/* What the Pins panel is for a part of the user's own: its signals, its settings and its text.
 * Unlike other panels it outlasts edits of the part, so that typing in it goes on. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_PART_PANEL (ccd_part_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdPartPanel, ccd_part_panel, CCD, PART_PANEL, GtkBox)

/* For a built-in part it gives the pin table alone. */
GtkWidget *ccd_part_panel_new(CcdDocument *document, CcdViewState *view);
