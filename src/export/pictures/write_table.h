/* The table of what to send, on a page. */
#pragma once

#include "analysis/model.h"
#include "scene/scene.h"
#include "serial/spelling.h"

/* Returns its bottom. */
double ccd_write_table_draw(CcdScene *scene, const CcdModel *model, CcdSpelling spelling,
                            double top);
