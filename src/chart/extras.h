/* What a caller may add to the charts. It owns nothing, and a zeroed one adds nothing. */
#pragma once

#include "chart/captions.h"
#include "chart/sensor/thumbnails.h"

/* The other trace's time is other_origin + (time - origin) * other_rate / rate. Both rates are
 * positive: ticks in a second, for example. */
typedef struct {
    CcdTicks origin;
    CcdTicks other_origin;
    gint64 rate;
    gint64 other_rate;
} CcdTimeMap;

CcdTicks ccd_time_map_to_other(const CcdTimeMap *map, CcdTicks time);
CcdTicks ccd_time_map_from_other(const CcdTimeMap *map, CcdTicks other);

/* A waveform from elsewhere, such as a capture. Each chart that shows `under` has it. */
typedef struct {
    const char *name;
    CcdIndex under; /* The signal that it follows; CCD_NONE for the end of both charts */
    const CcdTrace *trace;
    CcdLevel level_count;
    CcdTimeMap map;
    CcdSpan known;              /* In its own time; nothing is drawn outside. Empty for all time */
    const CcdSpan *differences; /* In the model's time, in order and apart; marked on the row */
    const gboolean *assumed;    /* For each difference, whether the model only assumes its edge */
    gsize difference_count;
    CcdExplainer explain; /* May be NULL */
    guint tag;            /* The caller's own; it comes back in the CcdTarget */
    gpointer owner;       /* The caller's own: whatever keeps the rest alive */
} CcdCapturedTrace;

typedef struct {
    /* Shown as a ghost where it differs, and the figures give their change from it. One of another
     * part is ignored. */
    const CcdModel *reference;
    const CcdModel *before_drag; /* The V-rate chart keeps its folds where this has them; or NULL */
    const CcdCapturedTrace *rows;
    guint row_count;
    const CcdModel *other; /* Of any part, to be drawn below as chart/pair/pair.h says; or NULL */
    const char *names[2];  /* With it: the model's name and the other's */
    CcdThumbnails *thumbnails; /* Without them, no picture is shown. Pages show none anyway */
} CcdExtras;

/* Whether a signal's index means the same in both. */
gboolean ccd_models_share_part(const CcdModel *model, const CcdModel *other);

/* The reference, unless it is of another part than `model`. */
const CcdModel *ccd_extras_reference(const CcdExtras *extras, const CcdModel *model);
