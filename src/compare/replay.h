/* Turns the words of a capture into events, so that the model does what the firmware sent. */
#pragma once

#include "capture/listener.h"

/* A copy of `setup` whose events that send words give way to the captured ones (of CcdHeardWord),
 * and likewise for each input pin that the capture shows. Only the events differ: `setup` holds the
 * settings in force as the capture starts. Where the capture has the sync pulses, each word keeps
 * its line and clock; otherwise time 0 is the capture's start, and `warnings` (may be NULL) is told
 * so. It may run on any thread; `progress` may be NULL. */
CcdSetup *ccd_replay_words(const CcdSetup *setup, const CcdMatching *matching, const GArray *words,
                           CcdDiagnostics *warnings, const CcdProgress *progress, GError **error);

/* Whether input pins change while the serial wires rest or are absent, so that there is something
 * to replay with no words. */
gboolean ccd_replay_has_only_pins(const CcdMatching *matching);
