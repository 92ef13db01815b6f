/* A capture held against the model: the verdict, and a section for each kind of detail. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_CAPTURE_PANEL (ccd_capture_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdCapturePanel, ccd_capture_panel, CCD, CAPTURE_PANEL, CcdPanel)

GtkWidget *ccd_capture_panel_new(CcdDocument *document, CcdViewState *view);
