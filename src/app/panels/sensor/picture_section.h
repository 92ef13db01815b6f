/* The picture that comes out, with its scene, its light and a histogram. The part has a sensor. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_PICTURE_SECTION (ccd_picture_section_get_type())
G_DECLARE_FINAL_TYPE(CcdPictureSection, ccd_picture_section, CCD, PICTURE_SECTION, CcdPanel)
