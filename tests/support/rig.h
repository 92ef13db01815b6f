/* Short ways for tests to set a part up and to measure its edges. Anything unexpected fails the
 * test on the spot. */
#pragma once

#include "analysis/model.h"

/* `members` are a settings file's other members, as a printf format and with ' for ". For example
 * "'settings': {'SHD': %d}, 'events': [{'at': '1:0:0', 'set': {'MODE': 3}}]". */
CcdSetup *rig_setup(const char *device, const char *members, ...) G_GNUC_PRINTF(2, 3);
CcdTimeline *rig_timeline(const char *device, const char *members, ...) G_GNUC_PRINTF(2, 3);
CcdModel *rig_model(const char *device, const char *members, ...) G_GNUC_PRINTF(2, 3);

const CcdTrace *rig_trace(const CcdTimeline *timeline, const char *signal);
gint32 rig_parameter(const CcdTimeline *timeline, const char *name);
gint32 rig_value_at(const CcdTimeline *timeline, const char *setting, CcdTicks time);
CcdTicks rig_time(const CcdTimeline *timeline, gint64 field, gint64 line, gint64 clock);

/* From the start of one field up to the start of another. */
CcdSpan rig_fields(const CcdTimeline *timeline, gint64 first, gint64 end);

/* Ticks as whole pixel clocks, at the rate of time 0. */
gint64 rig_clocks(const CcdTimeline *timeline, CcdTicks ticks);

/* The first edge at or after `time` that arrives at `level`. */
CcdTicks rig_arrival(const CcdTimeline *timeline, const char *signal, CcdLevel level,
                     CcdTicks time);

/* Arrivals at the signal's active level. */
gint64 rig_pulses(const CcdTimeline *timeline, const char *signal, CcdSpan span);

/* The name of the level that the signal holds throughout the span, or "ACT" if it moves. */
const char *rig_state(const CcdTimeline *timeline, const char *signal, CcdSpan span);

/* The first exposure that ends later than `time`. */
CcdSpan rig_exposure(const CcdTimeline *timeline, CcdTicks time);

/* The sequencer's and the serial port's. The caller frees them. */
CcdDiagnostics *rig_findings(const CcdTimeline *timeline);
gboolean rig_reports(const CcdTimeline *timeline, const char *code);
