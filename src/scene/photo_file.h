/* A user's PNG, as a scene to fall on the sensor. */
#pragma once

#include "analysis/picture/lighting.h"
#include "base/error.h"

/* Takes every kind of PNG. What is transparent is black. Errors name the file. */
CcdPhoto *ccd_photo_read(const char *path, GError **error);
