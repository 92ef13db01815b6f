/* A row of labelled spans. */
#pragma once

#include "chart/row.h"

typedef enum {
    CCD_BAR_TINTED,
    CCD_BAR_HOLLOW, /* For what is empty, invalid or unused */
    CCD_BAR_SHADE,  /* Its tint also runs over the rows above it */
} CcdBarStyle;

typedef struct {
    CcdSpan span;
    const char *label;       /* May be NULL. Left out where it has no room */
    const char *short_label; /* Tried next; may be NULL */
    CcdInk ink;
    CcdBarStyle style;
    guint tag;           /* The row's own; it comes back in the CcdTarget */
    const char *mark;    /* For a bar that is too narrow for either label; may be NULL */
    const char *meaning; /* Of the mark, for the legend; may be NULL */
} CcdBar;

/* Start with the first two, and the rest zeroed. */
typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    double free_from;
} CcdBars;

/* Draws a bar at once, so its labels need not last. Give bars in order of time. Returns the time
 * before which no further bar could be seen: skip to it, and the cost follows the width. */
CcdTicks ccd_bars_add(CcdBars *bars, const CcdBar *bar);

/* The same for a bar that covers other columns than its span does. Returns whether it got a
 * label. */
gboolean ccd_bars_add_between(CcdBars *bars, const CcdBar *bar, double left, double right);

/* FALSE if no label at all could fit, so that none need be made. */
gboolean ccd_bar_fits_label(const CcdBars *bars, CcdSpan span);

/* Where a bar from one column to another lies in its row. */
CcdRect ccd_bar_rect(const CcdRow *row, double left, double right);
