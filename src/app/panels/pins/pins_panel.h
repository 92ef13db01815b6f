/* The part's pins, with the state of each at the cursor. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_PINS_PANEL (ccd_pins_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdPinsPanel, ccd_pins_panel, CCD, PINS_PANEL, CcdPanel)

GtkWidget *ccd_pins_panel_new(CcdDocument *document, CcdViewState *view);
