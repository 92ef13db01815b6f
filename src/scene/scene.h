/* A picture as a list of shapes and labels, tagged with their meaning. Layout makes it; the back
 * ends, hit-testing and the tests read it. Units are logical pixels, and y runs downward. */
#pragma once

#include "analysis/model.h"
#include "scene/axis.h"
#include "scene/palette.h"
#include "scene/text.h"

typedef struct {
    double x;
    double y;
} CcdPoint;

typedef struct {
    double x;
    double y;
    double width;
    double height;
} CcdRect;

static inline double ccd_rect_right(CcdRect rect)
{
    return rect.x + rect.width;
}

gboolean ccd_rect_contains(CcdRect rect, double x, double y);
gboolean ccd_rect_overlaps(CcdRect a, CcdRect b);

typedef enum {
    CCD_CHART_V, /* Fields and lines */
    CCD_CHART_H, /* The selected line, in clocks */
    CCD_CHART_COUNT,
} CcdChart;

typedef enum {
    CCD_FIGURE_EXPOSURE,
    CCD_FIGURE_FRAME_RATE,
    CCD_FIGURE_LINE,
    CCD_FIGURE_COUNT,
    CCD_FIGURE_PICTURE = CCD_FIGURE_COUNT, /* Only in a target: a part with no sensor has none */
} CcdFigure;

typedef enum {
    CCD_CONTROL_ZOOM_OUT,
    CCD_CONTROL_ZOOM_IN,
    CCD_CONTROL_FIT,
    CCD_CONTROL_PREVIOUS_LINE,
    CCD_CONTROL_NEXT_LINE,
    CCD_CONTROL_TIME_TRACK, /* The horizontal scrollbar, beside its thumb */
    CCD_CONTROL_TIME_THUMB,
    CCD_CONTROL_ROW_TRACK, /* The vertical one, there only while the rows do not fit */
    CCD_CONTROL_ROW_THUMB,
    CCD_CONTROL_FOLD,
    CCD_CONTROL_VOLTS,
    CCD_CONTROL_DRIVER_PINS,
    CCD_CONTROL_OVERVIEW,
    CCD_CONTROL_FILL,    /* Gives the chart the whole canvas, or shares that again */
    CCD_CONTROL_SWITCH,  /* To the other chart, while two setups leave room for only one */
    CCD_CONTROL_DIVIDER, /* Between the charts */
} CcdControl;

typedef enum {
    CCD_TARGET_NONE,
    CCD_TARGET_PLOT,        /* `chart`: its ruler, or the space between its rows */
    CCD_TARGET_SIGNAL_NAME, /* `chart`, `signal` */
    CCD_TARGET_SIGNAL,      /* `chart`, `signal` */
    CCD_TARGET_EDGE,        /* `chart`, `signal`, `edge`, `basis` */
    CCD_TARGET_EXPOSURE,    /* `chart`, `span`, `basis` */
    CCD_TARGET_FIGURE,      /* `figure`, `basis` */
    CCD_TARGET_CONTROL,     /* `chart`, `control` */
    CCD_TARGET_CURSOR,      /* `chart`; `index` is a CcdCursor. Its flag in the ruler */
    CCD_TARGET_MEASUREMENT, /* `chart`, `span`, `basis`; `index` in the view's measurements */
    CCD_TARGET_FOLD,        /* `chart`; `span` is what it hides */
    CCD_TARGET_EVENT,       /* `chart`; `index` in the setup's events; `span` from sent to effect */
    CCD_TARGET_BAR,         /* `chart`, `span`, `tag` */
    CCD_TARGET_CAPTURED,    /* `chart`, the `signal` above it; `tag` */
    CCD_TARGET_PARAMETER,   /* `chart`; `index` in the part's parameters. Its value, to drag */
} CcdTargetKind;

typedef struct CcdTarget CcdTarget;

/* Plain text for a tooltip, or NULL. The caller frees it. */
typedef char *(*CcdExplainer)(const CcdModel *model, const CcdTarget *target);

/* What a part of the picture stands for. Its kind says which members mean anything. */
struct CcdTarget {
    CcdTargetKind kind;
    CcdChart chart;
    CcdIndex signal;
    CcdBasis basis;
    CcdFigure figure;
    CcdControl control;
    CcdEdge edge;
    CcdSpan span;
    guint index;
    guint tag;
    CcdExplainer explain; /* May be NULL */
};

typedef enum {
    CCD_ITEM_LINE, /* From (x, y) of `rect`, across by its width (which may be negative) and down by
                      its height */
    CCD_ITEM_BOX,  /* Filled */
    CCD_ITEM_TEXT, /* `rect` holds its letters */
    CCD_ITEM_REGION, /* Not drawn: it is there to be hit */
    CCD_ITEM_IMAGE,  /* Only the window has any */
    CCD_ITEM_GROUP,  /* Opens a group named `text`, clipped to `rect` unless that is empty */
    CCD_ITEM_GROUP_END,
} CcdItemKind;

typedef enum {
    CCD_STROKE_SOLID,
    CCD_STROKE_DASHED, /* An assumed edge */
    CCD_STROKE_HEAVY,
    CCD_STROKE_HEAVY_DASHED,
    CCD_STROKE_DOTTED, /* A ghost */
} CcdStroke;

typedef enum {
    CCD_ALIGN_LEFT,
    CCD_ALIGN_CENTRE,
    CCD_ALIGN_RIGHT,
} CcdAlign;

typedef struct {
    CcdItemKind kind;
    CcdRect rect;
    CcdInk ink;
    CcdStroke stroke; /* Of a line */
    double opacity;   /* Of a box */
    double radius;    /* Of a box's corners */
    const char *text;
    CcdFont font;
    CcdAlign align; /* The side that stays put where another font stands in for ours */
    double baseline;
    CcdTarget target;
    const char *meaning; /* For the legend, or NULL */
    GBytes *pixels;      /* Of an image: 0xRRGGBB for each pixel of `rect` */
} CcdItem;

/* Where a chart came to lie, for turning pointer positions into times and offsets. */
typedef struct {
    CcdRect area; /* All of it, heading and scrollbars too; empty when the chart is not shown */
    CcdRect plot; /* The waveforms */
    CcdAxis axis;
    gboolean shares_folds; /* With another setup, so the view alone does not give the axis */
    CcdSpan extent;
    CcdRect overview; /* The strip that stands for the extent; empty where there is none */
    CcdRect time_track;
    CcdRect time_thumb;
    CcdRect row_track;
    CcdRect row_thumb;
    double row_overflow_px; /* How much taller the rows are than the plot */
    double pinned_px;       /* While they are: the foot of the plot, which they scroll behind */
} CcdChartFrame;

typedef struct {
    double width;
    double height;
    CcdChartFrame charts[CCD_CHART_COUNT];
    GArray *items; /* Of CcdItem, from back to front */
    GStringChunk *strings;
    GPtrArray *images; /* Holds the items' pixels */
} CcdScene;

CcdScene *ccd_scene_new(double width, double height);
void ccd_scene_free(CcdScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdScene, ccd_scene_free)

/* A page gets its height last, from what is drawn on it. A window has one from the start. */
static inline gboolean ccd_scene_is_page(const CcdScene *scene)
{
    return scene->height == 0;
}

/* Copies the item and its text. */
void ccd_scene_add(CcdScene *scene, const CcdItem *item);

/* Has the legend explain the item that was added last. `meaning` is a static or translated text. */
void ccd_scene_add_to_legend(CcdScene *scene, const char *meaning);

/* `clip` may be NULL. Names are ASCII or a signal's, and differ within one group. */
void ccd_scene_open_group(CcdScene *scene, const char *name, const CcdRect *clip);
void ccd_scene_close_group(CcdScene *scene);

/* What lies at a point: the nearest edge within a few pixels, or else the item in front. */
CcdTarget ccd_scene_hit(const CcdScene *scene, double x, double y);

/* The chart whose area holds the point. */
gboolean ccd_scene_chart_at(const CcdScene *scene, double x, double y, CcdChart *chart);

/* One line for each item. The caller frees it. */
char *ccd_scene_dump(const CcdScene *scene);

/* For dragging scrollbars: the start of the span when the time thumb's left side is at `x`, and the
 * row offset when the row thumb's top is at `y`. */
CcdTicks ccd_chart_frame_start_at(const CcdChartFrame *frame, double x);
double ccd_chart_frame_row_offset_at(const CcdChartFrame *frame, double y);
