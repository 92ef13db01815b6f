/* From a typed exposure to the settings, or the events, that give it. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_WANTED_SECTION (ccd_wanted_section_get_type())
G_DECLARE_FINAL_TYPE(CcdWantedSection, ccd_wanted_section, CCD, WANTED_SECTION, CcdPanel)
