/* What a caller may add to the charts. It owns nothing, and a zeroed one adds nothing. */
#pragma once

#include "chart/captions.h"

typedef enum {
    CCD_LANE_BAR,     /* Tinted, with an outline */
    CCD_LANE_OUTLINE, /* For what is empty, invalid or unused */
    CCD_LANE_SHADE,   /* A bar whose tint also runs behind all the chart's rows */
} CcdLaneStyle;

typedef struct {
    CcdSpan span;
    const char *label;       /* May be NULL. Left out where it has no room */
    const char *short_label; /* Tried next; may be NULL */
    CcdInk ink;
    CcdLaneStyle style;
    guint tag;        /* The caller's own; it comes back in the CcdTarget */
    const char *mark; /* For a bar that is too narrow for either label; may be NULL */
} CcdLaneSpan;

typedef struct CcdLaneSink CcdLaneSink;

/* Draws a span at once, so its text need not last. Give spans in order of time. Returns the time
 * before which no further span could be seen: skip to it, and the cost follows the width. */
CcdTicks ccd_lane_add(CcdLaneSink *sink, const CcdLaneSpan *span);

/* The stretches of time between the chart's folds, from index 0 on. FALSE past the last. */
gboolean ccd_lane_stretch(const CcdLaneSink *sink, guint index, CcdSpan *stretch);

/* A letter or a sign that a lane's labels start with, for the legend. Both are translated. */
typedef struct {
    const char *mark;
    const char *meaning;
    CcdInk ink;
} CcdLaneKey;

#define CCD_MAX_LANE_KEYS 4

/* A row of labelled spans below a chart's signals. */
typedef struct {
    const char *name;
    CcdChart chart;
    /* Called once for each layout. `pixel` is about how many ticks one pixel covers. */
    void (*fill)(CcdLaneSink *sink, const CcdModel *model, CcdSpan visible, CcdTicks pixel,
                 gpointer data);
    gpointer data;
    CcdExplainer explain; /* Of one of its spans; may be NULL */
    CcdLaneKey keys[CCD_MAX_LANE_KEYS];
} CcdLane;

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
} CcdExtraRow;

typedef struct {
    /* Shown as a ghost where it differs, and the figures give their change from it. One of another
     * part is ignored. */
    const CcdModel *reference;
    const CcdLane *lanes;
    guint lane_count;
    const CcdExtraRow *rows;
    guint row_count;
    const CcdFigureCaption *figure; /* A fourth one, such as "Picture" */
    CcdExplainer explain_figure;    /* May be NULL */
} CcdExtras;

/* The reference, unless it is of another part than `model`. */
const CcdModel *ccd_extras_reference(const CcdExtras *extras, const CcdModel *model);
