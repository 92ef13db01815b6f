/* What places an edge. */
#pragma once

#include "scene/scene.h"

/* A CCD_TARGET_EDGE, with all the parameters that place it and their basis. */
CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge);

/* Where a pixel-rate clock stops or starts, its outermost edge is placed by the pulse that gates
 * it, although the trace knows it only as one more turn of the clock. Gives that pulse's end. */
gboolean ccd_edge_gate(const CcdModel *model, CcdIndex signal, const CcdEdge *edge,
                       CcdNumber *gate);

/* The signal's edge at exactly that time. `signal` may be CCD_NONE. */
gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge);
