/* The solver, the exposure curve and the trigger plan, for the moment that the document points at.
 */
#pragma once

#include "app/panels/panel.h"

GtkWidget *ccd_exposure_panel_new(CcdDocument *document, CcdViewState *view);
