/* The side panels, under their tabs. */
#pragma once

#include <gtk/gtk.h>

#include "app/view/view_state.h"

/* Makes one panel. It follows the signals of the two for as long as it lives. */
typedef GtkWidget *(*CcdPanelFunc)(CcdDocument *document, CcdViewState *view);

/* Adds a page to `stack` for each panel. */
void ccd_panels_add_all(GtkStack *stack, CcdDocument *document, CcdViewState *view);
