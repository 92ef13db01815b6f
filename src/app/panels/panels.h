/* The side panels, under their tabs. */
#pragma once

#include <gtk/gtk.h>

#include "app/view/view_state.h"
#include "app/widgets/banner.h"

/* Makes one panel, when its tab is first opened. */
typedef GtkWidget *(*CcdPanelFunc)(CcdDocument *document, CcdViewState *view);

/* Adds a page to `stack` for each panel. A switcher beside the stack is made to wrap. */
void ccd_panels_add_all(GtkStack *stack, CcdDocument *document, CcdViewState *view);

/* Gives the banner that shows a part's notice a button that leads to the values it asks for. */
void ccd_panels_serve_notice(CcdBanner *notice, CcdViewState *view);
