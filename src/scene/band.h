/* Strips across a scene, so that a window repaints only those that no longer look the same. */
#pragma once

#include "scene/scene.h"

/* The items that put ink between two heights, where they were. */
CcdScene *ccd_scene_band(const CcdScene *scene, double top, double bottom);

gboolean ccd_scene_looks_same(const CcdScene *a, const CcdScene *b);
