/* What the sensor does with the waveform: a map of its rows, and its charge at the cursor. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_SENSOR_PANEL (ccd_sensor_panel_get_type())
G_DECLARE_FINAL_TYPE(CcdSensorPanel, ccd_sensor_panel, CCD, SENSOR_PANEL, CcdPanel)

GtkWidget *ccd_sensor_panel_new(CcdDocument *document, CcdViewState *view);
