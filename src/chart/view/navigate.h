/* Moving through time. `chart` is the one that the user is working in. Each move takes a cursor
 * along and brings it into sight in both charts. Those that can find nothing then give FALSE and
 * leave the view alone. */
#pragma once

#include "chart/view/view.h"

typedef enum {
    CCD_EARLIER = -1,
    CCD_LATER = 1,
} CcdDirection;

typedef enum {
    CCD_LANDMARK_EDGE, /* Of the selected signal, or else of the chart's first row */
    CCD_LANDMARK_READOUT,
    CCD_LANDMARK_SHUTTER_END, /* Where a shutter pulse or the mechanical shutter starts an exposure
                               */
    CCD_LANDMARK_EVENT,       /* Where one is sent; it is selected too */
} CcdLandmark;

/* Goes on from the cursor; or, if that is out of the chart's sight, from the chart's side. */
gboolean ccd_view_jump(CcdView *view, const CcdModel *model, CcdChart chart, CcdCursor cursor,
                       CcdLandmark landmark, CcdDirection direction);

/* To a typed time or FIELD:LINE:CLOCK, with cursor A. */
gboolean ccd_view_go_to(CcdView *view, const CcdModel *model, const char *position, GError **error);

/* Selects the line that holds `time` and scrolls each chart that does not show it. */
void ccd_view_reveal(CcdView *view, const CcdModel *model, CcdTicks time);

/* Home and End: scrolls to one end of the chart's extent. The cursors stay. */
void ccd_view_scroll_to_end(CcdView *view, const CcdModel *model, CcdChart chart,
                            CcdDirection direction);

/* Fills the chart with what lies between the cursors. */
gboolean ccd_view_zoom_to_cursors(CcdView *view, const CcdModel *model, CcdChart chart);

/* Both select, scroll the V-rate chart if need be, and return the moment for ccd_model_new_at().
 * `exposure` is the span of a CCD_TARGET_EXPOSURE. */
CcdTicks ccd_view_select_event(CcdView *view, const CcdModel *model, guint event);
CcdTicks ccd_view_select_exposure(CcdView *view, const CcdModel *model, CcdSpan exposure);
