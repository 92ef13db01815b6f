/* Explanations, assumed edges and the ghost. */
#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/edge_edit.h"
#include "app/canvas/edge_editor.h"
#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"

static void explain(CcdChartCall *call)
{
    CcdTarget target = ccd_selection_edge(call->state);

    if (target.kind == CCD_TARGET_NONE && call->view.event != CCD_NO_EVENT)
        target = (CcdTarget){.kind = CCD_TARGET_EVENT, .index = (guint)call->view.event};
    else if (target.kind == CCD_TARGET_NONE ||
             (call->view.signal != CCD_NONE && call->view.signal != target.signal))
        target = (CcdTarget){
            .kind = CCD_TARGET_SIGNAL_NAME, .chart = call->chart, .signal = call->view.signal};
    ccd_popover_show_explanation(call->canvas, &target, ccd_popover_keyboard_place(call->canvas));
}

static void working(CcdChartCall *call)
{
    ccd_popover_show_working(call->canvas, (CcdFigure)call->argument);
}

static void point(CcdChartCall *call)
{
    ccd_chart_call_deselect_moment(call);
    ccd_document_point_at(ccd_view_state_document(call->state),
                          MAX(call->view.cursors[CCD_CURSOR_A].time, 0));
}

static void open_parameter(CcdChartCall *call)
{
    const CcdTarget target = ccd_selection_edge(call->state);

    ccd_edge_editor_show(call->canvas, &target);
}

static void move_edge(CcdChartCall *call)
{
    const CcdTarget target = ccd_selection_edge(call->state);
    CcdEdgeEdit *edit = ccd_edge_edit_begin(call->canvas, &target);

    if (!edit) {
        ccd_view_state_say(call->state, _("This edge can be moved only in the Timing panel."));
        return;
    }
    ccd_edge_edit_step(edit, ccd_chart_call_direction(call));
    ccd_edge_edit_end(edit);
}

static void pin_reference(CcdChartCall *call)
{
    ccd_view_state_pin_reference(call->state);
    ccd_view_state_say(call->state, _("Changes are now compared with this state."));
}

static void clear_reference(CcdChartCall *call)
{
    ccd_view_state_clear_reference(call->state);
}

static const char *needs_subject(CcdViewState *state)
{
    return ccd_selection_edge(state).kind == CCD_TARGET_EDGE ||
                   ccd_view_state_view(state)->event != CCD_NO_EVENT
               ? NULL
               : ccd_chart_needs_row(state);
}

static const char *needs_parameter(CcdViewState *state)
{
    const CcdTarget target = ccd_selection_edge(state);

    return ccd_edge_is_editable(ccd_view_state_model(state), &target)
               ? NULL
               : _("Put cursor A on an edge that is assumed, or your own, first.");
}

static const char *needs_ghost(CcdViewState *state)
{
    return ccd_view_state_reference(state) ? NULL : _("There is no ghost.");
}

const CcdChartAction ccd_explaining_actions[] = {
    {"explain", explain, FALSE, needs_subject},
    {"working", working, TRUE, NULL},
    {"point", point, FALSE, ccd_chart_needs_cursor},
    {"open-parameter", open_parameter, FALSE, needs_parameter},
    {"move-edge", move_edge, TRUE, needs_parameter},
    {"pin-reference", pin_reference, FALSE, NULL},
    {"clear-reference", clear_reference, FALSE, needs_ghost},
    {0},
};
