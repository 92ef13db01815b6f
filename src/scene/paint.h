/* Draws a scene with Cairo. */
#pragma once

#include "scene/scene.h"

/* Paints the paper too. One unit of `cr` is one logical pixel; lines are crisp at any whole scale.
 */
void ccd_scene_paint(const CcdScene *scene, const CcdPalette *palette, cairo_t *cr);

/* An image `scale` times the scene's size. Refuses one that Cairo or memory cannot hold. */
cairo_surface_t *ccd_scene_to_image(const CcdScene *scene, const CcdPalette *palette, double scale,
                                    GError **error);
