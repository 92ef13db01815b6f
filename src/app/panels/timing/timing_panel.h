/* The part's parameters, grouped by the datasheet chart that shows them. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_TIMING_PANEL (ccd_timing_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdTimingPanel, ccd_timing_panel, CCD, TIMING_PANEL, CcdPanel)

GtkWidget *ccd_timing_panel_new(CcdDocument *document, CcdViewState *view);

/* Scrolls to it and focuses it. CCD_NONE focuses the search. */
void ccd_timing_panel_show_parameter(CcdTimingPanel *self, CcdIndex parameter);

/* The first parameter that the part's notice names, or CCD_NONE. */
CcdIndex ccd_timing_panel_first_asked_for(const CcdDevice *device);
