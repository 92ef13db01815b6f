/* What a setup does: a trace for each signal, the raster, and the fate of each event.
 *
 * Its size follows the number of events, not the time between them. It is immutable and counted by
 * reference, and it keeps nothing of the setup that it was made from. Threads may share it. */
#pragma once

#include "base/progress.h"
#include "device/setup.h"
#include "engine/raster.h"

typedef struct CcdTimeline CcdTimeline;

/* Fails for parameters that put an edge outside its pattern or a pattern outside its field, and
 * for events past the longest timeline. What merely breaks a datasheet's rule is a diagnostic.
 * The second is for a long sequence: it also fails if it is cancelled. */
CcdTimeline *ccd_timeline_new(const CcdSetup *setup, GError **error);
CcdTimeline *ccd_timeline_build(const CcdSetup *setup, const CcdProgress *progress, GError **error);
CcdTimeline *ccd_timeline_ref(CcdTimeline *timeline);
void ccd_timeline_unref(CcdTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdTimeline, ccd_timeline_unref)

/* What these return lives as long as the timeline. A trace is built when it is first asked for. */
const CcdDevice *ccd_timeline_device(const CcdTimeline *timeline);
const CcdParameters *ccd_timeline_parameters(const CcdTimeline *timeline);
const CcdRaster *ccd_timeline_raster(const CcdTimeline *timeline);
const CcdTrace *ccd_timeline_trace(const CcdTimeline *timeline, CcdIndex signal);
const CcdDiagnostics *ccd_timeline_diagnostics(const CcdTimeline *timeline);

/* Builds the traces now if they are slow to build, so that a window does not wait for them later.
 */
gboolean ccd_timeline_prepare(const CcdTimeline *timeline, const CcdProgress *progress,
                              GError **error);

gint64 ccd_timeline_ticks_per_second(const CcdTimeline *timeline);

static inline double ccd_timeline_seconds(const CcdTimeline *timeline, CcdTicks ticks)
{
    return ccd_ticks_to_seconds(ticks, ccd_timeline_ticks_per_second(timeline));
}

static inline CcdRasterPlace ccd_timeline_locate(const CcdTimeline *timeline, CcdTicks time)
{
    return ccd_raster_locate(ccd_timeline_raster(timeline), time);
}

/* Fails for a position past the longest timeline. */
gboolean ccd_timeline_resolve(const CcdTimeline *timeline, const CcdPosition *position,
                              CcdTicks *time, GError **error);

/* The value of each setting that is in force, which lags a write until its latch point. */
const gint32 *ccd_timeline_values_at(const CcdTimeline *timeline, CcdTicks time);

/* The cycle that repeats for ever before time 0 (it ends at 0), and the first turn of the one that
 * repeats for ever after the last event has had its effect. */
CcdSpan ccd_timeline_first_cycle(const CcdTimeline *timeline);
CcdSpan ccd_timeline_last_cycle(const CcdTimeline *timeline);

typedef enum {
    CCD_FATE_APPLIED,
    CCD_FATE_OVERWRITTEN, /* A later write replaced one of its values before the latch point */
    CCD_FATE_IGNORED,
    CCD_FATE_PENDING, /* Its latch point never comes */
} CcdFate;

typedef struct {
    CcdTicks sent;
    CcdTicks effective; /* When the last of its values took effect; `sent` if none did */
    CcdFate fate;
    const char *reason; /* Why it was ignored; otherwise NULL */
} CcdOutcome;

/* One for each event, in the setup's order. */
guint ccd_timeline_event_count(const CcdTimeline *timeline);
const CcdOutcome *ccd_timeline_outcome(const CcdTimeline *timeline, guint event);

/* When the event could have been sent, to be latched just as it was: later than `start`, and by
 * `end`. FALSE for one that acts at once, or that is not applied. */
gboolean ccd_timeline_write_window(const CcdTimeline *timeline, guint event, CcdSpan *window);

/* A word on the wire. Those that share a strobe time keep the order in which they were sent. */
typedef struct {
    CcdTicks strobe;
    guint64 bits;
    guint event;
    CcdIndex word; /* CCD_NONE when the part does not know it */
    /* From its first half period to its loading edge; empty when the wires do not carry it. It
     * ends before `strobe` where the next word leaves it no room. */
    CcdSpan wire;
} CcdSentWord;

/* In order of time, by their strobes and by their wires alike. */
const CcdSentWord *ccd_timeline_sent_words(const CcdTimeline *timeline, guint *count);
