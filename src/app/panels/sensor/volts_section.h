/* The Volts page of the Sensor panel: the rail currents, and how each limit on volts stands. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_VOLTS_SECTION (ccd_volts_section_get_type())
G_DECLARE_FINAL_TYPE(CcdVoltsSection, ccd_volts_section, CCD, VOLTS_SECTION, CcdPanel)
