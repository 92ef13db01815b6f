/* What the charts show of a model. A plain value that owns nothing: copy it by assignment. Its
 * ticks and signals belong to one model; ccd_view_carry() takes it to the next. */
#pragma once

#include "analysis/model.h"
#include "scene/scene.h"

#define CCD_MAX_ROWS 256

/* One press of a zoom control. */
#define CCD_ZOOM_STEP 2.0

typedef enum {
    CCD_PAGE_BOTH,
    CCD_PAGE_V,
    CCD_PAGE_H,
} CcdPageCharts;

typedef enum {
    CCD_CURSOR_A,
    CCD_CURSOR_B,
    CCD_CURSOR_COUNT,
} CcdCursor;

/* A moment that the user picked. One that rests on an edge follows it when the settings change. */
typedef struct {
    gboolean placed;
    CcdTicks time;
    CcdIndex signal; /* Whose edge it rests on, or CCD_NONE */
} CcdMarker;

#define CCD_MAX_MEASUREMENTS 32
#define CCD_MAX_LABEL_BYTES 160

/* A labelled arrow. */
typedef struct {
    CcdMarker from;
    CcdMarker to; /* Not earlier than `from` */
    CcdChart chart;
    char label[CCD_MAX_LABEL_BYTES + 1]; /* The user's text; may be empty */
} CcdMeasurement;

#define CCD_MAX_ROW_HEIGHT 4
#define CCD_NO_EVENT (-1)

typedef struct {
    CcdChart chart;
    CcdSpan span;                /* Never empty */
    CcdIndex rows[CCD_MAX_ROWS]; /* Signals, from the top */
    guint8 growth[CCD_MAX_ROWS]; /* For each row: its height less one, in usual heights */
    CcdIndex row_count;
    gboolean folded;      /* Long repeats go behind a break mark */
    gboolean in_volts;    /* H rate only: clocks are drawn as the part's circuit shapes them */
    double row_offset_px; /* How far the rows are scrolled up when they do not fit */
    CcdTicks reach; /* Fitted, it goes at least this far past time 0, or past its line's start */
} CcdChartView;

typedef struct {
    CcdChartView charts[CCD_CHART_COUNT];
    CcdSpan line;         /* The selected line */
    CcdPageCharts shown;  /* The charts of an exported picture. The canvas always has both */
    gboolean driver_pins; /* The drivers' inputs stand in for their pins; see pins.h */
    CcdIndex signal;      /* The selected one, or CCD_NONE */
    CcdMarker cursors[CCD_CURSOR_COUNT];
    CcdMeasurement measurements[CCD_MAX_MEASUREMENTS];
    guint measurement_count;

    /* At most one of these is selected. The event is not saved. */
    gint event;       /* In the setup's order, or CCD_NO_EVENT */
    CcdSpan exposure; /* Empty for none */
} CcdView;

/* The part's own rows, one folded frame, and the readout line that ends it. */
CcdView ccd_view_default(const CcdModel *model);

gboolean ccd_view_equal(const CcdView *a, const CcdView *b);
gboolean ccd_chart_view_same_rows(const CcdChartView *a, const CcdChartView *b);

/* Takes a view of `from` to `to`. A chart that was fitted stays fitted, a selected readout line
 * stays a readout line, and all else keeps its FIELD:LINE:CLOCK. Another part gets its default. */
void ccd_view_carry(CcdView *view, const CcdModel *from, const CcdModel *to);

/* All that the chart can scroll over. It always holds the chart's span. */
CcdSpan ccd_view_extent(const CcdView *view, const CcdModel *model, CcdChart chart);

/* Shows exactly this span, which must not be empty, wherever it lies. The H-rate chart selects
 * another line when the selected one would be out of sight. */
void ccd_view_show(CcdView *view, const CcdModel *model, CcdChart chart, CcdSpan span);

/* These keep the span within the extent, and at least one clock long. */
void ccd_view_scroll_to(CcdView *view, const CcdModel *model, CcdChart chart, CcdTicks start);

/* Moves later by `widths` times the span's length, or earlier when that is negative. */
void ccd_view_pan(CcdView *view, const CcdModel *model, CcdChart chart, double widths);

/* A factor above 1 zooms in. `anchor` keeps its place on the chart. */
void ccd_view_zoom(CcdView *view, const CcdModel *model, CcdChart chart, double factor,
                   CcdTicks anchor);

/* For zooming with no pointer: about the selected line if the V-rate chart shows it, and otherwise
 * about the middle. */
void ccd_view_zoom_centred(CcdView *view, const CcdModel *model, CcdChart chart, double factor);

/* V rate: one frame and on to the readout that ends it, or the whole of a sequence. H rate: the
 * selected line, as far as its last vertical clock or shutter edge. */
void ccd_view_fit(CcdView *view, const CcdModel *model, CcdChart chart);

/* A chart that was fitted stays fitted. */
void ccd_view_set_reach(CcdView *view, const CcdModel *model, CcdChart chart, CcdTicks reach);

/* Selects the line that holds `time`. The H-rate chart stays on the same clocks, unless it was
 * fitted and the new line needs more room, or was zoomed to the selected event's words. */
void ccd_view_select_line(CcdView *view, const CcdModel *model, CcdTicks time);

/* The same for a click: a readout within `reach` of `time` wins, since one pixel may hold many
 * lines. Three pixels' worth of ticks is a good reach. */
void ccd_view_pick_line(CcdView *view, const CcdModel *model, CcdTicks time, CcdTicks reach);

/* Selects a later or an earlier line, and scrolls the V-rate chart if that leaves its span. */
void ccd_view_step_line(CcdView *view, const CcdModel *model, gint64 lines);

/* The first exposure that ends later than `time`; empty when there is none. */
CcdSpan ccd_exposure_span_after(const CcdModel *model, CcdTicks time);

/* Keeps the first of equal signals, and at most CCD_MAX_ROWS. Rows that stay keep their height. */
void ccd_view_set_rows(CcdView *view, CcdChart chart, const CcdIndex *signals, gsize count);

/* The view as it is drawn `width_px` wide. While the H-rate chart has the part's own rows and is
 * zoomed in to single clocks, the other pixel-rate signals join them, to show their phases. */
CcdView ccd_view_with_phases(const CcdView *view, const CcdModel *model, double width_px);

/* `overflow_px` is that of the chart's CcdChartFrame in the last scene. */
void ccd_view_scroll_rows(CcdView *view, CcdChart chart, double by_px, double overflow_px);
