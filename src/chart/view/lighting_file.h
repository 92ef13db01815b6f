/* The scene, the light and the temperature, as the key "lighting" of a settings file's view. */
#pragma once

#include "analysis/picture/lighting.h"
#include "base/diagnostics.h"

/* `view` is a CcdSetup's, and may be NULL. A PNG's path counts from the folder of `settings_path`,
 * which may be NULL too. What is missing or cannot be used stays standard; each fault adds a
 * warning. The caller owns the photo. */
CcdLighting ccd_lighting_read(const char *view, const char *settings_path,
                              CcdDiagnostics *warnings);

/* That text with this lighting in place of its own. The caller frees it. */
char *ccd_lighting_write(const CcdLighting *lighting, const char *view);
