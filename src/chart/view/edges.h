/* Finds the parameters and pattern numbers that set an edge's position. */
#pragma once

#include "scene/draw.h"

/* A CCD_TARGET_EDGE, with all the parameters that place it and their basis. */
CcdTarget ccd_edge_target(const CcdModel *model, CcdChart chart, CcdIndex signal,
                          const CcdEdge *edge);

/* The number that a datasheet's chart prints at the edge: its clock, or its phase in degrees. */
double ccd_edge_number(const CcdModel *model, const CcdTarget *edge, gboolean as_phase);

/* How that number is marked. It counts from the start of its line, so it does not rest on which
 * line that is. One that the user set but that also rests on an assumption has both marks. */
CcdBasisMark ccd_edge_number_mark(const CcdModel *model, const CcdTarget *edge);

/* The signal's edge at exactly that time. `signal` may be CCD_NONE. */
gboolean ccd_edge_at(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdEdge *edge);
