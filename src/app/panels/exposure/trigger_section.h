/* When a triggered exposure comes. It is empty for a part with no trigger. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_TRIGGER_SECTION (ccd_trigger_section_get_type())
G_DECLARE_FINAL_TYPE(CcdTriggerSection, ccd_trigger_section, CCD, TRIGGER_SECTION, CcdPanel)
