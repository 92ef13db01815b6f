/* The pulses of the user's own part. */
#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/pulse_editor.h"
#include "app/canvas/selection.h"

static gboolean selected_pulse(CcdViewState *state, CcdPulseEdge *edge)
{
    const CcdTarget target = ccd_selection_edge(state);

    return ccd_pulse_edge_find(ccd_view_state_model(state), &target, edge);
}

static void add_pulse(CcdChartCall *call)
{
    ccd_pulse_editor_show_new(call->canvas);
}

static void edit_pulse(CcdChartCall *call)
{
    CcdPulseEdge edge;

    if (selected_pulse(call->state, &edge))
        ccd_pulse_editor_show(call->canvas, edge);
}

static void remove_pulse(CcdChartCall *call)
{
    CcdPulseEdge edge;

    if (selected_pulse(call->state, &edge))
        ccd_pulse_editor_remove(call->state, edge);
}

static const char *needs_own_part(CcdViewState *state)
{
    return ccd_view_state_model(state)->setup->device->built_in
               ? _("Only a part of your own can be edited. New Part, in the main menu, makes one.")
               : NULL;
}

static const char *needs_place(CcdViewState *state)
{
    const char *lack = needs_own_part(state);

    lack = lack ? lack : ccd_chart_needs_row(state);
    return lack ? lack : ccd_chart_needs_cursor(state);
}

static const char *needs_pulse(CcdViewState *state)
{
    CcdPulseEdge edge;

    if (needs_own_part(state))
        return needs_own_part(state);
    return selected_pulse(state, &edge) ? NULL : _("Put cursor A on an edge of a pulse first.");
}

const CcdChartAction ccd_pulse_actions[] = {
    {"add-pulse", add_pulse, FALSE, needs_place},
    {"edit-pulse", edit_pulse, FALSE, needs_pulse},
    {"remove-pulse", remove_pulse, FALSE, needs_pulse},
    {0},
};
