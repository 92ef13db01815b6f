/* Writes the events that a setup's steps ask for. Every place is measured on the waveform. */
#pragma once

#include "engine/timeline.h"

/* Whether the part can do such a step, with the setup's starting settings. */
gboolean ccd_sequence_offers(const CcdSetup *setup, CcdStepKind kind);

/* Replaces the events that belong to steps. Raw events stay, and the steps begin once those that
 * are listed before them have acted. The starting settings are never changed.
 *
 * `pictures`, if not NULL, has room for a span for each step: its exposure, or an empty one. On
 * failure the setup is as it was, and the error names the step. */
gboolean ccd_sequence_write_events(CcdSetup *setup, CcdSpan *pictures, GError **error);

/* Whether the steps would get the very events that they have; and if so, their `pictures`. */
gboolean ccd_sequence_is_current(const CcdSetup *setup, CcdSpan *pictures);

/* Whether an applied event only repeats what is in force. */
gboolean ccd_event_changes_nothing(const CcdSetup *setup, const CcdTimeline *timeline, guint index);
