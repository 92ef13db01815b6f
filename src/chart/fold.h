/* Finds the long repeats that a folded chart hides. The cost does not follow the span's length. */
#pragma once

#include "chart/view/view.h"
#include "scene/axis.h"

#define CCD_MAX_FOLDS 24
#define CCD_FOLD_GAP_PX 16

/* Narrower lines cannot be told apart, and their pulses become a band. */
#define CCD_MIN_LINE_PX 8

/* What one more digit adds to the number of a line. */
#define CCD_DIGIT_PX 7

typedef enum {
    CCD_FOLD_FIELDS,
    CCD_FOLD_LINES,
    CCD_FOLD_CLOCKS,
} CcdFoldUnit;

/* Whole units, in which each row only repeats what it does just before and after. */
typedef struct {
    CcdSpan span;
    CcdFoldUnit unit;
    gint64 count;
    CcdTicks margin; /* How much of the repeat it leaves in sight at each side */
} CcdFold;

/* In order of time, apart from each other and from the ends of the chart's span. */
typedef struct {
    CcdFold folds[CCD_MAX_FOLDS];
    guint count;
} CcdFolds;

/* None unless the chart is folded. A narrower plot gets fewer. */
CcdFolds ccd_folds_find(const CcdModel *model, const CcdChartView *shown, double width_px);

/* Folds of the same number that leave equal stretches in sight as `former` do, so that the picture
 * holds still while a value is dragged. FALSE when they would hide anything but repeats. */
gboolean ccd_folds_hold(const CcdModel *model, const CcdChartView *shown, const CcdFolds *former,
                        CcdFolds *held);

/* Its even pieces are shown, all to one scale. Each odd one is a fold. */
void ccd_folds_to_axis(const CcdFolds *folds, CcdSpan span, double left, double right,
                       CcdAxis *axis);
