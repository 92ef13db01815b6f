/* Cursors and kept measurements. */
#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"
#include "chart/view/measure.h"

static void drop_cursor(CcdChartCall *call)
{
    call->view.cursors[CCD_CURSOR_B] = call->view.cursors[CCD_CURSOR_A];
    ccd_chart_call_show(call);
}

static void swap_cursors(CcdChartCall *call)
{
    const CcdMarker a = call->view.cursors[CCD_CURSOR_A];

    call->view.cursors[CCD_CURSOR_A] = call->view.cursors[CCD_CURSOR_B];
    call->view.cursors[CCD_CURSOR_B] = a;
    ccd_chart_call_show(call);
}

static void clear(CcdChartCall *call)
{
    call->view.cursors[CCD_CURSOR_A] = call->view.cursors[CCD_CURSOR_B] = (CcdMarker){0};
    call->view.signal = CCD_NONE;
    ccd_chart_call_deselect_moment(call);
    ccd_document_point_at_start(ccd_view_state_document(call->state));
}

static void copy_readout(CcdChartCall *call)
{
    g_autofree char *text = ccd_cursor_readout_text(&call->view, call->model);

    ccd_canvas_area_copy(call->canvas, text);
}

static void keep(CcdChartCall *call)
{
    ccd_popover_show_label(call->canvas);
}

static void next_measurement(CcdChartCall *call)
{
    const guint next =
        (guint)(ccd_selection_measurement(&call->view) + 1) % call->view.measurement_count;

    ccd_view_reveal(&call->view, call->model, call->view.measurements[next].from.time);
    ccd_chart_call_show(call);
    ccd_selection_take_measurement(call->state, next);
}

static void remove_measurement(CcdChartCall *call)
{
    ccd_view_remove_measurement(&call->view, (guint)ccd_selection_measurement(&call->view));
    ccd_chart_call_show(call);
}

static const char *needs_any_cursor(CcdViewState *state)
{
    return ccd_view_state_view(state)->cursors[CCD_CURSOR_B].placed ? NULL
                                                                    : ccd_chart_needs_cursor(state);
}

static const char *needs_kept(CcdViewState *state)
{
    return ccd_view_state_view(state)->measurement_count > 0 ? NULL
                                                             : _("No measurement has been kept.");
}

static const char *needs_measurement(CcdViewState *state)
{
    return ccd_selection_measurement(ccd_view_state_view(state)) >= 0
               ? NULL
               : _("Select a kept measurement first: click it, or press N.");
}

const CcdChartAction ccd_measuring_actions[] = {
    {"drop-cursor", drop_cursor, FALSE, ccd_chart_needs_cursor},
    {"swap-cursors", swap_cursors, FALSE, ccd_chart_needs_cursors},
    {"clear", clear, FALSE, NULL},
    {"copy-readout", copy_readout, FALSE, needs_any_cursor},
    {"keep", keep, FALSE, ccd_chart_needs_cursors},
    {"next-measurement", next_measurement, FALSE, needs_kept},
    {"remove-measurement", remove_measurement, FALSE, needs_measurement},
    {0},
};
