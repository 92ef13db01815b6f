#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "chart/view/row_order.h"

void ccd_chart_call_show(const CcdChartCall *call)
{
    ccd_view_state_set(call->state, &call->view);
}

CcdDirection ccd_chart_call_direction(const CcdChartCall *call)
{
    return call->argument < 0 ? CCD_EARLIER : CCD_LATER;
}

void ccd_chart_call_deselect_moment(CcdChartCall *call)
{
    call->view.event = CCD_NO_EVENT;
    call->view.exposure = (CcdSpan){0};
    ccd_chart_call_show(call);
}

const char *ccd_chart_needs_cursor(CcdViewState *state)
{
    return ccd_view_state_view(state)->cursors[CCD_CURSOR_A].placed
               ? NULL
               : _("Place cursor A first: click a chart, or press Right.");
}

const char *ccd_chart_needs_cursors(CcdViewState *state)
{
    const CcdMarker *cursors = ccd_view_state_view(state)->cursors;
    const CcdMarker *a = &cursors[CCD_CURSOR_A];
    const CcdMarker *b = &cursors[CCD_CURSOR_B];

    return a->placed && b->placed && a->time != b->time
               ? NULL
               : _("Measure something first: Shift+drag, or press Shift+Right.");
}

const char *ccd_chart_needs_row(CcdViewState *state)
{
    const CcdView *view = ccd_view_state_view(state);

    return ccd_view_find_row(view, ccd_view_state_chart(state), view->signal) != CCD_NONE
               ? NULL
               : _("Select a row first: click its name, or press Down.");
}
