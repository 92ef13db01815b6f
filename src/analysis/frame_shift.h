/* Finds a frame-transfer sensor's frame shifts among the bursts of its image clock. A burst is a
 * frame shift when the storage register is read before the next; any other is a flush. */
#pragma once

#include "trace/trace.h"

/* The first and last edges of the nearest that starts later, or else earlier, than `time`. With no
 * `storage` clock, every burst counts. */
gboolean ccd_frame_shift_find(const CcdTrace *image, const CcdTrace *storage, gboolean later,
                              CcdTicks time, CcdEdge *first, CcdEdge *last);

/* Of the image clock within its bursts. */
CcdTicks ccd_frame_shift_period(const CcdTrace *image);
