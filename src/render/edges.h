/* What places an edge. */
#pragma once

#include "render/scene.h"

/* A CCD_TARGET_EDGE, with all the parameters that place it and their basis. */
CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge);

/* The signal's edge at exactly that time. `signal` may be CCD_NONE. */
gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge);
