/* One strip of a chart. Every row reaches a chart in the same way: its kind lists it, the chart
 * gives it a place, and its kind draws it. A new kind is a file in rows/ and a line in row.c. */
#pragma once

#include "chart/chart.h"
#include "chart/plot.h"

/* From the top of a row to its high level, between its levels, and from its lowest to its bottom.
 */
typedef struct {
    double head;
    double swing;
    double readout_swing; /* 0 unless it has three levels */
    double foot;
} CcdRowSize;

typedef struct CcdRowKind CcdRowKind;

typedef struct {
    const CcdRowKind *kind;
    char *name; /* Owned by the list; may be NULL */
    CcdRowSize size;
    guint number; /* The kind's own: which of its rows this is */

    /* For a waveform. `index` is CCD_NONE unless it is one of the part's signals. */
    CcdIndex index;
    const CcdSignal *signal;
    const CcdTrace *trace;

    /* Where the chart has put it. */
    double top;
    double bottom;
    double level_y[CCD_MAX_LEVELS];
} CcdRow;

struct CcdRowKind {
    const char *id; /* Names its group in a scene, unless it shows a signal */

    /* Adds the rows that the chart needs, if any. It may run on any thread, and must be quick. */
    void (*list)(const CcdChartPlan *plan, GArray *rows);

    /* Its cost must follow the plot's width. An export leaves out a row that draws nothing. */
    void (*draw)(const CcdPlot *plot, const CcdRow *row);

    CcdExplainer explain; /* Of its bars; may be NULL */
    gboolean is_pinned;   /* Stays at the chart's foot while the other rows scroll */
    gboolean is_foreign;  /* It is not the model's, so its name is in italics */
};

extern const CcdRowKind ccd_mode_row;
extern const CcdRowKind ccd_activity_row;
extern const CcdRowKind ccd_signal_rows;
extern const CcdRowKind ccd_captured_rows;
extern const CcdRowKind ccd_driver_row;
extern const CcdRowKind ccd_event_row;
extern const CcdRowKind ccd_flash_row;
extern const CcdRowKind ccd_exposure_row;
extern const CcdRowKind ccd_output_row;
extern const CcdRowKind ccd_picture_row;
extern const CcdRowKind ccd_word_rows;
extern const CcdRowKind ccd_deadline_row;
extern const CcdRowKind ccd_measurement_rows;

/* Of CcdRow, from the top, with no places yet. */
GArray *ccd_rows_list(const CcdChartPlan *plan);

/* Adds one at the end. The name is copied, and the result lasts until the list changes. */
CcdRow *ccd_rows_add(GArray *rows, const CcdRowKind *kind, const char *name, CcdRowSize size);

/* `height` is in usual heights. */
CcdRowSize ccd_row_size_of_waveform(const CcdChartPlan *plan, CcdLevel levels, int height);
CcdRowSize ccd_row_size_of_bars(const CcdChartPlan *plan);

double ccd_row_height(const CcdRow *row);

/* Half way between its two lowest levels. */
double ccd_row_middle(const CcdRow *row);

/* To the right of an H-rate plot, for the volts of rows with three levels. */
#define CCD_VOLTS_WIDTH_PX 44

/* Between the row's name and its plot. */
#define CCD_NAME_GAP_PX 10

/* Gives the row its place, `spread` taller than its size, and draws it with its name. */
void ccd_row_draw(const CcdPlot *plot, CcdRow row, double top, double spread);

/* Puts "≈" before its name, for assumed edges that are not dashed. */
void ccd_row_mark_assumed(const CcdPlot *plot, const CcdRow *row);
