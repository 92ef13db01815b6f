/* One signal over all time, and the few queries that everything else is built on.
 *
 * No query walks a span: each costs about the same for one line as for a day. An edge at time T
 * means that the new level holds from T on. A trace is immutable, so threads may share it. */
#pragma once

#include "base/ticks.h"

/* 0 is the lowest level. Most pins have two levels; those that carry a readout pulse have three. */
typedef guint8 CcdLevel;
#define CCD_MAX_LEVELS 3

typedef guint8 CcdLevelSet;
#define CCD_LEVEL_BIT(level) ((CcdLevelSet)(1U << (level)))

/* A place in one of a device's lists. */
typedef gint16 CcdIndex;
#define CCD_NONE ((CcdIndex)-1)

typedef enum {
    CCD_CAUSE_RASTER,   /* The start of a line or field */
    CCD_CAUSE_PATTERN,  /* `item` is the pattern, or CCD_NONE for a clock or a held level */
    CCD_CAUSE_FORCED,   /* Into or out of sleep, standby or reset; `item` is the pin state */
    CCD_CAUSE_EVENT,    /* A pin changed, or a written value took effect */
    CCD_CAUSE_RECORDED, /* Seen in a capture; it rests on no parameter */
} CcdCause;

typedef enum {
    CCD_ORIGIN_CLOCK, /* The edge's own place in its pattern: the one that dragging moves */
    CCD_ORIGIN_PITCH, /* The distance between copies of the pattern */
    CCD_ORIGIN_STAGE, /* The length of a stage of a sweep */
    CCD_ORIGIN_START, /* The clock at which a sweep starts */
    CCD_ORIGIN_LINE,  /* The line that holds the pattern */
    CCD_ORIGIN_INPUT, /* The least certain input of an expression that gives its clock */
    CCD_ORIGIN_ROLE_COUNT,
} CcdOriginRole;

/* Why an edge is where it is. It has no padding, so it can be compared as bytes. */
typedef struct {
    CcdIndex parameters[CCD_ORIGIN_ROLE_COUNT]; /* CCD_NONE where no parameter has that role */
    CcdIndex item;
    gint16 cause; /* A CcdCause */
} CcdOrigin;

/* An origin with no parameters and no item. */
CcdOrigin ccd_origin_of(CcdCause cause);

typedef struct {
    CcdTicks time;
    CcdLevel before;
    CcdLevel after;
    CcdOrigin origin;
} CcdEdge;

/* What happens in a span. An edge exactly at the span's start is not in it: the span just begins
 * at the new level. */
typedef struct {
    CcdTicks duration;
    gint64 edges;
    CcdTicks first_hold;   /* From the start to the first edge; the duration if there is none */
    CcdTicks last_hold;    /* From the last edge to the end; likewise */
    CcdTicks longest_hold; /* The longest time with no edge, the first and last included */
    CcdLevel first;
    CcdLevel last;
    CcdLevelSet levels;
} CcdActivity;

typedef struct CcdTrace CcdTrace;

CcdLevel ccd_trace_level_at(const CcdTrace *trace, CcdTicks time);

/* The first edge later than `time`, or the last one earlier. FALSE when there is none. */
gboolean ccd_trace_next_edge(const CcdTrace *trace, CcdTicks time, CcdEdge *edge);
gboolean ccd_trace_previous_edge(const CcdTrace *trace, CcdTicks time, CcdEdge *edge);

/* The first edge later than `time` that arrives at `level`, or the last one earlier than `time`
 * that leaves it. They find a rare pulse among any number of other edges. */
gboolean ccd_trace_next_arrival(const CcdTrace *trace, CcdTicks time, CcdLevel level,
                                CcdEdge *edge);
gboolean ccd_trace_previous_departure(const CcdTrace *trace, CcdTicks time, CcdLevel level,
                                      CcdEdge *edge);

/* The next arrival, or else the previous departure, that no pin state forces. It passes any number
 * of resets at once. */
gboolean ccd_trace_find_unforced(const CcdTrace *trace, CcdTicks time, CcdLevel level,
                                 gboolean forward, CcdEdge *edge);

/* The span must not be empty. */
CcdActivity ccd_trace_activity(const CcdTrace *trace, CcdSpan span);

/* The edges at span.start or later and before span.end; and those of them that arrive at `level`.
 */
gint64 ccd_trace_count_edges(const CcdTrace *trace, CcdSpan span);
gint64 ccd_trace_count_arrivals(const CcdTrace *trace, CcdSpan span, CcdLevel level);

/* Within `span`, each level equals the level one `period` later. */
typedef struct {
    CcdSpan span;
    CcdTicks period;
} CcdRepeat;

/* A span around `time` in which all the traces repeat with `period`. It is read from how the traces
 * are built, so it is always true but may not be the longest. It can be shorter than a period. */
CcdSpan ccd_traces_periodic_span(const CcdTrace *const *traces, gsize count, CcdTicks time,
                                 CcdTicks period);

/* The longest repeat of two or more periods around `time` whose period is at most
 * `longest_period`. FALSE when there is none. */
gboolean ccd_traces_repeat_around(const CcdTrace *const *traces, gsize count, CcdTicks time,
                                  CcdTicks longest_period, CcdRepeat *repeat);

/* From `time` up to the result, both have the same levels. Like a repeat, this is read from how
 * they are built, so they may agree for longer. It is `time` where their build tells nothing. */
CcdTicks ccd_traces_alike_until(const CcdTrace *first, const CcdTrace *second, CcdTicks time);

/* The pin state that holds the signal at `time`, or CCD_NONE. */
CcdIndex ccd_trace_forcing_at(const CcdTrace *trace, CcdTicks time);

/* Walks the edges at span.start or later and before span.end, at a few nanoseconds each. */
typedef struct CcdEdgeIterator CcdEdgeIterator;
CcdEdgeIterator *ccd_edge_iterator_new(const CcdTrace *trace, CcdSpan span);
gboolean ccd_edge_iterator_next(CcdEdgeIterator *iterator, CcdTicks *time, CcdLevel *level);
void ccd_edge_iterator_free(CcdEdgeIterator *iterator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdEdgeIterator, ccd_edge_iterator_free)
