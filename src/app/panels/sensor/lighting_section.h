/* Chooses the scene, the light and the temperature for every picture in the window. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_LIGHTING_SECTION (ccd_lighting_section_get_type())
G_DECLARE_FINAL_TYPE(CcdLightingSection, ccd_lighting_section, CCD, LIGHTING_SECTION, CcdPanel)
