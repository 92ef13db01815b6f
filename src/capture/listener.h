/* The words on a capture's three serial wires, as the chip would have taken them. */
#pragma once

#include "capture/matching.h"
#include "serial/decoding.h"

typedef struct {
    CcdTicks strobe; /* The loading edge, in the capture's ticks */
    guint64 bits;
} CcdHeardWord;

typedef enum {
    CCD_SAMPLE_AT_RISE, /* As the chips do */
    CCD_SAMPLE_AT_FALL, /* For a probe that is ahead of an inverter */
} CcdSampleEdge;

/* Of CcdHeardWord, in order; each is added to `decoding` too, with any fault in its timing. Those
 * findings are placed in the capture's ticks. Fails for a part with no serial port, a capture that
 * lacks one of its wires, or more than CCD_MAX_EVENTS words. `progress` may be NULL. */
GArray *ccd_capture_listen(const CcdMatching *matching, CcdSampleEdge edge, CcdDecoding *decoding,
                           const CcdProgress *progress, GError **error);
