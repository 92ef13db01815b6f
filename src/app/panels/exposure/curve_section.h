/* The exposure curves of the present drive mode, one at a time, with the chosen point in words. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_CURVE_SECTION (ccd_curve_section_get_type())
G_DECLARE_FINAL_TYPE(CcdCurveSection, ccd_curve_section, CCD, CURVE_SECTION, CcdPanel)
