/* One chart of two setups, stacked on one axis of time. There is one view, which is the first's;
 * the second's follows from it, so the two scroll and zoom together. The V-rate charts meet at time
 * 0, and the H-rate charts at the start of their lines. */
#pragma once

#include "chart/chart.h"

#define CCD_PAIR_SIZE 2

/* Its plans point into it, so it must not be copied. */
typedef struct {
    CcdChartPlan plans[CCD_PAIR_SIZE];
    CcdView other_view;
    CcdExtras extras[CCD_PAIR_SIZE];
    CcdFolds folds[CCD_PAIR_SIZE];
} CcdPair;

/* `plan` is that of the first setup alone. Its extras hold the other. */
void ccd_pair_init(CcdPair *pair, const CcdChartPlan *plan, double width);

/* Makes fitted charts, and what can be scrolled over, hold the other's frame and line too. `other`
 * may be NULL, to undo that. */
void ccd_pair_make_room(CcdView *view, const CcdModel *model, const CcdModel *other);

/* In the heading of a chart whose area starts at `top`. Returns the x from which that is free. */
double ccd_pair_draw_name(CcdScene *scene, const CcdChartPlan *plan, double top);

/* A chart with its name and no controls. It answers the pointer only as empty space does. */
void ccd_pair_draw_chart(CcdScene *scene, const CcdChartPlan *plan, CcdRect area);
