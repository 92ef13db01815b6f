/* Holds a capture and a model side by side, with the facts that each step of an alignment needs.
 * Only this folder uses it. A rate is the number of the model's ticks in one of the capture's. */
#pragma once

#include "compare/alignment/alignment.h"

typedef struct {
    const CcdMatching *matching;
    const CcdTimeline *timeline;
    GPtrArray *slow;           /* Of CcdMatch: all that are compared edge by edge */
    const CcdMatch *line_sync; /* NULL unless it has pulses in both */
    const CcdMatch
        *field_sync; /* NULL unless it has edges in the capture and pulses in the model */
    CcdTicks clock;  /* Of the model's lines that are most like the capture's */
    CcdTicks line;
    CcdTicks typical_time; /* When the model has such lines */
    double nominal_rate;
    double line_rate;    /* The one that makes the lines equally long */
    CcdTicks resolution; /* In the capture's ticks */
} CcdAligner;

void ccd_aligner_init(CcdAligner *aligner, const CcdMatching *matching,
                      const CcdTimeline *timeline);
void ccd_aligner_clear(CcdAligner *aligner);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdAligner, ccd_aligner_clear)

const CcdTrace *ccd_aligner_model_trace(const CcdAligner *aligner, const CcdMatch *match);

/* How far an edge may be off unless the user says otherwise, in the model's ticks. */
CcdTicks ccd_aligner_tolerance(const CcdAligner *aligner);

/* How early an edge may come and still count to the next line. It is more than any jitter, and less
 * than the blanking that starts a line. In the model's ticks. */
static inline CcdTicks ccd_aligner_slack(const CcdAligner *aligner)
{
    return aligner->line / 16;
}

/* A slip of more than this part of a line, at a field's start, is a fault in the field's length and
 * not in its last line's. */
#define CCD_FIELD_SLIP_PER_LINE 8

/* Whether a period, in the capture's ticks, is near enough to the model's line to be one. */
gboolean ccd_aligner_is_like_line(const CcdAligner *aligner, double period);

/* These convert lengths of time at the line rate. */
CcdTicks ccd_aligner_to_model(const CcdAligner *aligner, CcdTicks capture_ticks);
CcdTicks ccd_aligner_to_capture(const CcdAligner *aligner, CcdTicks model_ticks);

/* Scales a length of time. The result is rounded, and kept within the horizon. */
static inline CcdTicks ccd_ticks_times(CcdTicks ticks, double factor)
{
    const double horizon = (double)CCD_TICKS_HORIZON;
    const double product = CLAMP((double)ticks * factor, -horizon, horizon);

    return (CcdTicks)(product + (product < 0 ? -0.5 : 0.5));
}

/* The arrival at `level` that is nearest to `time`. FALSE when none is within `reach`. */
gboolean ccd_nearest_arrival(const CcdTrace *trace, CcdTicks time, CcdLevel level, CcdTicks reach,
                             CcdTicks *found);

/* The first edge later than `time` that shows when each level looks as `seen_as` says. */
gboolean ccd_next_seen_edge(const CcdTrace *trace, const CcdLevel *seen_as, CcdTicks time,
                            CcdEdge *edge);

/* Sorts an array of double, which must not be empty. */
double ccd_median(GArray *values);

/* Whether a signal carries serial words, whose timing is the firmware's own affair. */
gboolean ccd_signal_is_serial(const CcdDevice *device, CcdIndex signal);

/* The shape that the device file gives a pixel-rate signal, when a clock lasts `clock` ticks. */
typedef struct {
    CcdTicks period;
    CcdTicks narrowest; /* The shorter of its high and low times */
} CcdPixelWave;
CcdPixelWave ccd_pixel_wave_of(const CcdTimeline *timeline, CcdIndex signal, CcdTicks clock);

/* From the least to the most that the datasheet lets a signal's edges come after the model's, in
 * ticks. That is the phase of the clock edge that it follows, plus its delay. Both are 0 where
 * nothing is stated. */
CcdSpan ccd_stated_delay(const CcdTimeline *timeline, CcdIndex signal, CcdTicks clock);

typedef struct {
    CcdAnchor seed;
    CcdAlignedOn landmark;
    guint rivals; /* As in CcdAlignment */
    CcdTicks rival_start;
} CcdPlacement;

/* placement.c. `start` is NULL, or about where the capture starts. Fails only when cancelled. */
gboolean ccd_placement_find(const CcdAligner *aligner, const CcdTicks *start,
                            CcdPlacement *placement, const CcdProgress *progress, GError **error);

/* tracking.c. Returns at least one CcdAnchor, or NULL if cancelled. With `skip_strays`, a sync
 * pulse that is out of step with both its neighbours is not made an anchor, so that it shows as a
 * difference. */
GArray *ccd_track_lines(const CcdAligner *aligner, CcdAnchor seed, gboolean skip_strays,
                        const CcdProgress *progress, GError **error);

/* crystal.c. Refines the aligner's line rate and resolution. `anchors` is of CcdAnchor. */
void ccd_crystal_fit_lines(CcdAligner *aligner, const GArray *anchors);

/* Splits the line rate into the crystal's error and the line's length, and sets the alignment's
 * members for them. Its anchors are there already. */
void ccd_crystal_measure(const CcdAligner *aligner, CcdAlignment *alignment);
