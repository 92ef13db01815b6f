/* Writes a page's scene as SVG with real text. Every attribute is explicit, since office programs
 * ignore style sheets. A page clips nothing, so clips are not written. */
#pragma once

#include "scene/scene.h"

/* The picture is `unit_size` `unit`s ("px" or "mm") wide for each of the scene's pixels. A group's
 * ID is its parent's, a hyphen and its own name. The caller frees the text. */
char *ccd_scene_to_svg(const CcdScene *scene, const CcdPalette *palette, const char *title,
                       double unit_size, const char *unit);
