/* Finds the parameters and pattern numbers that set an edge's position. */
#pragma once

#include "scene/draw.h"

/* A CCD_TARGET_EDGE, with all the parameters that place it and their basis. */
CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge);

/* Where a pixel-rate clock stops or starts, its outermost edge is placed by the pulse that gates
 * it, although the trace knows it only as one more turn of the clock. Gives that pulse's end. */
gboolean ccd_edge_gate(const CcdModel *model, CcdIndex signal, const CcdEdge *edge,
                       CcdNumber *gate);

/* The number that a datasheet's chart prints at the edge: its clock, or its phase in degrees. */
double ccd_edge_number(const CcdModel *model, const CcdTarget *edge, gboolean as_phase);

/* How that number is marked. It counts from the start of its line, so it does not rest on which
 * line that is. One that the user set but that also rests on an assumption has both marks. */
CcdBasisMark ccd_edge_number_mark(const CcdModel *model, const CcdTarget *edge);

/* The signal's edge at exactly that time. `signal` may be CCD_NONE. */
gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge);
