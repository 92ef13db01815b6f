/* The steps; and the events, with the fate of each and the exposures that come of them. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_SEQUENCE_PANEL (ccd_sequence_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdSequencePanel, ccd_sequence_panel, CCD, SEQUENCE_PANEL, CcdPanel)

GtkWidget *ccd_sequence_panel_new(CcdDocument *document, CcdViewState *view);
